/** Beside the executable stand the command's code and V8's cache of it. Both start with the same stamp. */
export const CODE_ENDING = '.code';
export const CACHE_ENDING = '.cache';
export const STAMP_LENGTH = 24;

/** The visualiser stands there too. */
export const PAGE_ENDING = '.html';
