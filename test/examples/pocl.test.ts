import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { hasGcc } from '../core/lang/gcc.js';
import { checkExample, outputsOf, pathOf, programsIn } from './running.js';

const POCL = '/etc/OpenCL/vendors/pocl.icd';
const run = promisify(execFile);

/** What PoCL's CPU device lacks. */
const BEYOND_POCL = new Map([
  ['child-kernel', 'device-side enqueue'],
  ['generic-pointers', 'the generic address space'],
  ['list-system', 'system SVM'],
  ['pipe', 'pipes'],
]);

const hasOpenCl =
  hasGcc &&
  spawnSync('gcc', ['-xc', '-', '-o', '/dev/null', '-lOpenCL'], {
    input: '#include <CL/cl.h>\nint main(void) {}',
  }).status === 0;
const hasPocl = hasOpenCl && existsSync(POCL);
if (!hasOpenCl) console.warn('Skipped: building the examples needs gcc and ocl-icd-opencl-dev.');
if (!hasPocl)
  console.warn('Skipped: running the examples needs gcc, ocl-icd-opencl-dev and pocl-opencl-icd.');

let folder: string;
beforeAll(() => void (folder = mkdtempSync(join(tmpdir(), 'fenceline-pocl-'))));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

describe.skipIf(!hasOpenCl)('gcc', () => {
  const all = [...programsIn(), ...programsIn('mistakes').map((name) => `mistakes/${name}`)];

  it.each(all)('builds %s with no warning', async (name) => {
    const { stderr } = await run('gcc', ['-Wall', pathOf(name), '-o', join(folder, 'built'), '-lOpenCL']);
    expect(stderr).toBe('');
  });
});

describe.skipIf(!hasPocl)('PoCL', () => {
  const runnable = programsIn().filter((name) => !name.endsWith('-broken') && !BEYOND_POCL.has(name));

  it.each([...runnable, 'mistakes/query-from-any-thread'])(
    'prints one of our outcomes of %s',
    async (name) => {
      const program = join(folder, name.replace('/', '-'));
      await run('gcc', [
        '-include',
        join(import.meta.dirname, 'pocl.h'),
        pathOf(name),
        '-o',
        program,
        '-lOpenCL',
      ]);
      const env = { ...process.env, OCL_ICD_VENDORS: POCL, POCL_CACHE_DIR: join(folder, 'cache') };
      const { stdout } = await run(program, { env, timeout: 100_000, killSignal: 'SIGKILL' });
      expect(outputsOf(checkExample(name))).toContain(stdout);
    },
  );
});
