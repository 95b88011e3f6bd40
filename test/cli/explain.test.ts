import { expect, test } from 'vitest';
import { messagePassing, reader } from '../core/explain/checking.js';
import { checkAsJson, folderWith, run } from './command.js';

test('an allowed outcome has its steps, source lines and the writes read', () => {
  const { status, stdout } = run(['explain', 'MP']);
  expect(status).toBe(0);
  expect(stdout).toContain('Allowed: 1:r0=1 /\\ 1:r1=0');
  expect(stdout).toMatch(/3 +P1 +R flag = 1 .*reads step 2\n +line 13: int r0 = atomic_load_explicit/);
  expect(stdout).toMatch(/4 +P1 +R data = 0 .*reads the initial value/);
});

test('a forbidden outcome has its rule and cycle, and may name what the condition does not', () => {
  const { status, stdout } = run(['explain', 'SB-seq-cst', '--outcome', '0:r0=0 /\\ 1:r0=0 /\\ x=1']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Forbidden[^]*Rule scoped-sc[^]*\n +po .*\n +rb .*\n +po .*\n +rb /);
});

test('an incomplete search forbids nothing', () => {
  const { status, stdout } = run(['explain', 'SB-seq-cst', '--random', '5', '--format', 'json']);
  expect(status).toBe(3);
  expect(JSON.parse(stdout)).toMatchObject({ version: 1, question: { verdict: 'unknown' }, witnesses: [] });
});

test('a bad outcome is a located error', () => {
  const { status, stderr } = run(['explain', 'MP', '--outcome', '1:r0=1 /\\ 1:zz=0']);
  expect([status, stderr.split('\n')[0]]).toEqual([2, "--outcome:1:11: error: P1 has no variable 'zz'"]);
});

test("a program's race is explained, and its token replays from a file until the source changes", () => {
  const { text } = messagePassing(JSON.stringify(reader('atomic_load(flag)')));
  const files = { 'main.c': text, 'edited.c': `${text}\n` };
  const [{ findings }] = checkAsJson(['main.c'], folderWith(files)).reports;
  const folder = folderWith({ ...files, token: `${findings[0].replay.replace('.', '.\r\n')}\r\n` });
  expect(run(['explain', 'main.c'], folder).stdout).toMatch(
    /<- races[^]*<- races[^]*The missing edge: step \d+ does not/,
  );
  const replayed = run(['replay', 'main.c', '@token', '--format', 'json'], folder);
  expect(replayed.status).toBe(1);
  expect(JSON.parse(replayed.stdout).findings[0]).toMatchObject(findings[0]);
  expect(run(['replay', 'edited.c', '@token'], folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/source has changed/),
  });
});

test("a program's outcome is picked by its text or status, and its output cannot steer the terminal", () => {
  const folder = folderWith({ 'a.c': '#include <stdio.h>\nint main(void) { puts("n=1\\x1b[2J"); }' });
  const verdictOn = (outcome) => run(['explain', 'a.c', '--outcome', outcome], folder).stdout;
  expect(verdictOn('exit=0')).toMatch(/Allowed[^]*n=1\\u001b/);
  expect(verdictOn('n=1\\n')).toMatch(/Forbidden[^]*No candidate/);
});
