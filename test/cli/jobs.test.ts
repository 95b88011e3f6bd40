import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { checkAsJson, folderWith, run, start } from './command.js';
import { ENDLESS, program, ring, tickets } from './inputs.js';

const FILES = {
  'all/a.c': tickets(3),
  'all/b.litmus': ring(12),
  'all/c.litmus': 'C broken {} P0 () { x }',
  'all/d.c': tickets(3, 'assert(0);'),
  'late.c': tickets(7, 'got[-1] = 1;'),
  'unsupported.c': tickets(7, 'system("true");'),
  'endless.litmus': ENDLESS,
};

it.each([
  [2, ['all', '--all']],
  [1, ['late.c', '--format', 'json', '--without', 'symmetry']],
  [2, ['unsupported.c']],
  [0, ['LB', '--random', '6000', '--format', 'json']],
])('gives status %i and the same bytes on three threads as on one for %j', (status, args) => {
  const folder = folderWith(FILES);
  const alone = run(['check', '--jobs', '1', ...args], folder);
  expect(alone.status).toBe(status);
  expect(run(['check', '--jobs', '3', ...args], folder)).toEqual(alone);
});

it('gives every worker the standard input', () => {
  const echo = program('putchar(getchar());');
  const folder = folderWith({ 'a.c': echo, 'b.c': echo });
  const { reports } = checkAsJson(['--jobs', '2', '--stdin', '-', '.'], folder, { input: 'xy' });
  expect(reports.map(({ outcomes }) => outcomes[0].stdout)).toEqual(['x', 'x']);
});

it('stops a shared search at its time-out', () => {
  const { status, reports } = checkAsJson(
    ['--jobs', '2', '--timeout', '1.5', 'endless.litmus'],
    folderWith(FILES),
  );
  expect(status).toBe(3);
  expect(reports).toMatchObject([{ complete: false, incomplete: [{ reason: 'timeout' }] }]);
});

it('gives an error for the input whose worker dies, and finishes the others', () => {
  // The heap is watched while a program runs, and not while it is compiled.
  const folder = folderWith({ 'hog.c': program('argc++;'.repeat(300_000)) });
  const args = ['--jobs', '2', 'hog.c', 'hog.c', 'MP', 'SB'];
  const { status, reports } = checkAsJson(args, folder, { heapMegabytes: 40 });
  const error = { message: expect.stringContaining('ran out of memory') };
  expect(status).toBe(2);
  expect(reports).toMatchObject([{ error }, { error }, { complete: true }, { complete: true }]);
});

it('hears what the workers have found on Ctrl-C', async () => {
  const args = ['check', '--jobs', '2', '--format', 'json', 'MP', ...Array(4).fill('endless.litmus')];
  const { child, ended } = start(args, folderWith(FILES));
  await once(child.stdout, 'data');
  await setTimeout(1000);
  child.kill('SIGINT');
  const { status, stdout, stderr } = await ended;
  const unchecked = Number(/^interrupted: (\d) inputs not checked\n$/.exec(stderr)[1]);
  expect(status).toBe(3);
  expect(stdout.match(/"reason":"interrupted"/g) ?? []).toHaveLength(4 - unchecked);
});
