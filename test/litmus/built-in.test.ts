import { expect, it } from 'vitest';
import { builtInNames, builtInTest } from '../../litmus/built-in.js';
import { startLitmusCheck } from '../../litmus/check.js';
import { parseLitmus } from '../../litmus/parse.js';

function verdictOf({ findings, condition, complete }) {
  const errors = new Set(findings.filter(({ severity }) => severity === 'error').map(({ kind }) => kind));
  if (errors.size > 0) return [...errors].join().replace('data-race', 'race');
  if (!complete) return 'incomplete';
  if (condition.quantifier === 'exists') return condition.holds ? 'allowed' : 'forbidden';
  return condition.holds ? 'holds' : 'fails';
}

it.each(builtInNames())('%s has the verdict that it states', (name) => {
  const source = builtInTest(name);
  const test = parseLitmus(source);
  expect(test).toMatchObject({ name, description: expect.stringMatching(/^.+$/) });
  const running = startLitmusCheck(source, {});
  while (!running.advance(1000));
  expect(verdictOf(running.result())).toBe(test.info.find(({ key }) => key === 'Expect').value);
});

it('finds a test in any letter case, and no other name', () => {
  expect(builtInTest('corr').name).toBe('CoRR');
  expect(builtInTest('constructor')).toBeUndefined();
});
