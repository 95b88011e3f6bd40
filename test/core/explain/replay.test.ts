import { describe, expect, test, vi } from 'vitest';
import { loadProgram } from '../../../core/check-program.js';
import { traceOf } from '../../../core/explain/replay.js';
import { loadLitmus } from '../../../litmus/check.js';
import { filesOf, hostProgram, messagePassing, reader, reportOf } from './checking.js';

vi.setConfig({ testTimeout: 600_000 });

const LB = {
  name: 'lb.litmus',
  text: `OPENCL LB
{ x = 0; y = 0; }
P0@wg 0, dev 0 (global atomic_int* x, global atomic_int* y) {
  int r0 = atomic_load_explicit(x, memory_order_relaxed);
  atomic_store_explicit(y, 1, memory_order_relaxed);
}
P1@wg 1, dev 0 (global atomic_int* x, global atomic_int* y) {
  int r0 = atomic_load_explicit(y, memory_order_relaxed);
  atomic_store_explicit(x, 1, memory_order_relaxed);
}
exists (0:r0=1 /\\ 1:r0=1)
`,
};
const READ_FILE =
  'static char text[999]; char *load(void) { fread(text, 1, 998, fopen("k.cl", "r")); return text; }';
const KERNEL = reader('atomic_load_explicit(flag, memory_order_acquire, memory_scope_all_svm_devices)');

const racy = () => loadProgram(messagePassing(JSON.stringify(KERNEL), { store: 'memory_order_relaxed' }));
const withFile = (kernel) =>
  loadProgram(messagePassing('load()', { head: READ_FILE }), { files: filesOf({ 'k.cl': kernel }) });

// These tokens were made once. They must give these executions in each later release, so never make them anew.
describe('a stored token replays', () => {
  test.each([
    ['with an older write', '1.29pyswkq8ad.ABBGBAB', [0, 0], 'strict'],
    ['with a guess', '1.29pyswkq8ad.AGABDBGBDB', [1, 1], 'load-buffering'],
    ['of a random run', '1.29pyswkq8ad.BBBFB', [0, 1], 'strict'],
  ])('%s', (_, token, [first, second], causality) => {
    expect(traceOf(loadLitmus(LB, {}), {}, token)).toMatchObject({
      results: [{ state: { '0:r0': first, '1:r0': second } }],
      causality,
    });
  });

  test("of a program's finding", () => {
    expect(traceOf(racy(), {}, '1.28jdm9pjizs.ABJ').findings).toMatchObject([{ kind: 'data-race' }]);
  });

  test.each([
    ['1.eoxb9z7r74-24x7ssja050.AJH', 'saw -1\n'],
    ['1.eoxb9z7r74-24x7ssja050.BBJ', 'saw 42\n'],
  ])('of a program that reads a file: %s', (token, stdout) => {
    expect(traceOf(withFile(KERNEL), {}, token).results).toEqual([{ stdout, exit: 0 }]);
  });
});

describe('a token is refused', () => {
  const token = () => reportOf(loadLitmus(LB, {})).outcomes.at(-1).replay;
  const replay = (source, options, text) => () => traceOf(loadLitmus(source, options), options, text);

  test.each([
    ['after an edit', { ...LB, text: LB.text.replace('(y, 1', '(y, 2') }, {}, /source has changed/],
    ['with other macros', LB, { defines: new Map([['N', '1']]) }, /options differ/],
    ['under another model', LB, { model: 'rc11' }, /give --model opencl2/],
    ['with a bound', LB, { unroll: 3 }, /without --unroll/],
    ['under a causality that forbids it', LB, { causality: 'strict' }, /strict causality forbids/],
  ])('%s', (_, source, options, reason) => expect(replay(source, options, token())).toThrow(reason));

  test('when it is no token, of a later version, or cut short anywhere', () => {
    const whole = token();
    expect(replay(LB, {}, 'hello')).toThrow(/no replay token/);
    expect(replay(LB, {}, whole.replace(/^1/, '2'))).toThrow(/format version 2/);
    for (let length = whole.lastIndexOf('.'); length < whole.length; length++)
      expect(replay(LB, {}, whole.slice(0, length))).toThrow(/copy it whole/);
  });

  test('when a file that the program opens has changed', () => {
    const [{ replay }] = reportOf(withFile(KERNEL)).outcomes;
    for (const kernel of [KERNEL.replace('= m[0]', '= -m[0]'), 'kernel void k(global int *m) {}'])
      expect(() => traceOf(withFile(kernel), {}, replay)).toThrow(/a file that the program reads/);
  });

  test('when a file that a kernel includes has changed', () => {
    const including = (text) =>
      loadProgram(hostProgram('"#include \\"k.h\\""', ''), { files: filesOf({ 'k.h': text }) });
    const [{ replay }] = reportOf(including('kernel void k() {}')).outcomes;
    expect(traceOf(including('kernel void k() {}'), {}, replay).results).toEqual([{ stdout: '', exit: 0 }]);
    expect(() => traceOf(including('kernel void k() {;}'), {}, replay)).toThrow(
      /a file that the program reads/,
    );
  });
});
