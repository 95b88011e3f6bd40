/**
 * The executable. It loads only those parts of the bundled command that a run needs, with V8's code cache from
 * the build, since compiling would be most of the time that a litmus test takes. Another version of Node
 * ignores the cache.
 */
import { openSync, readSync } from 'node:fs';
import { Script } from 'node:vm';
import {
  CACHE_ENDING,
  CODE_ENDING,
  MAIN,
  MAIN_FOR_LITMUS,
  MOST_INDEX_BYTES,
  type PackIndex,
} from './loader-files.js';

type Chunk = (loadChunk: typeof load, requireNode: typeof require, filename: string) => unknown;

/** It stays open, so a build meanwhile does not change what it gives. */
class Pack {
  readonly index: PackIndex;
  private readonly descriptor: number;
  private readonly start: number;

  constructor(path: string) {
    this.descriptor = openSync(path, 'r');
    const head = this.read(0, MOST_INDEX_BYTES).toString('latin1');
    this.start = head.indexOf('\n') + 1;
    this.index = JSON.parse(head.slice(0, this.start)) as PackIndex;
  }

  part(name: string): Buffer {
    const [offset, length] = this.index.parts[name];
    return this.read(this.start + offset, length);
  }

  private read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafeSlow(length);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, length, position));
  }
}

function openCache(stamp: string): Pack | undefined {
  try {
    const pack = new Pack(__filename + CACHE_ENDING);
    return pack.index.stamp === stamp ? pack : undefined;
  } catch {
    return undefined;
  }
}

const code = new Pack(__filename + CODE_ENDING);
const cache = openCache(code.index.stamp);
const namesProgram = process.argv.some((argument) => argument.endsWith('.c'));
const chunks = new Map<string, Chunk>();
const exported = new Map<string, unknown>();

/** By part. The build takes the cache from them. */
export const scripts = new Map<string, Script>();

/** Gives what a chunk of the bundle exports. */
export function load(part: string, chunk: string): unknown {
  if (!scripts.has(part)) {
    const script = new Script(code.part(part).toString('latin1'), {
      filename: `${__filename}${CODE_ENDING}/${part}`,
      cachedData: cache?.part(part === MAIN && !namesProgram ? MAIN_FOR_LITMUS : part),
    });
    scripts.set(part, script);
    for (const [name, run] of script.runInThisContext() as [string, Chunk][]) chunks.set(name, run);
  }
  if (!exported.has(chunk)) exported.set(chunk, (chunks.get(chunk) as Chunk)(load, require, __filename));
  return exported.get(chunk);
}

load(MAIN, MAIN);
