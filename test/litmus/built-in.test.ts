import { expect, it } from 'vitest';
import { builtInNames, builtInTest } from '../../litmus/built-in.js';
import { parseLitmus } from '../../litmus/parse.js';
import { check, verdictOf } from './checking.js';

it.each(builtInNames())('%s has the verdict that it states', (name) => {
  const source = builtInTest(name);
  const test = parseLitmus(source);
  expect(test).toMatchObject({ name, description: expect.stringMatching(/^.+$/) });
  expect(verdictOf(check(source))).toBe(test.info.find(({ key }) => key === 'Expect').value);
});

const allowed = builtInNames().filter((name) => builtInTest(name).text.includes('Expect=allowed'));

it.each(allowed)('%s asks for an outcome that no interleaving gives', (name) => {
  const sought = check(builtInTest(name)).outcomes.filter(({ satisfies }) => satisfies);
  expect(new Set(sought.map(({ weak }) => weak))).toEqual(new Set([true]));
});

it.each([
  ['LB-thin-air', '--causality load-buffering', { causality: 'load-buffering' }],
  ['MP-mixed-scopes', '--model opencl3.1', { model: 'opencl3.1' }],
])('%s is forbidden with the %s that it suggests', (name, flags, options) => {
  expect(parseLitmus(builtInTest(name)).description).toContain(`try ${flags}`);
  expect(verdictOf(check(builtInTest(name), options))).toBe('forbidden');
});

it('finds a test in any letter case, and no other name', () => {
  expect(builtInTest('corr').name).toBe('CoRR');
  expect(builtInTest('constructor')).toBeUndefined();
});
