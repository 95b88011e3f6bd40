import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError, UnsupportedError } from '../../core/lang/source.js';
import { codeOf } from '../failure.js';

const MAX_FILE_MEGABYTES = 16;

const REASONS = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EACCES', 'permission to read it is denied'],
  ['EISDIR', 'it is a folder, not a file'],
  ['ELOOP', 'its symbolic links form a loop'],
  ['ENAMETOOLONG', 'its name is too long'],
]);

export function unreadable(path: string, error: unknown): InputError {
  const code = codeOf(error) ?? 'unknown';
  return new InputError(`cannot read '${path}': ${REASONS.get(code) ?? `system error ${code}`}`);
}

/** Reads piece by piece, because a pipe tells no size beforehand. */
export function readBytes(path: string): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const limit = MAX_FILE_MEGABYTES << 20;
    const pieceSize = Math.min(fstatSync(descriptor).size || 65_536, limit) + 1;
    const pieces: Buffer[] = [];
    for (let total = 0; total <= limit;) {
      const piece = Buffer.allocUnsafe(pieceSize);
      const length = readSync(descriptor, piece);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(Buffer.from(piece.subarray(0, length)));
      total += length;
    }
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  throw new UnsupportedError(`'${path}' is larger than the limit of ${MAX_FILE_MEGABYTES} MB for a file`);
}
