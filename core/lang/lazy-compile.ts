import { compile } from './compile.js';

/** In the command's bundle this loads the whole front end at the first call: see scripts/lazy-modules.ts. */
export function loadCompile(): typeof compile {
  return compile;
}
