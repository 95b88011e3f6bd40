/**
 * A slow axiomatic reading of the memory model, to compare the engine with. It shares no checking
 * code with the engine. `threads/` finds each thread's traces, `candidates.ts` joins them in every
 * way, and `models/` and `causality.ts` say which of those executions are allowed.
 */
import type { Causality, ModelName } from '../../core/model/vocabulary.js';
import { forEachAllowed } from './allowed.js';
import type { State } from './allowed.js';
import type { Stop } from './events.js';
import type { Subject } from './subject.js';

export interface ReferenceOutcome {
  readonly state: State;
  /** The strictest level that allows it. */
  readonly causality: Causality;
  /** No execution that gives it is an interleaving of the threads. */
  readonly weak: boolean;
  /** How many executions give it. */
  readonly count: number;
}

export interface ReferenceResult {
  readonly outcomes: readonly ReferenceOutcome[];
  /** The source lines of each racing pair, the lower first. */
  readonly races: readonly (readonly [number, number])[];
  /** How many allowed executions reach a final state. */
  readonly executions: number;
  /** Why others do not. With `loop-bound` among them, outcomes and races may be missing. */
  readonly faults: readonly Stop[];
}

const RANK: Record<Causality, number> = { strict: 0, 'load-buffering': 1, 'thin-air': 2 };

/** Throws an `UnsupportedError` for code beyond integers, pointers, private arrays and atomics. */
export function checkByReference(subject: Subject, model: ModelName, level: Causality): ReferenceResult {
  const outcomes = new Map<string, ReferenceOutcome>();
  const races = new Map<string, readonly [number, number]>();
  const faults = new Set<Stop>();
  let executions = 0;

  forEachAllowed(subject, model, ({ ending, causality, isInterleaving, races: pairs }) => {
    if (RANK[causality] > RANK[level]) return;
    for (const pair of pairs) if (pair[0] <= pair[1]) races.set(pair.join(), pair);
    if (typeof ending === 'string') {
      faults.add(ending);
      return;
    }
    const key = JSON.stringify(ending);
    const seen = outcomes.get(key) ?? { causality, weak: true, count: 0 };
    outcomes.set(key, {
      state: ending,
      causality: RANK[seen.causality] < RANK[causality] ? seen.causality : causality,
      weak: seen.weak && !isInterleaving,
      count: seen.count + 1,
    });
    executions++;
  });
  return { outcomes: [...outcomes.values()], races: [...races.values()], executions, faults: [...faults] };
}
