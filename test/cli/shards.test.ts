import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { COMMAND, folderWith, run } from './command.js';
import { ENDLESS, program, ring, tickets } from './inputs.js';

const FILES = {
  'all/a.litmus': ring(2),
  'all/b.litmus': 'C broken {} P0 () { x }',
  'all/c é.c': tickets(5, 'assert(0);'),
  'ring.litmus': ring(11),
  'late.c': tickets(6, 'got[-1] = 1;'),
  'unsupported.c': tickets(6, 'system("true");'),
  'endless.litmus': ENDLESS,
};

function shardsOf(count, args, folder) {
  const shard = (number) => run(['check', '--shard', `${number}/${count}`, ...args], folder).stdout;
  return Array.from({ length: count }, (_, at) => shard(at + 1));
}

/** In a folder that has none of the sources. */
function merge(shards, ...args) {
  return run(['merge', '.', ...args], folderWith({ ...shards }));
}

it.each([
  [2, ['all']],
  [3, ['ring.litmus', '--format', 'json']],
  [2, ['late.c', '--format', 'sarif', '--without', 'symmetry']],
  [2, ['unsupported.c', '--format', 'junit']],
  [2, ['shared-counter-load-store', '-DN=2', '--format', 'herd']],
  [2, ['LB', '--random', '1100', '--format', 'json']],
])('merges %i shards of %j into the report of one run', (count, args) => {
  const folder = folderWith(FILES);
  expect(merge(shardsOf(count, args, folder).reverse())).toEqual(run(['check', ...args], folder));
});

it('gives each shard a part of one search, and merges into any format', () => {
  const folder = folderWith(FILES);
  const shards = shardsOf(2, ['ring.litmus'], folder);
  const executions = shards.map((text) =>
    JSON.parse(text.split('\n')[1])[1].tallies.reduce((sum, tally) => sum + tally.executions, 0),
  );
  expect(executions[0] + executions[1]).toBe(2048);
  expect(Math.min(...executions)).toBeGreaterThan(680);
  const resaved = shards.map((text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'));
  expect(merge(resaved, '--format', 'json')).toEqual(
    run(['check', '--format', 'json', 'ring.litmus'], folder),
  );
});

it('does not pass a search whose shards ran out of time', () => {
  const shards = shardsOf(
    2,
    ['endless.litmus', '--timeout', '1', '--causality', 'strict'],
    folderWith(FILES),
  );
  expect(merge(shards)).toMatchObject({ status: 3, stdout: expect.stringContaining('stopped after 1 s') });
});

it('refuses shards that are not those of one run', () => {
  const [first, second] = shardsOf(2, ['MP', 'SB'], folderWith({}));
  const other = (...args) => run(['check', '--shard', ...args]).stdout;
  const cases = [
    [[first], 'shard 2/2 is missing'],
    [[first, second, first], 'shard 1/2 is given twice'],
    [[first, other('2/3', 'MP', 'SB')], 'one is of 2 shards and the other of 3'],
    [[first, other('2/2', 'MP', 'SB', '--model', 'sc')], 'differ in --model'],
    [[first, other('2/2', 'MP', 'LB')], 'their inputs differ'],
    [[first, second.slice(0, -20)], 'unfinished or damaged'],
    [[first, second.replace('"count":1', '"count":2')], 'unfinished or damaged'],
    [[first, second.replace('"version":1', '"version":2')], 'version 2 of the shard format'],
    [[first, second.replace(/"release":"/, '$&9')], 'is from fenceline 9'],
    [[first, ''], 'is not a shard'],
  ];
  for (const [shards, message] of cases)
    expect(merge(shards)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(merge([first, second], '--format', 'herd').stderr).toContain('with --format herd too');
});

const opens = (path) => program(`FILE *file = fopen("${path}", "r"); return file && fgetc(file) == '2';`);

it.each([
  ['sub/v.h', ['a.c'], program('return\n#include "sub/v.h"\n;'), '0'],
  ['v.txt', ['a.c'], opens('v.txt'), '1'],
  ['new.txt', ['a.c'], opens('new.txt'), undefined],
  ['v.txt', ['a.c', '--stdin', 'v.txt'], program('putchar(getchar());'), '1'],
  ['v.cl', ['a.c', 'MP'], opens('v.cl'), '1'],
  ['v.c', ['a.c', 'MP', '--link', 'v.c'], program(''), 'int v;'],
])('refuses shards between which %s changed, for %j', (path, args, source, before) => {
  const files = { 'a.c': source, ...(before && { [path]: before }) };
  const [first, second] = shardsOf(2, args, folderWith(files));
  const later = run(['check', '--shard', '2/2', ...args], folderWith({ ...files, [path]: '2' })).stdout;
  expect(merge([first, second]).status).toBe(0);
  expect(merge([first, later])).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(`they differ in the file '${path}'`),
  });
});

it("runs the manual's commands for GNU parallel", (context) => {
  if (!spawnSync('parallel', ['--version'], { encoding: 'utf8' }).stdout?.includes('GNU parallel'))
    context.skip('GNU parallel is not installed');
  const folder = folderWith({ 'tests/a.c': tickets(5), 'tests/b.litmus': ring(8, 'seq_cst') });
  mkdirSync(join(folder, 'bin'));
  const script = `#!/bin/sh\nexec '${process.execPath}' '${COMMAND}' "$@"\n`;
  writeFileSync(join(folder, 'bin/fenceline'), script, { mode: 0o755 });
  const [, commands] = /```sh\n(parallel [^]*?)```/.exec(readFileSync('docs/ci.md', 'utf8'));
  const env = { ...process.env, HOME: folder, PATH: `${join(folder, 'bin')}:${process.env.PATH}` };
  const { status, stdout } = spawnSync('sh', ['-c', commands], { cwd: folder, env, encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: run(['check', 'tests'], folder).stdout });
});
