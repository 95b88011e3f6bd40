import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { check, fix } from '../../lib/index.js';
import { ENDLESS, passing } from './inputs.js';

it('strengthens a test, and weakens one', async () => {
  const fixed = await fix(passing('relaxed'));
  expect(fixed).toMatchObject({ verdict: 'changed', source: passing().source, isBest: true });
  expect(fixed.changes).toEqual([{ file: 'test.litmus', line: 5, from: 'relaxed', to: 'release' }]);
  expect(fixed.diff).toContain('\n+  atomic_store_explicit(y, 1, memory_order_release);');
  expect(await fix(passing())).toMatchObject({ verdict: 'unchanged', files: {}, diff: '' });
  expect((await fix(passing('seq_cst', 'seq_cst'), { weaken: true })).source).toBe(passing().source);
});

it('removes an outcome, or says that it cannot', async () => {
  const { source } = await fix({ path: 'SB' }, { outcome: '0:r0=0 /\\ 1:r0=0' });
  expect((await check(source)).condition.reachable).toBe(false);
  expect((await fix({ path: 'SB' }, { outcome: '0:r0=1' })).verdict).toBe('no-fix');
});

it('mends a kernel that is in memory', async () => {
  const kernel = readFileSync('examples/project/sum.cl', 'utf8');
  const files = { 'sum.cl': kernel.replace('scope_device', 'scope_work_group') };
  expect((await fix({ path: 'examples/project/sum.c' }, { files })).files).toEqual({ 'sum.cl': kernel });
});

it('stops when aborted', async () => {
  const controller = new AbortController();
  const onProgress = () => setTimeout(() => controller.abort('enough'));
  await expect(fix(ENDLESS, { signal: controller.signal, onProgress })).rejects.toBe('enough');
});
