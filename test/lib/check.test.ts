import { describe, expect, it } from 'vitest';
import { check, FencelineError, formatReport, sample } from '../../lib/index.js';
import { COUNTER, ENDLESS, passing } from './inputs.js';

const states = ({ outcomes }) => outcomes.map(({ state }) => Object.values(state).join());
const outputs = ({ outcomes }) => outcomes.map(({ stdout }) => stdout);

describe('check', () => {
  it('takes text, a builder, a URL, a path and a built-in name', async () => {
    expect(states(await check(passing().source))).toEqual(['0,-1,1,1', '1,1,1,1']);
    expect(states(await check(passing()))).toEqual(['0,-1,1,1', '1,1,1,1']);
    const url = new URL('../../litmus/library/SB.litmus', import.meta.url);
    for (const input of [url, { path: url.pathname }, { path: 'SB' }])
      expect(states(await check(input))).toEqual(['0,0', '0,1', '1,0', '1,1']);
  });

  it('gives plain JSON', async () => {
    const report = await check(passing('relaxed'), { model: 'rc11', file: 'mine.litmus' });
    expect(report).toMatchObject({ file: 'mine.litmus', model: 'rc11', findings: [{ kind: 'data-race' }] });
    expect(JSON.parse(JSON.stringify(report))).toEqual(report);
  });

  it('reads text with a byte-order mark and DOS line ends', async () => {
    const report = await check(`\ufeff${passing('relaxed').source.replaceAll('\n', '\r\n')}`);
    expect(report).toEqual(await check(passing('relaxed')));
  });

  it('gives a host program its macros, arguments, input and files', async () => {
    const main = `#include <stdio.h>
      #include "other.h"
      int main(int count, char **args) {
        printf("%d %s %c %d", twice(N), args[1], getchar(), fgetc(fopen("data.bin", "rb")));
      }`;
    const files = {
      'src/main.c': main,
      'headers/other.h': 'int twice(int);',
      './other.c': 'int twice(int n) { return 2 * n; }',
      'src/data.bin': Uint8Array.of(200),
    };
    const options = {
      files,
      defines: { N: 21 },
      args: ['hi'],
      stdin: 'z',
      link: ['other.c'],
      includeFolders: ['headers'],
    };
    expect(outputs(await check({ path: 'src/main.c' }, options))).toEqual(['42 hi z 200']);
    expect(outputs(await check(main, { ...options, file: 'src/renamed.c' }))).toEqual(['42 hi z 200']);
  });

  it('finds files on the disk beside the source, unless it is given its own', async () => {
    const sum = new URL('../../examples/project/sum.c', import.meta.url);
    expect(outputs(await check(sum))).toEqual(['36\n']);
    const files = { 'sum.cl': 'kernel void sum(global int *values, global int *total) {}' };
    expect(outputs(await check(sum, { files }))).toEqual(['0\n']);
  });

  it('keeps checks that run at once apart', async () => {
    const run = (N) => check(COUNTER, { file: 'counter.c', defines: { N } });
    expect(await Promise.all([run(3), run(4)])).toEqual([await run(3), await run(4)]);
  });

  it('reports progress, and stops when aborted', async () => {
    const controller = new AbortController();
    const seen = [];
    const onProgress = ({ executions }) =>
      seen.push(executions) === 3 && setTimeout(() => controller.abort('enough'));
    await expect(check(ENDLESS, { signal: controller.signal, onProgress })).rejects.toBe('enough');
    expect(seen[2]).toBeGreaterThan(seen[0]);
    await expect(check(passing(), { signal: AbortSignal.abort('early') })).rejects.toBe('early');
  });

  it('gives an incomplete report at its time-out', async () => {
    expect(await check(ENDLESS, { timeout: 0.05 })).toMatchObject({
      complete: false,
      incomplete: [{ reason: 'timeout' }],
    });
  });
});

describe('bad input', () => {
  it('is located and quoted', async () => {
    const error = await check('int main(void) {\n  return nothing;\n}', { file: 'a.c' }).catch((it) => it);
    expect(error).toBeInstanceOf(FencelineError);
    expect(error).toMatchObject({ kind: 'invalid', site: { file: 'a.c', line: 2, column: 10 } });
    expect(error.message).toMatch(/^a\.c:2:10: .*\n.*return nothing;\n.*\^$/);
  });

  it('is told from what is unsupported', async () => {
    const source = 'int main(void) { __asm__("int3"); }';
    await expect(check(source, { file: 'a.c' })).rejects.toMatchObject({ kind: 'unsupported' });
  });

  it.each([
    [{ modle: 'sc' }, "did you mean 'model'"],
    [{ model: 'tso' }, 'one of opencl2'],
    [{ random: 0 }, 'at least 1'],
    [{ timeout: NaN }, 'above 0'],
    [{ seed: 1 }, 'random'],
    [{ defines: new Map([['N', 1]]) }, 'macro names'],
    [{ constructor: 1 }, "no option 'constructor'"],
    [null, 'must be an object'],
  ])('includes the options %j', async (options, message) => {
    await expect(check(passing(), options)).rejects.toThrow(message);
  });

  it.each([
    [undefined, 'the input must be'],
    ['mp.litmus', "give { path: 'mp.litmus' }"],
    [{ path: 'absent.litmus' }, 'no such file'],
    [{ path: '.' }, 'is a folder'],
    [new URL('data:,text'), 'no file: URL'],
  ])('includes the input %j', async (input, message) => {
    await expect(check(input)).rejects.toThrow(message);
  });
});

it('samples the same runs from the same seed', async () => {
  const report = await sample({ path: 'SB' }, { runs: 200, seed: 5 });
  expect(report).toMatchObject({ complete: false, executions: 200, random: { runs: 200, seed: 5 } });
  expect(states(report)).toContain('0,0');
  expect(await sample({ path: 'SB' }, { runs: 200, seed: 5 })).toEqual(report);
});

it('formats a report, and a copy of one without the source lines', async () => {
  const report = await check(passing('relaxed'));
  expect(formatReport(report)).toMatch(/error\[data-race\][^]*\*x = 1;/);
  expect(formatReport({ ...report })).toContain('error[data-race]');
});
