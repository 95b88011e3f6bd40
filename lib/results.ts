import type { Outcome, Report } from '../core/explore/report.js';
import type { Finding } from '../core/machine/finding.js';
import type { Causality } from '../core/model/vocabulary.js';
import type { CheckOptions } from './types.js';

export interface ExplainOptions extends CheckOptions {
  /**
   * For a litmus test a proposition, by default its condition. For a host program `exit=N`, or a text that
   * its standard output holds.
   */
  readonly outcome?: string;
}

export interface Explanation {
  /** Of the outcome in question, if there is one. `unknown`: none seen gives it, but the search was incomplete. */
  readonly verdict?: 'allowed' | 'forbidden' | 'unknown';
  /** The outcome that `text` walks through. Its token replays it. */
  readonly witness?: Outcome;
  /** For a forbidden outcome: the ids of the rules that its candidate executions break. */
  readonly forbiddenBy: readonly string[];
  readonly report: Report;
  /** As `fenceline explain` prints it. */
  readonly text: string;
}

export interface Replay {
  /** None if the execution did not end, and several if the output of its threads can come in several orders. */
  readonly outcomes: readonly Pick<Outcome, 'state' | 'stdout' | 'exit'>[];
  readonly causality: Causality;
  readonly findings: readonly Finding[];
  /** As `fenceline replay` prints it. */
  readonly text: string;
}
