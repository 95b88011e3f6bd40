/** `fenceline/vitest`: importing it adds the matchers to `expect`. */
import { inspect } from 'node:util';
// This import stays in the declarations, where TypeScript must meet vitest before what is added to it.
import 'vitest';
import { expect } from 'vitest';
import type { ExpectedOutcome, FindingOptions } from './claim-types.js';
import { allows, hasNoFindings, hasOutcomes, type Verdict } from './engine.js';
import type { CheckOptions } from './types.js';

export type { ExpectedOutcome, FindingOptions };

/** Each takes an input of `check`, or a report. None gives a promise. */
export interface FencelineMatchers<Result = unknown> {
  /** Some execution gives this outcome. */
  toAllow(outcome: ExpectedOutcome, options?: CheckOptions): Result;
  /** No execution gives it. The search must be complete, and find no race or other error. */
  toForbid(outcome: ExpectedOutcome, options?: CheckOptions): Result;
  /** Each of these is given, and nothing else is. The search must be as for `toForbid`. */
  toHaveOutcomes(outcomes: readonly ExpectedOutcome[], options?: CheckOptions): Result;
  /** The search is complete, and finds no error and no warning. */
  toHaveNoFindings(options?: FindingOptions): Result;
}

declare module 'vitest' {
  // It names no type parameter, since those differ between versions of vitest.
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it is merged with vitest's own
  interface Assertion extends FencelineMatchers<void> {}
}

function resultOf(
  isNot: boolean,
  claim: string,
  { holds, reason }: Verdict,
): { pass: boolean; message(): string } {
  return {
    pass: holds ?? isNot,
    message: () => `expected it ${isNot ? 'not ' : ''}to ${claim}, but ${reason()}`,
  };
}

const spelt = (outcome: ExpectedOutcome): string =>
  typeof outcome === 'string' && !outcome.includes('\n') ? `'${outcome}'` : inspect(outcome);

expect.extend({
  toAllow(received: unknown, outcome: ExpectedOutcome, options?: CheckOptions) {
    return resultOf(!!this.isNot, `allow ${spelt(outcome)}`, allows(received, outcome, options));
  },
  toForbid(received: unknown, outcome: ExpectedOutcome, options?: CheckOptions) {
    const { holds, reason } = allows(received, outcome, options);
    return resultOf(!!this.isNot, `forbid ${spelt(outcome)}`, {
      holds: holds === undefined ? holds : !holds,
      reason,
    });
  },
  toHaveOutcomes(received: unknown, outcomes: readonly ExpectedOutcome[], options?: CheckOptions) {
    return resultOf(
      !!this.isNot,
      'have exactly the listed outcomes',
      hasOutcomes(received, outcomes, options),
    );
  },
  toHaveNoFindings(received: unknown, options?: FindingOptions) {
    return resultOf(!!this.isNot, 'have no findings', hasNoFindings(received, options));
  },
});
