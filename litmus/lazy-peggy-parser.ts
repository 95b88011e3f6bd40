import { parse } from './litmus.peggy.generated.js';

/** In the command's bundle this loads the parser at the first call: see scripts/lazy-modules.ts. */
export function loadPeggyParser(): typeof parse {
  return parse;
}
