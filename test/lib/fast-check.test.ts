import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { litmusTests, programProperty, schedules, scopes } from '../../lib/fast-check.js';
import { check, litmus, replay } from '../../lib/index.js';
import { COUNTER, ENDLESS, passing } from './inputs.js';

const failureOf = (property) =>
  fc.assert(property, { seed: 1, numRuns: 20 }).then(
    () => 'it passed',
    ({ message }) => message,
  );

it('shrinks a generated test, and prints its source', async () => {
  const raceFree = fc.asyncProperty(litmusTests(), async (test) =>
    (await check(test, { causality: 'strict' })).findings.every(({ kind }) => kind !== 'data-race'),
  );
  const message = await failureOf(raceFree);
  expect(message).toContain('\nOPENCL generated\n');
  expect(message.match(/_explicit\(|\*[xyz]/g).length).toBeLessThanOrEqual(2);
});

it('shrinks to the widest scope that fails', async () => {
  const raceFree = fc.asyncProperty(scopes(), async (scope) => {
    const add = (t) => t.update('r', 'add', 'x', 1, { scope });
    return (
      (await check(litmus().thread({ device: 0 }, add).thread({ device: 0 }, add))).findings.length === 0
    );
  });
  expect(await failureOf(raceFree)).toContain('Counterexample: ["work_group"]');
});

describe('a property of a program', () => {
  const upTo = (max) => ({ file: 'counter.c', sizes: { N: fc.integer({ min: 1, max }) } });
  const isExact = ({ stdout }, { N }) => Number(stdout) === 2 * N;

  it('passes where it holds', async () => {
    expect(await failureOf(programProperty(COUNTER, upTo(2), isExact))).toBe('it passed');
  });

  it('fails with the least size, the seed and a token that replays', async () => {
    const options = { ...upTo(20), schedules: schedules({ runs: 60 }) };
    const message = await failureOf(programProperty(COUNTER, options, isExact));
    expect(message).toMatch(/\[-DN=3 --random 60 --seed \d+\n/);
    const [, stdout, token] = /is false of "(\d)"[^]*replay: (\S+)/.exec(message);
    const { outcomes } = await replay(COUNTER, token, { file: 'counter.c', defines: { N: 3 } });
    expect(outcomes).toEqual([{ stdout, exit: 0 }]);
  });

  it('fails with what its predicate throws', async () => {
    const property = programProperty(COUNTER, upTo(2), ({ stdout }) => void expect(stdout).toBe('2'));
    expect(await failureOf(property)).toMatch(/-DN=2\n[^]*expected '4' to be '2'/);
  });

  it('passes over the outcomes and cases that fc.pre rules out, and no others', async () => {
    const where = (isWanted) => (outcome, sizes) => (
      fc.pre(isWanted(outcome, sizes)),
      isExact(outcome, sizes)
    );
    const failure = (isWanted) => failureOf(programProperty(COUNTER, upTo(3), where(isWanted)));
    expect(await failure((_, { N }) => N < 3)).toBe('it passed');
    expect(await failure((outcome, sizes) => !isExact(outcome, sizes))).toMatch(/-DN=3\n[^]*is false of/);
    const never = programProperty(COUNTER, upTo(1), () => fc.pre(false));
    expect(await fc.check(never, { seed: 1, numRuns: 1, maxSkipsPerRun: 1 })).toMatchObject({
      failed: true,
      counterexample: null,
    });
  });

  it('fails on an error, a broken claim and a search that is cut short', async () => {
    expect(await failureOf(programProperty(passing('relaxed'), {}))).toMatch(/error: data-race[^]*OPENCL MP/);
    expect(await failureOf(programProperty(passing().forall('1:a=1'), {}))).toContain('its own claim fails');
    expect(await failureOf(programProperty(ENDLESS, { timeout: 0.02 }))).toContain('cut short');
  });
});
