import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkAsJson, folderWith } from './command.js';
import { program } from './inputs.js';

test('an argument of the program may look like an option of ours', () => {
  const folder = folderWith({ 'a.c': program('printf("%s %s", argv[1], argv[2]);') });
  expect(checkAsJson(['a.c', '--arg', '-V', '--arg', '--version'], folder).reports).toMatchObject([
    { outcomes: [{ stdout: '-V --version' }] },
  ]);
});

test('a folder is the one that its path reaches, through a link and back', () => {
  const folder = folderWith({
    'real/sub/empty': '',
    'real/t/a.c': program('return 1;'),
    't/a.c': program(''),
  });
  symlinkSync('real/sub', join(folder, 'link'));
  expect(checkAsJson(['link/../t'], folder).reports).toMatchObject([{ outcomes: [{ exit: 1 }] }]);
});

test.runIf(process.platform === 'linux')('a folder whose name is not UTF-8 is not passed over', () => {
  const folder = folderWith({ 'a.c': program('') });
  mkdirSync(Buffer.concat([Buffer.from(`${folder}/`), Buffer.from([0xb2, 0xe2])]));
  expect(checkAsJson(['.'], folder)).toMatchObject({
    status: 2,
    reports: [{ complete: true }, { error: { message: expect.stringContaining('not in UTF-8') } }],
  });
});
