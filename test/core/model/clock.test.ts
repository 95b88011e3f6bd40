import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Clock, ClockBuilder } from '../../../core/model/clock.js';

const near = (middle) => fc.integer({ min: middle - 40, max: middle + 40 });
const slot = fc.oneof(fc.nat(70), fc.nat(1100), fc.nat(200_000), near(1024), near(32_768), near(100_000));
const entries = fc.array(fc.tuple(slot, fc.integer({ min: 1, max: 9 })), { maxLength: 12 });
const clockOf = (pairs) => pairs.reduce((clock, [at, time]) => clock.raise(at, time), Clock.EMPTY);

function expectTimes(clock, pairs) {
  for (const at of pairs.flatMap(([at]) => [at, at + 1, at + 32]))
    expect(clock.get(at)).toBe(
      Math.max(0, ...pairs.filter(([other]) => other === at).map(([, time]) => time)),
    );
}

describe('a clock', () => {
  it('joins to the later time of each slot, and leaves both sides as they were', () => {
    const property = fc.property(entries, entries, (a, b) => {
      const [left, right] = [clockOf(a), clockOf(b)];
      expectTimes(left.join(right), [...a, ...b]);
      expectTimes(left, a);
      expectTimes(right, b);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('stays the same object when a join adds nothing', () => {
    const property = fc.property(entries, entries, (a, b) => {
      const both = clockOf([...b, ...a]);
      expect(both.join(clockOf(a))).toBe(both);
    });
    fc.assert(property, { seed: 3, numRuns: 200 });
  });

  it('is built from many arrivals, and no later arrival changes a result', () => {
    const arrivals = fc.array(fc.tuple(entries, slot, fc.integer({ min: 1, max: 9 })), {
      maxLength: 10,
    });
    const property = fc.property(arrivals, arrivals, (early, late) => {
      const builder = new ClockBuilder();
      const known = [...early, ...late].map(([pairs]) => clockOf(pairs));
      const all = (list) => list.flatMap(([pairs, at, time]) => [...pairs, [at, time]]);
      early.forEach(([, at, time], i) => builder.add(known[i], at, time));
      const first = builder.result();
      late.forEach(([, at, time], i) => builder.add(known[early.length + i], at, time));
      expectTimes(builder.result(), all([...early, ...late]));
      expectTimes(first, all(early));
      [...early, ...late].forEach(([pairs], i) => expectTimes(known[i], pairs));
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });
});
