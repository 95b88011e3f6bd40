import fc from 'fast-check';
import { litmus } from 'fenceline';
import { programProperty, schedules } from 'fenceline/fast-check';
import 'fenceline/vitest';
import { expect, test } from 'vitest';

const sum = new URL('sum.c', import.meta.url);

test('every execution at the usual size is right', () => {
  expect(sum).toHaveNoFindings();
  expect(sum).toHaveOutcomes(['36\n']);
});

test('the sum is right at any size and on any schedule', async () => {
  const sizes = { GROUPS: fc.integer({ min: 1, max: 12 }), ITEMS: fc.integer({ min: 1, max: 16 }) };
  const property = programProperty(
    sum,
    { sizes, schedules: schedules() },
    ({ stdout }, { GROUPS, ITEMS }) => {
      const count = GROUPS * ITEMS;
      return Number(stdout) === (count * (count + 1)) / 2;
    },
  );
  await fc.assert(property, { numRuns: 25 });
});

test('a release and an acquire would hand a result to another work-group', () => {
  const handOver = litmus('hand-over')
    .thread({ device: 0, group: 0 }, (t) => t.write('result', 42).store('ready', 1, { order: 'release' }))
    .thread({ device: 0, group: 1 }, (t) =>
      t.load('seen', 'ready', { order: 'acquire' }).if('seen', (t) => t.read('got', 'result')),
    );
  expect(handOver).toAllow({ '1:got': 42 });
  expect(handOver).toForbid({ '1:got': 0 });
});
