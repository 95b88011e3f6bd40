import { expect, it } from 'vitest';
import { check, explain, replay } from '../../lib/index.js';
import { COUNTER, passing } from './inputs.js';

it('names the rule that forbids an outcome', async () => {
  const explanation = await explain({ path: 'SB-seq-cst' });
  expect(explanation).toMatchObject({ verdict: 'forbidden', forbiddenBy: ['scoped-sc'] });
  expect(explanation.text).toContain('The cycle');
});

it('gives a witness that replays', async () => {
  const { verdict, witness } = await explain(passing(), { outcome: '1:b=1' });
  expect(verdict).toBe('allowed');
  expect(await replay(passing(), witness.replay)).toMatchObject({
    outcomes: [{ state: { '1:a': 1, '1:b': 1 } }],
    findings: [],
    causality: 'strict',
  });
});

it('explains the output of a program', async () => {
  const options = { file: 'counter.c', defines: { N: 3 } };
  expect((await explain(COUNTER, { ...options, outcome: '5' })).witness.stdout).toBe('5');
});

it('quotes a bad proposition', async () => {
  await expect(explain(passing(), { outcome: '1:b = = 1' })).rejects.toThrow('1:b = = 1');
});

it('replays a finding, and refuses its token for another source', async () => {
  const [race] = (await check(passing('relaxed'))).findings;
  const { findings, text } = await replay(passing('relaxed'), race.replay);
  expect(findings).toMatchObject([{ kind: 'data-race', sites: race.sites }]);
  expect(text).toContain('The missing edge');
  await expect(replay(passing(), race.replay)).rejects.toThrow('has changed');
});
