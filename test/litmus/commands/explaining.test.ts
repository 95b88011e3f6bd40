import { expect, it } from 'vitest';
import { builtInTest } from '../../../litmus/built-in.js';
import { explainForbidden } from '../../../litmus/explain.js';

it('explains through the commands why a map shows the new value', () => {
  const { reasons, unexplained } = explainForbidden(builtInTest('svm-map-coarse'), {});
  expect(unexplained).toBe(0);
  expect(reasons.map(({ trace }) => trace.violation.rule)).toEqual(['coherence']);
  const { threads, queues } = reasons[0].trace;
  expect(queues).toEqual([{ name: 'the default queue', device: 0, isOutOfOrder: false }]);
  expect(threads.map(({ name, kind }) => `${kind} ${name}`).sort()).toEqual([
    'command kernel P1',
    'command the map of x',
    'command the unmap of x',
    'host P0',
    'work-item P1',
  ]);
});
