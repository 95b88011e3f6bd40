import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { CACHE_ENDING, CODE_ENDING } from '../../cli/loader-files.js';
import { COMMAND } from './command.js';

const folder = mkdtempSync(join(tmpdir(), 'fenceline-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** What a run prints, and by each part that it loads, whether V8 took its cache. */
function run(command, ...args) {
  const watch = `const { scripts } = require(process.argv[1]);
    process.on('exit', () =>
      console.error(JSON.stringify([...scripts].map(([part, script]) => [part, script.cachedDataRejected === false]))));`;
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--input-type=commonjs', '-e', watch, command, ...args],
    { encoding: 'utf8' },
  );
  return { stdout, parts: Object.fromEntries(JSON.parse(stderr)) };
}

it('loads only the parts that a litmus test or a program needs, from the cache', () => {
  expect(run(COMMAND, 'check', 'MP').parts).toEqual({ main: true });
  expect(run(COMMAND, 'check', 'MP-spin').parts).toEqual({ main: true, 'front end': true });
  expect(run(COMMAND, 'check', '--jobs', '1', 'examples/shared-counter.c').parts).toEqual({
    main: true,
    'front end': true,
    programs: true,
  });
});

it('does without a cache that is missing, damaged or of another build', () => {
  const copy = join(folder, 'fenceline.cjs');
  for (const ending of ['', CODE_ENDING]) copyFileSync(COMMAND + ending, copy + ending);
  const cache = readFileSync(COMMAND + CACHE_ENDING, 'latin1');
  const { stdout } = run(COMMAND, 'check', 'MP');
  expect(stdout).toContain('1:r0');
  for (const text of [undefined, '', cache.slice(0, 5000), cache.replace(/"stamp":"./, '"stamp":"x')]) {
    if (text !== undefined) writeFileSync(copy + CACHE_ENDING, text, 'latin1');
    expect(run(copy, 'check', 'MP')).toEqual({ stdout, parts: { main: false } });
  }
});
