/** `fenceline/fast-check`: arbitraries, and properties of a program over its sizes and schedules. */
import fc from 'fast-check';
import type { Outcome } from '../core/explore/report.js';
import type { Placement, Scope } from '../core/model/vocabulary.js';
import * as generate from '../litmus/generate/index.js';
import { failureOf } from './engine.js';
import type { MemoryOrder } from './thread-builder.js';
import type { CheckOptions, Input } from './types.js';

/** An input for `check` and the matchers. A counterexample prints as its source. */
export interface GeneratedLitmusTest {
  readonly source: string;
}

/**
 * Tests of up to four threads, with any atomic operation, fence, barrier, dependency, scope and placement.
 * Their only possible errors are a data race and a spin that hangs. They shrink statement by statement.
 */
export function litmusTests(): fc.Arbitrary<GeneratedLitmusTest> {
  return generate.litmusTests().map((test) => {
    const source = generate.printGeneratedTest(test);
    return shownAs({ source }, () => `\n${source}`);
  });
}

/** The orders that the language allows for an operation, by default all. They shrink to `relaxed`. */
export function orders(operation?: 'load' | 'store' | 'update' | 'fence'): fc.Arbitrary<MemoryOrder> {
  return generate.orders(operation);
}

/** They shrink to `all_svm_devices`. */
export function scopes(): fc.Arbitrary<Scope> {
  return generate.scopes();
}

/** Two work-groups of one device, one of a second device, and the host. They shrink to the first. */
export function placements(options?: { readonly host?: boolean }): fc.Arbitrary<Placement> {
  return generate.placements(options);
}

/** Options for `check`: this many random runs from this seed. */
export interface Schedule {
  readonly random: number;
  readonly seed: number;
}

/**
 * They shrink to a small seed. With several runs in each (default 10), a failure is likely to survive while
 * the sizes shrink.
 */
export function schedules({ runs = 10 }: { readonly runs?: number } = {}): fc.Arbitrary<Schedule> {
  return fc.nat().map((seed) => ({ random: runs, seed }));
}

export type Sizes = Readonly<Record<string, string | number>>;

export interface PropertyOptions<Values extends Sizes> extends Omit<CheckOptions, 'random' | 'seed'> {
  /** An arbitrary for each macro that varies. */
  readonly sizes?: { readonly [Name in keyof Values]: fc.Arbitrary<Values[Name]> };
  /** Without it, each case gets the exhaustive search. */
  readonly schedules?: fc.Arbitrary<Schedule>;
}

export interface PropertyCase<Values extends Sizes> {
  readonly sizes: Values;
  readonly schedule?: Schedule;
}

/**
 * For `await fc.assert(...)`: at every size and schedule the program has no error, no search is cut short,
 * and `holds` is true of each outcome. A counterexample prints its sizes, the report and a replay token.
 */
export function programProperty<Values extends Sizes>(
  input: Input,
  options: PropertyOptions<Values>,
  holds: (outcome: Outcome, sizes: Values) => boolean | void | Promise<boolean | void> = () => true,
): fc.IAsyncProperty<[PropertyCase<Values>]> {
  const { sizes: sizeModel = {}, schedules = fc.constant(undefined), ...common } = options;
  const failures = new WeakMap<object, string>();
  const cases = fc.tuple(fc.record(sizeModel) as fc.Arbitrary<Values>, schedules).map(([sizes, schedule]) => {
    const flags = [
      ...Object.entries(sizes).map(([name, value]) => `-D${name}=${value}`),
      ...(schedule ? [`--random ${schedule.random} --seed ${schedule.seed}`] : []),
    ].join(' ');
    const one: PropertyCase<Values> = { sizes, schedule };
    // fast-check keeps a thrown error out of its own message, so the case carries the reason.
    return shownAs(one, () => (failures.has(one) ? `${flags}\n\n${failures.get(one)}\n` : flags));
  });
  return fc.asyncProperty(cases, async (one) => {
    const settings = { ...common, defines: { ...common.defines, ...one.sizes }, ...one.schedule };
    let isJudged = false;
    const failure = await failureOf(input, settings, async (outcome) => {
      try {
        const verdict = await holds(outcome, one.sizes);
        isJudged = true;
        return verdict;
      } catch (error) {
        // `fc.pre` passes over this outcome only, since another may still fail.
        if (fc.PreconditionFailure.isFailure(error)) return true;
        throw error;
      }
    });
    if (failure === undefined) fc.pre(isJudged);
    else failures.set(one, failure);
    return failure === undefined;
  });
}

function shownAs<Value extends object>(value: Value, show: () => string): Value {
  return Object.defineProperty(value, fc.toStringMethod, { value: show });
}
