import { isRead, isWrite } from './events.js';
import type { Cell, Event, Term, Valuation } from './events.js';
import { same } from './threads/data.js';
import type { Datum } from './threads/data.js';

/** A choice of `mo`, `rf` and values under which each thread follows its trace. */
export interface Candidate {
  /** Each cell's writes, in modification order. */
  readonly writes: ReadonlyMap<Cell, readonly Event[]>;
  /** The write that each read reads. */
  readonly sources: ReadonlyMap<Event, Event>;
  readonly valuation: Valuation;
}

/**
 * Visits the candidates of some events, which start with the initial writes and are in program order.
 * A candidate is valid only during its visit.
 *
 * To save time it leaves out what every model forbids on account of one cell alone: `mo` or `rf`
 * against program order, and an update that does not read its predecessor.
 */
export function forEachCandidate(
  events: readonly Event[],
  conditions: readonly Term[],
  guesses: readonly Datum[],
  visit: (candidate: Candidate) => void,
): void {
  const cells = [...new Set(events.flatMap((event) => event.cell ?? []))];
  const reads = events.filter(isRead);
  const writes = new Map<Cell, readonly Event[]>();
  const sources = new Map<Event, Event>();
  const mayHold = (valuation: Valuation): boolean =>
    conditions.every((condition) => condition.evaluate(valuation) !== 0n);

  const chooseFrom = (next: number): void => {
    if (!mayHold(follow(sources, new Map()))) return;
    if (next === cells.length) {
      for (const valuation of solutions(reads, sources, guesses))
        if (mayHold(valuation)) visit({ writes, sources, valuation });
      return;
    }
    const accesses = events.filter((event) => event.cell === cells[next]);
    const [initial, ...others] = accesses;
    for (const order of modificationOrders([initial], others.filter(isWrite))) {
      writes.set(cells[next], order);
      chooseSources(others, order, sources, () => chooseFrom(next + 1));
    }
  };
  chooseFrom(0);
}

function* modificationOrders(placed: readonly Event[], rest: readonly Event[]): Generator<readonly Event[]> {
  if (rest.length === 0) yield placed;
  for (const write of rest)
    if (write === rest.find((other) => other.thread === write.thread))
      yield* modificationOrders(
        [...placed, write],
        rest.filter((other) => other !== write),
      );
}

/** Along one thread, the place in `order` that an access reads or writes never goes back. */
function chooseSources(
  accesses: readonly Event[],
  order: readonly Event[],
  sources: Map<Event, Event>,
  visit: () => void,
): void {
  const chooseFrom = (next: number, reached: number): void => {
    if (next === accesses.length) return visit();
    const access = accesses[next];
    const earliest = accesses[next - 1]?.thread === access.thread ? reached : 0;
    if (isWrite(access)) {
      const place = order.indexOf(access);
      if (isRead(access)) sources.set(access, order[place - 1]);
      if (place > earliest) chooseFrom(next + 1, place);
    } else
      for (let place = earliest; place < order.length; place++) {
        sources.set(access, order[place]);
        chooseFrom(next + 1, place);
      }
    sources.delete(access);
  };
  chooseFrom(0, 0);
}

/** Finds values by following `rf` back. A value that needs itself, and is not guessed, stays unknown. */
function follow(sources: ReadonlyMap<Event, Event>, guessed: ReadonlyMap<Event, Datum>): Valuation {
  const values = new Map<Event, Datum | undefined>(guessed);
  const valuation: Valuation = (read) => {
    if (!values.has(read))
      values.set(read, undefined).set(read, sources.get(read)?.written?.evaluate(valuation));
    return values.get(read);
  };
  return valuation;
}

/** Each way to give all reads the values of their sources, with a guess wherever they form a cycle. */
function solutions(
  reads: readonly Event[],
  sources: ReadonlyMap<Event, Event>,
  guesses: readonly Datum[],
): Valuation[] {
  const found: Valuation[] = [];
  const agree = (a?: Datum, b?: Datum): boolean => a === undefined || b === undefined || same(a, b);
  const guessFrom = (first: number, guessed: ReadonlyMap<Event, Datum>): void => {
    const valuation = follow(sources, guessed);
    for (const [read, guess] of guessed)
      if (!agree(guess, sources.get(read)?.written?.evaluate(valuation))) return;
    const isOpen = (read: Event): boolean => valuation(read) === undefined;
    if (reads.some(isOpen)) {
      for (let i = first; i < reads.length; i++)
        if (isOpen(reads[i]))
          for (const guess of guesses) guessFrom(i + 1, new Map(guessed).set(reads[i], guess));
    } else if (!found.some((other) => reads.every((read) => agree(valuation(read), other(read)))))
      found.push(valuation);
  };
  guessFrom(0, new Map());
  return found;
}
