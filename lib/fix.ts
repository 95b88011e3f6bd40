import { repairOnThread } from './repair-thread.js';
import { repair } from './repair.js';
import type { Fix, FixOptions } from './results.js';
import type { Input } from './types.js';
import { CHECK_RULES, demand } from './validate.js';

/** Finds the least change of orders, scopes and flags that removes the errors. It writes no file. */
export async function fix(input: Input, options: FixOptions = {}): Promise<Fix> {
  if (options.signal === undefined) return repair(input, options);
  demand("the option 'signal'", options.signal, CHECK_RULES.signal);
  options.signal.throwIfAborted();
  return repairOnThread(input, options);
}
