import { TooLarge } from './behaviour.js';
import type { Trial } from './trial.js';

export interface Law {
  readonly name: string;
  /** With the conditions under which it holds. */
  readonly statement: string;
  /** How a trial breaks the law: nothing if it keeps it, and undefined if the conditions do not hold. */
  faults(trial: Trial): readonly string[] | undefined;
}

/** A generated test is good input, so an error that it brings breaks any law. */
export function judge(law: Law, trial: Trial): readonly string[] | 'too large' | undefined {
  try {
    return law.faults(trial);
  } catch (error) {
    return error instanceof TooLarge ? 'too large' : [`the check failed: ${String(error)}`];
  }
}
