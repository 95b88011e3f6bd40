import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { entryNamed } from '../../../core/runtime/api/index.js';
import { openClHeaders } from '../../../core/runtime/index.js';
import { findRule } from '../../../specs/catalogue/index.js';
import { reportFor } from './programs.js';

const header = openClHeaders.get('CL/cl.h')!;
const constants = [...header.matchAll(/^#define (CL_\w+) /gm)].map(([, name]) => name);
const root = join(import.meta.dirname, '../../../core/runtime');
const source = readdirSync(root, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts') && !name.includes('.generated.'))
  .map((name) => readFileSync(join(root, name), 'utf8'))
  .join('\n');

test('each call that the header declares is simulated, or refused by name', () => {
  const calls = [...header.matchAll(/\b(cl[A-Z]\w+)\(/g)].map(([, name]) => name);
  expect(calls).toContain('clFinish');
  expect(calls.filter((name) => !entryNamed(name))).toEqual([]);
  expect(entryNamed('constructor')).toBeUndefined();
});

test('each constant that the runtime names is in the header', () => {
  const named = [...source.matchAll(/'(CL_\w+)'|^\s+(CL_\w+):/gm)].map((match) => match[1] ?? match[2]);
  expect(named).toContain('CL_DEVICE_NAME');
  expect(named.filter((name) => !constants.includes(name))).toEqual([]);
});

test('each rule that an error code names is in the catalogue', () => {
  const named = [...source.matchAll(/reject\(\s*'CL_\w+',[^;]*?,\s*'([a-z-]+)',?\s*\)/g)].map(([, id]) => id);
  expect(named).toContain('buf-size');
  expect(named.filter((id) => !findRule(id))).toEqual([]);
});

test.each([...openClHeaders.keys()])('%s compiles alone', (name) => {
  expect(reportFor(`#include <${name}>\nint main(void) { return CL_VERSION_1_0 - 1; }`).findings).toEqual([]);
});

test("the constants and layouts equal those of Khronos's headers", ({ skip }) => {
  if (!existsSync('/usr/include/CL/cl.h') || !existsSync('/usr/bin/gcc'))
    skip('gcc or the OpenCL headers are missing');
  const names = new Set(header.match(/\bcl_\w+/g));
  names.delete('cl_platform');
  const vectors = ['char', 'ushort', 'int', 'ulong', 'float', 'double'].flatMap((it) =>
    [2, 3, 4, 8, 16].map((n) => `cl_${it}${n}`),
  );
  const limits = [
    ...openClHeaders.get('CL/cl_platform.h')!.matchAll(/^#define (CL_\w*(?:MAX|MIN|M_|EPS|DIG)\w*) /gm),
  ];
  const text = `#define CL_TARGET_OPENCL_VERSION 300
#include <CL/cl.h>
#include <stdio.h>
int main(void) {
${constants.map((name) => `printf("${name} %ld\\n", (long)${name});`).join('\n')}
${limits.map(([, name]) => `printf("${name} %.15g %zu\\n", (double)${name}, sizeof(${name}));`).join('\n')}
${[...names, ...vectors].map((name) => `printf("${name} %zu\\n", sizeof(${name}));`).join('\n')}
${vectors.map((name) => `printf("${name} %zu\\n", offsetof(struct { char c; ${name} v; }, v));`).join('\n')}
}`;
  const folder = mkdtempSync(join(tmpdir(), 'fenceline-'));
  try {
    execFileSync('gcc', ['-w', '-xc', '-', '-o', join(folder, 'show')], { input: text });
    expect(reportFor(text).outcomes[0].stdout).toBe(execFileSync(join(folder, 'show'), { encoding: 'utf8' }));
  } finally {
    rmSync(folder, { recursive: true });
  }
});
