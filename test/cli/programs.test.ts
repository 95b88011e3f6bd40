import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkAsJson, folderWith } from './command.js';
import { launcher, program } from './inputs.js';

const outputsOf = ({ reports }) => reports.map(({ error, outcomes }) => error?.message ?? outcomes[0].stdout);

it('hands a program its macros, headers, sources, arguments, input and devices', () => {
  const body = `cl_platform_id platform;
  cl_device_id devices[3];
  cl_uint count;
  cl_device_svm_capabilities svm;
  clGetPlatformIDs(1, &platform, 0);
  clGetDeviceIDs(platform, CL_DEVICE_TYPE_GPU, 3, devices, &count);
  clGetDeviceInfo(devices[0], CL_DEVICE_SVM_CAPABILITIES, sizeof svm, &svm, 0);
  printf("%d %s %s %c %u %d", twice(N), argv[1], argv[2], getchar(), count, (int)svm);`;
  const folder = folderWith({
    'main.c': program(body, '#include <CL/cl.h>\n#include <twice.h>'),
    'include/twice.h': 'int twice(int);',
    'twice.c': 'int twice(int n) { return 2 * n; }',
    'input.txt': 'q',
  });
  const flags = '-DN=4 -Iinclude --link twice.c --arg a --arg -b --stdin input.txt --devices 2 --svm coarse';
  expect(outputsOf(checkAsJson(['main.c', ...flags.split(' ')], folder))).toEqual(['8 a -b q 2 1']);
});

describe('a program', () => {
  const reading = (path) => program(`FILE *file = fopen("${path}", "r"); putchar(file ? getc(file) : '-');`);
  const refused = expect.stringContaining('outside the folders');

  it('reads only under the working directory, its own folder and those of -I', () => {
    const expected = {
      'here.txt': 'h',
      'beside.txt': 'b',
      '../data/given.txt': 'g',
      'absent.txt': '-',
      'inner-link': 'h',
      '../private/secret.txt': refused,
      '../work-notes/secret.txt': refused,
      'file-link': refused,
      'folder-link/secret.txt': refused,
    };
    const programs = Object.keys(expected).map((path, at) => [`source/${at}.c`, reading(path)]);
    const folder = folderWith({
      ...Object.fromEntries(programs),
      'source/x.c': program('', '#include "../private/secret.txt"'),
      'source/beside.txt': 'b',
      'work/here.txt': 'h',
      'data/given.txt': 'g',
      'private/secret.txt': 's',
      'work-notes/secret.txt': 's',
    });
    symlinkSync('here.txt', join(folder, 'work/inner-link'));
    symlinkSync('../private/secret.txt', join(folder, 'work/file-link'));
    symlinkSync('../private', join(folder, 'work/folder-link'));
    const result = checkAsJson(['../source', '-I', '../data', '--jobs', '1'], join(folder, 'work'));
    expect(outputsOf(result)).toEqual([...Object.values(expected), refused]);
  });

  const clean = {
    'main.c': `// note\n#include "value.h"\n${launcher('VALUE')}`,
    'value.h': '// note\n#define VALUE \\\n  1\n',
    'k.cl': '// note\nkernel void k(global int *a) {\n  *a = 42;\n}\n',
  };
  const withNote = (bytes) => (text) => Buffer.from(text.replace('note', bytes), 'latin1');
  const savings = {
    'a clean é': (text) => text,
    'byte-order mark': (text) => `\ufeff${text}`,
    'utf-16le': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'utf-16be': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    cr: (text) => text.replaceAll('\n', '\r'),
    'no last newline': (text) => text.trimEnd(),
    gbk: withNote('\xd6\xd0\xce\xc4\xd5\x5c'),
    'shift-jis': withNote('\x82\xa0\x95\x5c'),
    'latin-1': withNote('caf\xe9'),
    pasted: (text) => text.replaceAll('  ', '\u3000').replaceAll(' ', '\u00a0'),
  };

  it('gives one result however it, its header and its kernel were saved', () => {
    const files = Object.entries(savings).flatMap(([name, save]) =>
      Object.entries(clean).map(([file, text]) => [
        `${name}/${file.replace('main.c', 'MAIN.C')}`,
        save(text),
      ]),
    );
    const result = checkAsJson(['.', '--jobs', '1'], folderWith(Object.fromEntries(files)));
    expect(outputsOf(result)).toEqual(Array(10).fill('42'));
  });
});
