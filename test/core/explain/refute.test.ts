import { expect, test, vi } from 'vitest';
import { loadProgram } from '../../../core/check-program.js';
import { outputQuestion } from '../../../core/explain/explain.js';
import { refute } from '../../../core/explain/refute.js';
import { builtInNames } from '../../../litmus/built-in.js';
import { loadLitmus } from '../../../litmus/check.js';
import { explainForbidden } from '../../../litmus/explain.js';
import { SAMPLES, builtIn, cycleOf, generated, messagePassing, reportOf } from './checking.js';

vi.setConfig({ testTimeout: 600_000 });

function firstReason(name, options = {}, outcome = undefined) {
  const { reasons, cut, unexplained } = explainForbidden(builtIn(name), options, outcome);
  expect([cut, unexplained]).toEqual([undefined, 0]);
  return `${reasons[0].trace.violation.rule}: ${cycleOf(reasons[0].trace)}`;
}

test.each([
  [
    'MP-release-acquire',
    {},
    'coherence: P0: W data = 1 -po-> P0: W flag = 1 -sw-> P1: R flag = 1 -po-> P1: R data = 0 -rb->',
  ],
  ['SB-seq-cst', {}, 'scoped-sc: P0: W x = 1 -po-> P0: R y = 0 -rb-> P1: W y = 1 -po-> P1: R x = 0 -rb->'],
  [
    'SB-seq-cst',
    { model: 'rc11' },
    'rc11-sc: P0: W x = 1 -po-> P0: R y = 0 -rb-> P1: W y = 1 -po-> P1: R x = 0 -rb->',
  ],
  ['SB-fences', {}, 'scoped-sc: P0: W x = 1 -po-> P0: R y = 0 -rb-> P1: W y = 1 -po-> P1: R x = 0 -rb->'],
  [
    'LB-release-acquire',
    {},
    'order: P0: R x = 1 -po-> P0: W y = 1 -sw-> P1: R y = 1 -po-> P1: W x = 1 -sw->',
  ],
  [
    'LB',
    { causality: 'strict' },
    'causality: P0: R x = 1 -po-> P0: W y = 1 -rf-> P1: R y = 1 -po-> P1: W x = 1 -rf->',
  ],
  ['CoWW', {}, 'coherence: P0: W x = 1 -po-> P0: W x = 2 -mo->'],
])('%s %j is forbidden by its cycle', (name, options, reason) => {
  expect(firstReason(name, options)).toBe(reason);
});

test('a cycle of dependencies, a barrier and a lost increment each have their rule', () => {
  expect(firstReason('LB-thin-air', { causality: 'load-buffering' })).toMatch(
    /^causality: .*-dependency->.*-dependency->/,
  );
  expect(firstReason('barrier')).toMatch(/^coherence: .*-barrier->/);
  expect(firstReason('shared-counter', { defines: new Map([['N', '1']]) }, 'counter=1')).toMatch(
    /^atomicity: /,
  );
});

test('a candidate is found whose thread needs two values that only it leads to', () => {
  const thread = (n, [a, b], [c, d]) =>
    `P${n}@wg ${n}, dev 0 (global int* a, global int* b, global int* c, global int* d) { if (*${a} && *${b}) { *${c} = 1; *${d} = 1; } }`;
  const text = `OPENCL two\n{ }\n${thread(0, 'ab', 'cd')}\n${thread(1, 'cd', 'ab')}\nexists (a=1)`;
  const { reasons } = explainForbidden({ name: 'two.litmus', text }, {});
  expect(reasons.map(({ trace }) => trace.violation.rule)).toEqual(['visibility']);
});

test('values that no write has leave no candidate', () => {
  expect(explainForbidden(builtIn('MP'), {}, '1:r0=7')).toEqual({
    candidates: 0,
    reasons: [],
    unlisted: 0,
    unexplained: 0,
  });
});

test('a search that is cut says so', () => {
  const { cut } = explainForbidden(
    builtIn('shared-counter'),
    { defines: new Map([['N', '12']]) },
    'counter=1',
  );
  expect(cut).toMatch(/limit/);
});

test("a program's output is forbidden by a cycle through the kernel", () => {
  const kernel = `kernel void k(global atomic_int *m) {
    if (atomic_load_explicit(&m[1], memory_order_relaxed, memory_scope_all_svm_devices))
      ((global int *)m)[2] = atomic_load_explicit(&m[1], memory_order_relaxed, memory_scope_all_svm_devices); }`;
  const { reasons } = refute(
    loadProgram(messagePassing(JSON.stringify(kernel))),
    {},
    outputQuestion('saw 0').matches,
  );
  expect(reasons.map(({ trace }) => cycleOf(trace).replaceAll('work-item 0 of kernel ', ''))).toEqual([
    'k: R m[1] = 1 -po-> k: R m[1] = 0 -rb-> main: W m[1] = 1 -rf->',
  ]);
});

test.each([{}, { causality: 'strict' }, { model: 'rc11' }, { model: 'sc' }])(
  'the candidates that break no rule give just the outcomes of the search, and each cycle closes, with %j',
  (options) => {
    const named = builtInNames().filter((name) => /^(Co|MP-spin|release|R|S$|2\+2W)/.test(name));
    let compared = 0;
    for (const source of [...named.map(builtIn), ...generated(Math.ceil(SAMPLES / 8), 3)]) {
      const subject = loadLitmus(source, options);
      const report = reportOf(subject, options);
      const allowed = new Set(report.outcomes.map(({ state }) => JSON.stringify(state)));
      const others = refute(subject, options, (result) => !allowed.has(JSON.stringify(result['state'])));
      if (report.complete && report.notes.length === 0) expect(others.unexplained, source.text).toBe(0);
      for (const { rule, cycle } of others.reasons.map(({ trace }) => trace.violation))
        if (rule !== 'visibility')
          expect(
            cycle.map(({ to }) => to),
            source.text,
          ).toEqual([...cycle.slice(1), cycle[0]].map(({ from }) => from));
      for (const state of [...allowed].slice(-2)) {
        const { unexplained, cut } = refute(
          subject,
          options,
          (result) => JSON.stringify(result['state']) === state,
        );
        if (cut === undefined) expect(unexplained, `${state} ${source.text}`).toBeGreaterThan(0);
        compared += Number(cut === undefined);
      }
    }
    expect(compared).toBeGreaterThan(named.length);
  },
);
