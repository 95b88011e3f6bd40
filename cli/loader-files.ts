/**
 * Beside the executable stand the command's code and V8's cache of it. Each is a pack: a line with a `PackIndex`
 * as JSON, and then the parts.
 */
export const CODE_ENDING = '.code';
export const CACHE_ENDING = '.cache';

export interface PackIndex {
  /** A digest of the code. V8 itself compares only the lengths of the sources. */
  readonly stamp: string;
  /** By name, where each part starts after the index, and its length. */
  readonly parts: Readonly<Record<string, readonly [number, number]>>;
}

export const MOST_INDEX_BYTES = 8192;

/** The part that every run needs, and the name of its first chunk. */
export const MAIN = 'main';
/** The cache of that part has a smaller form, with only the functions that litmus tests need. */
export const MAIN_FOR_LITMUS = 'main for litmus tests';

/** The visualiser stands there too. */
export const PAGE_ENDING = '.html';
