import { expect, test } from 'vitest';
import { hostProgram, messagePassing, reader } from '../explain/checking.js';
import { fixProgram } from './fixing.js';

const loading = (order, scope = 'memory_scope_all_svm_devices') =>
  reader(`atomic_load_explicit(flag, ${order}, ${scope})`);
const RELAXED = loading('memory_order_relaxed');
const ACQUIRE = JSON.stringify(loading('memory_order_acquire'));

test.each([
  ['a string', JSON.stringify(RELAXED), ''],
  ['adjacent strings', JSON.stringify(`// "(\n${RELAXED}`).replace('flag, mem', 'flag," /* ( */ " mem'), ''],
  ['the argument of a macro that quotes it', `QUOTE(${RELAXED})`, '#define QUOTE(...) #__VA_ARGS__'],
  ['a macro of the kernel', JSON.stringify(`#define ORDER memory_order_relaxed\n${loading('ORDER')}`), ''],
  [
    'a string that a macro adds',
    JSON.stringify(loading('@')).replace('@', '" ORDER "'),
    '#define ORDER "memory_order_relaxed"',
  ],
])('an order is found in %s', (_, source, head) => {
  const main = messagePassing(source, { head });
  expect(fixProgram(main).text).toBe(main.text.replace('memory_order_relaxed', 'memory_order_acquire'));
});

test("a kernel's own file and the host's are changed together", () => {
  const main = messagePassing('"#include \\"k.cl\\""', { store: 'memory_order_relaxed' });
  const { texts } = fixProgram(main, { others: { 'k.cl': reader('atomic_load(flag)') } });
  expect(texts.get('main.c')).toBe(main.text.replace('relaxed', 'release'));
  expect(texts.get('k.cl')).toBe(loading('memory_order_seq_cst'));
});

test('an allocation gains the flags that it lacks', () => {
  const { text } = fixProgram(
    messagePassing(ACQUIRE, { flags: 'FINE', head: '#define FINE CL_MEM_SVM_FINE_GRAIN_BUFFER' }),
  );
  expect(text).toContain('clSVMAlloc(c, FINE | CL_MEM_SVM_ATOMICS, 12');
});

test('a flag that the devices refuse is no fix', () => {
  const main = messagePassing(ACQUIRE, { flags: 'CL_MEM_SVM_FINE_GRAIN_BUFFER' });
  const careful = { ...main, text: main.text.replace('return 1', 'return 0') };
  expect(fixProgram(careful, { svm: 'fine' })).toMatchObject({
    verdict: 'no-fix',
    remaining: [{ kind: 'data-race' }],
  });
});

test("a barrier gains its flag, and the host's barrier function is not touched", () => {
  const kernel =
    'kernel void k() { local int t[2]; int i = get_local_id(0); t[i] = i; barrier(CLK_GLOBAL_MEM_FENCE); int x = t[1 - i]; }';
  const body = 'barrier(0); clEnqueueNDRangeKernel(q, k, 1, 0, &two, &two, 0, 0, 0); clFinish(q);';
  const main = hostProgram(JSON.stringify(kernel), body, 'void barrier(int n) {}');
  expect(fixProgram(main).text).toBe(main.text.replace('_FENCE)', '_FENCE | CLK_LOCAL_MEM_FENCE)'));
});

test('an outcome is not removed by changing what is printed', () => {
  const main = hostProgram('"kernel void k() {}"', 'printf("%s", "memory_order_relaxed");');
  expect(fixProgram(main, { outcome: 'relaxed' }).verdict).toBe('no-fix');
  const named = hostProgram('"kernel void k() {}"', 'const char *name = "memory_order_relaxed"; puts(name);');
  expect(fixProgram(named, { outcome: 'relaxed' }).verdict).toBe('no-fix');
});

test('weakening keeps the synchronisation that is needed, and leaves a kernel that never runs', () => {
  const unused = 'kernel void unused(global atomic_int *x) { atomic_store(x, 1); }';
  const main = messagePassing(JSON.stringify(loading('memory_order_seq_cst') + unused), {
    store: 'memory_order_seq_cst',
  });
  expect(fixProgram(main, { weaken: true }).text).toBe(
    main.text.replace('seq_cst', 'acquire').replace('seq_cst', 'release'),
  );
});
