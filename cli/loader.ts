/**
 * The executable. It runs the bundled command with V8's code cache from the build, since compiling would be
 * most of the time that a litmus test takes. Another version of Node ignores the cache.
 */
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { CACHE_ENDING, CODE_ENDING, STAMP_LENGTH } from './loader-files.js';

const code = readFileSync(__filename + CODE_ENDING, 'latin1');

function cacheFor(stamp: string): Buffer | undefined {
  try {
    const cache = readFileSync(__filename + CACHE_ENDING);
    // V8 itself compares only the lengths of the sources.
    return cache.toString('latin1', 0, STAMP_LENGTH) === stamp ? cache.subarray(STAMP_LENGTH) : undefined;
  } catch {
    return undefined;
  }
}

/** The build takes the cache from it. */
export const script = new Script(code, {
  filename: __filename + CODE_ENDING,
  cachedData: cacheFor(code.slice(0, STAMP_LENGTH)),
});
const run = script.runInThisContext() as (...names: unknown[]) => void;
run(require, __filename, __dirname);
