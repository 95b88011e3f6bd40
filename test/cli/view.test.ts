import { existsSync, linkSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { pipeFiles, reportOf } from '../viz/projects.js';
import { checkAsJson, folderWith, run } from './command.js';

function view(args, folder) {
  const result = run(['view', ...args, '-o', 'page.html'], folder);
  expect(result).toEqual({ status: 0, stdout: 'page.html\n', stderr: '' });
  const page = readFileSync(join(folder, 'page.html'), 'utf8');
  return { page, project: JSON.parse(/<script id="project"[^>]*>(.*?)<\/script>/.exec(page)[1]) };
}

test('the page holds the files that the program reads and no others, and gives the report of check', () => {
  const files = Object.entries(pipeFiles).map(([name, text]) => [`src/${name}`, text]);
  const folder = folderWith({ ...Object.fromEntries(files), 'src/private.h': 'unread' });
  const { project } = view(['src/pipe.c'], folder);
  expect(project.sources.map(({ name }) => name)).toEqual(['src/pipe.c', 'src/launch.h', 'src/pipe.cl']);
  expect(reportOf(project)).toEqual(checkAsJson(['src/pipe.c'], folder).reports[0]);
});

test('it carries definitions, arguments, linked files, the input and binary data', () => {
  const folder = folderWith({
    'main.c': `#include <stdio.h>
      int twice(int);
      int main(int count, char **args) { printf("%d %d %d", twice(N), getchar(), fgetc(fopen(args[1], "rb"))); }`,
    'twice.c': 'int twice(int n) { return 2 * n; }',
    input: Buffer.from([200]),
    'data.bin': Buffer.from([255]),
  });
  const { project } = view(
    ['main.c', '-DN=4', '--link', 'twice.c', '--stdin', 'input', '--arg', 'data.bin'],
    folder,
  );
  expect(reportOf(project).outcomes.map(({ stdout }) => stdout)).toEqual(['8 200 255']);
});

test('its policy allows no source but the page itself', () => {
  const [, policy] = /Content-Security-Policy" content="(.*?)"/.exec(view([], folderWith({})).page);
  expect(policy).toMatch(/^default-src 'none'; /);
  const sources = policy.split('; ').flatMap((directive) => directive.split(' ').slice(1));
  expect(sources.filter((source) => !/^('none'|'unsafe-\w+'|'sha256-.*'|blob:|data:)$/.test(source))).toEqual(
    [],
  );
});

test('bad input gets a located error and no page', () => {
  const folder = folderWith({ 'bad.c': 'int main(void) { return 1 +; }' });
  const { status, stderr } = run(['view', 'bad.c', '-o', 'page.html'], folder);
  expect([status, existsSync(join(folder, 'page.html'))]).toEqual([2, false]);
  expect(stderr).toMatch(/^bad.c:1:\d+: error: /);
  expect(run(['view', 'MP', '-o', 'none/page.html'], folder).stderr).toMatch(/its folder does not exist/);
});

test('it does not write over a source', () => {
  const folder = folderWith({ 'a.litmus': 'mine' });
  expect(run(['view', '-o', 'a.litmus'], folder).status).toBe(2);
  expect(readFileSync(join(folder, 'a.litmus'), 'utf8')).toBe('mine');
});

test('a hard link to an input is not overwritten', () => {
  const folder = folderWith({ 'main.c': 'int main(void) {}' });
  linkSync(join(folder, 'main.c'), join(folder, 'page.html'));
  expect(run(['view', 'main.c', '-o', 'page.html'], folder).stderr).toContain('which is an input');
});

test('with no temporary folder, it asks for -o', () => {
  const folder = folderWith({});
  vi.stubEnv('TMPDIR', join(folder, 'missing'));
  onTestFinished(() => vi.unstubAllEnvs());
  expect(run(['view', 'MP'], folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('name a file with -o'),
  });
});
