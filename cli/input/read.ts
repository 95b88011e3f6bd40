import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError, UnsupportedError } from '../../core/lang/source.js';
import { codeOf } from '../failure.js';
import { sleep } from '../sleep.js';

const MAX_FILE_MEGABYTES = 16;
const PIECE_BYTES = 65_536;
export const STANDARD_INPUT = '/dev/stdin';

const REASONS = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EACCES', 'permission to read it is denied'],
  ['EISDIR', 'it is a folder, not a file'],
  ['ELOOP', 'its symbolic links form a loop'],
  ['ENAMETOOLONG', 'its name is too long'],
]);

/** What pipes have given, since they give it only once. Workers get a copy. */
export const drainedPipes = new Map<string, Uint8Array>();

export function unreadable(path: string, error: unknown): InputError {
  const code = codeOf(error) ?? 'unknown';
  return new InputError(`cannot read '${path}': ${REASONS.get(code) ?? `system error ${code}`}`);
}

export function readBytes(path: string): Buffer {
  const drained = drainedPipes.get(path);
  if (drained) return Buffer.from(drained);
  const limit = MAX_FILE_MEGABYTES << 20;
  let descriptor = 0;
  let bytes: Buffer;
  try {
    // A socket, which is what some shells and Node give a child, cannot be opened by name.
    if (path !== STANDARD_INPUT) descriptor = openSync(path, 'r');
    const stats = fstatSync(descriptor);
    const isOnDisk = descriptor !== 0 && stats.isFile();
    bytes = readUpTo(descriptor, limit + 1, isOnDisk ? stats.size : 0);
    if (!isOnDisk && bytes.length <= limit) drainedPipes.set(path, bytes);
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
  if (bytes.length <= limit) return bytes;
  throw new UnsupportedError(`'${path}' is larger than the limit of ${MAX_FILE_MEGABYTES} MB for a file`);
}

/** A pipe tells no size beforehand, so its `size` is 0. */
function readUpTo(descriptor: number, most: number, size: number): Buffer {
  const pieces: Buffer[] = [];
  for (let total = 0; total < most;) {
    const piece = Buffer.allocUnsafe(Math.min(size || PIECE_BYTES, most));
    const length = readWhenReady(descriptor, piece);
    if (length === 0) break;
    if (total === 0 && length === size) return piece;
    pieces.push(Buffer.from(piece.subarray(0, length)));
    total += length;
  }
  return Buffer.concat(pieces);
}

function readWhenReady(descriptor: number, piece: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, piece);
    } catch (error) {
      if (codeOf(error) === 'EOF') return 0;
      if (codeOf(error) !== 'EAGAIN') throw error;
      sleep(2);
    }
  }
}
