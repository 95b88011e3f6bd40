import { type Site, UnsupportedError } from './source.js';

export const LIMITS = {
  'nested brackets': 256,
  'nested expressions and statements': 600,
  'nested includes': 200,
  'included files': 20_000,
  'nested macro calls': 200,
  'characters in included files': 64_000_000,
  'tokens in a source file and its headers': 1_000_000,
  'tokens from macro expansion': 3_000_000,
  'characters in a token that a macro makes': 4_000_000,
  'bytes in an initialised variable': 64 * 1024 * 1024,
  'elements in a range designator': 1_000_000,
} as const;

export type Limit = keyof typeof LIMITS;

export function limitError(limit: Limit, site?: Site): UnsupportedError {
  return new UnsupportedError(`this passes the limit of ${LIMITS[limit]} ${limit}`, site);
}

export function checkLimit(limit: Limit, amount: number, at: { readonly site: Site }): void {
  if (amount > LIMITS[limit]) throw limitError(limit, at.site);
}
