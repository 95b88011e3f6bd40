import { runInThisContext } from 'node:vm';
import { codeOf } from './failure.js';

/**
 * Runs `work` until it ends or Ctrl-C stops it, wherever it then is, and says whether it ended.
 * A signal handler would have to wait for the work to yield.
 */
export function runInterruptibly(work: () => void): boolean {
  const key = Symbol.for('fenceline.work');
  Object.assign(globalThis, { [key]: work });
  try {
    runInThisContext(`globalThis[Symbol.for('${key.description}')]()`, {
      breakOnSigint: true,
      displayErrors: false,
    });
    return true;
  } catch (error) {
    if (codeOf(error) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') return false;
    throw error;
  }
}
