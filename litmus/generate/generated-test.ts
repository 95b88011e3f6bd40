import type { Order, Placement, Region, Scope } from '../../core/model/vocabulary.js';

export type AtomicOrder = Exclude<Order, 'plain'>;

export const UPDATE_OPERATIONS = [
  'exchange',
  'fetch_add',
  'fetch_sub',
  'fetch_and',
  'fetch_or',
  'fetch_xor',
  'fetch_min',
  'fetch_max',
] as const;
export type UpdateOperation = (typeof UPDATE_OPERATIONS)[number];

/**
 * A use of what an earlier statement of the thread read. `back` counts the reading statements to
 * skip, so 0 is the latest. Where there are not so many, the use is left out.
 */
export interface Use {
  readonly back: number;
  /** The value makes no difference, as in `r0 & 0`, and only the dependency remains. */
  readonly isFalse?: boolean;
}

/** `constant`, plus what `use` gives. */
export interface Expression {
  readonly constant: number;
  readonly use?: Use;
}

export interface Access {
  readonly location: string;
  /** Picks one of two elements by the lowest bit. */
  readonly index?: Use;
  /** A read-modify-write is never plain. */
  readonly order: Order;
  /** Absent for the default. */
  readonly scope?: Scope;
}

export type Statement =
  | (Access & { readonly kind: 'load' })
  | (Access & { readonly kind: 'store'; readonly value: Expression })
  | (Access & { readonly kind: 'update'; readonly operation: UpdateOperation; readonly value: Expression })
  | (Access & {
      readonly kind: 'compare-exchange';
      readonly expected: Expression;
      readonly value: Expression;
      readonly failureOrder: AtomicOrder;
      readonly weak: boolean;
    })
  | {
      readonly kind: 'fence';
      readonly regions: readonly Region[];
      readonly order: AtomicOrder;
      readonly scope?: Scope;
    }
  /** The next barrier of the test's `barriers`. */
  | { readonly kind: 'barrier' }
  | {
      readonly kind: 'if';
      /** Compared with `equals`. */
      readonly use: Use;
      readonly equals: number;
      readonly ifTrue: readonly Statement[];
      readonly ifFalse: readonly Statement[];
    };

export interface GeneratedThread {
  readonly placement: Placement;
  readonly body: readonly Statement[];
}

export interface GeneratedBarrier {
  readonly regions: readonly Region[];
  readonly scope?: Scope;
}

/** A small litmus test as data. Every location starts at 0, and every register and location is observed. */
export interface GeneratedTest {
  readonly threads: readonly GeneratedThread[];
  /** The locations that are in local memory. */
  readonly local: readonly string[];
  /** What the first barrier of every work-item is, and the second, and so on. */
  readonly barriers: readonly GeneratedBarrier[];
}

export function accessesOf(body: readonly Statement[]): Access[] {
  return body.flatMap((statement) => {
    if (statement.kind === 'if') return accessesOf([...statement.ifTrue, ...statement.ifFalse]);
    return 'location' in statement ? [statement] : [];
  });
}
