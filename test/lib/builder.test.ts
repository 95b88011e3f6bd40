import { describe, expect, it } from 'vitest';
import { check, litmus, parseLitmus, printLitmus } from '../../lib/index.js';
import { passing } from './inputs.js';

const statesOf = async (test) => (await check(test)).outcomes.map(({ state }) => state);
const ITEM = { device: 0, group: 0 };

describe('the builder', () => {
  it('makes updates, compare-exchanges, branches and loops', async () => {
    const test = litmus()
      .initially({ x: 5 })
      .thread({ device: 'host' }, (t) =>
        t
          .update('a', 'add', 'x', 2)
          .compareExchange('b', 'x', 'a + 2', 1)
          .compareExchange('c', 'x', 9, 0, { order: 'acq_rel' })
          .if(
            'c == 9',
            (t) => t.write('y', 1),
            (t) => t.write('y', 2),
          )
          .while('d < 3', (t) => t.update('d', 'add', 'z', 1)),
      );
    expect(await statesOf(test)).toEqual([{ '0:a': 5, '0:b': 7, '0:c': 1, '0:d': 3, x: 1, y: 2, z: 4 }]);
  });

  it('gives fences their scope', async () => {
    const side = (mine, other, scope) => (t) =>
      t.store(mine, 1, { order: 'relaxed' }).fence({ scope }).load('r', other, { order: 'relaxed' });
    const isReachable = async (scope) => {
      const test = litmus()
        .thread({ device: 0 }, side('x', 'y', scope))
        .thread({ device: 0 }, side('y', 'x', scope));
      return (await check(test.exists('0:r=0 /\\ 1:r=0'))).condition.reachable;
    };
    expect([await isReachable('work_group'), await isReachable(undefined)]).toEqual([true, false]);
  });

  it('gives barriers and locations their regions', async () => {
    const races = async (regions) => {
      const test = litmus()
        .local('x')
        .thread(ITEM, (t) => t.write('x', 1).barrier({ regions }))
        .thread(ITEM, (t) => t.barrier({ regions }).read('r', 'x'));
      return (await check(test)).findings.length;
    };
    expect([await races(['local']), await races(['global'])]).toEqual([0, 1]);
  });

  it('leaves a builder as it was', async () => {
    const start = passing();
    expect((await check(start.notExists('1:b=1'))).condition.holds).toBe(false);
    expect((await check(start.forall('x=1'))).condition.holds).toBe(true);
    expect((await check(start)).condition).toBeUndefined();
  });

  it('refuses what is no name, order or placement', () => {
    expect(() => litmus().thread(ITEM, (t) => t.write('x; y', 1))).toThrow('C identifier');
    expect(() => litmus().thread(ITEM, (t) => t.store('x', 1, { order: 'strong' }))).toThrow(
      'one of relaxed',
    );
    expect(() => litmus().thread({ group: 1 }, () => {})).toThrow('the device');
    expect(() => litmus('two words')).toThrow('one word');
  });
});

it('prints a parsed test, with changes', async () => {
  const test = parseLitmus({ path: 'MP-work-group' });
  expect((await check(printLitmus(test))).findings).toEqual([]);
  const threads = test.threads.map((thread, group) => ({ ...thread, place: { device: 0, group } }));
  const report = await check(printLitmus({ ...test, name: 'apart', threads }));
  expect(report.name).toBe('apart');
  expect(report.findings[0].kind).toBe('data-race');
  expect(() => printLitmus({ name: 'made-up' })).toThrow('a result of parseLitmus');
});
