import type { Event, Term } from '../events.js';
import type { Datum } from './data.js';

export function constant(datum: Datum): Term {
  return { reads: [], evaluate: () => datum };
}

/** The term's value, if it is the same whatever the thread reads. */
export function known(term: Term): Datum | undefined {
  return term.evaluate(() => undefined);
}

export function readsOf(...terms: Term[]): Event[] {
  return [...new Set(terms.flatMap((term) => term.reads))];
}

export function resultOf(read: Event): Term {
  return { reads: [read], evaluate: (valuation) => valuation(read) };
}

/** The same value, with the dependencies of some others too. */
export function dependingOn(term: Term, ...others: Term[]): Term {
  return { ...term, reads: readsOf(term, ...others) };
}

export function apply(operation: (...data: Datum[]) => Datum, ...operands: Term[]): Term {
  const evaluate: Term['evaluate'] = (valuation) => {
    const data = operands.map((operand) => operand.evaluate(valuation));
    return data.every((datum) => datum !== undefined) ? operation(...data) : undefined;
  };
  const folded = evaluate(() => undefined);
  return { reads: readsOf(...operands), evaluate: folded === undefined ? evaluate : () => folded };
}
