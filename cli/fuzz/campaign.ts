/** Tries laws on one generated test after another, and shrinks the first that breaks one. */
import fc from 'fast-check';
import { judge, type Law } from './law.js';
import { trials, type Setting, type Trial } from './trial.js';

export interface Counterexample {
  readonly law: Law;
  /** A campaign with this seed starts with the test that was shrunk. */
  readonly seed: number;
  readonly trial: Trial;
  readonly faults: readonly string[];
}

export class Campaign {
  tests = 0;
  /** How often each law held, and how often a search was too large to tell. */
  readonly scores: ReadonlyMap<Law, { held: number; tooLarge: number }>;
  counterexample: Counterexample | undefined;
  private readonly trials: fc.Arbitrary<Trial>;

  constructor(
    laws: readonly Law[],
    settings: readonly Setting[],
    private seed: number,
  ) {
    this.scores = new Map(laws.map((law) => [law, { held: 0, tooLarge: 0 }]));
    this.trials = trials(settings);
  }

  /** Tries the next test. False once a law is broken. */
  advance(): boolean {
    const { seed } = this;
    this.tests++;
    // Stepping by one would make campaigns with neighbouring seeds try the same tests.
    this.seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0;
    const [trial] = fc.sample(this.trials, { seed, numRuns: 1 });
    for (const [law, score] of this.scores) {
      const faults = judge(law, trial);
      if (faults === 'too large') score.tooLarge++;
      else if (faults?.length === 0) score.held++;
      else if (faults) {
        this.shrink({ law, seed, trial, faults });
        return false;
      }
    }
    return true;
  }

  /** Keeps the smallest so far, so that Ctrl-C loses nothing. */
  private shrink(found: Counterexample): void {
    this.counterexample = found;
    const holds = (trial: Trial): boolean => {
      const faults = judge(found.law, trial);
      if (faults === 'too large' || !faults?.length) return true;
      this.counterexample = { ...found, trial, faults };
      return false;
    };
    fc.check(fc.property(this.trials, holds), { seed: found.seed, numRuns: 1 });
  }
}
