import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

/** The command as `npm run build` last made it. */
export const COMMAND = resolve(process.env.FENCELINE_OUTFILE ?? 'dist/fenceline.cjs');

/** A folder with these files, which lasts as long as the test. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), 'fenceline-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function run(args, cwd = folderWith({}), { input = '', heapMegabytes = 1024, nodeFlags = [] } = {}) {
  const node = `--max-old-space-size=${heapMegabytes}`;
  const { status, stdout, stderr } = spawnSync(process.execPath, [node, ...nodeFlags, COMMAND, ...args], {
    cwd,
    input,
    maxBuffer: 2 ** 28,
    encoding: 'utf8',
    timeout: 110_000,
  });
  return { status, stdout, stderr };
}

export function checkAsJson(args, cwd, options = {}) {
  const { stdout, ...rest } = run(['check', '--format', 'json', ...args], cwd, options);
  return {
    ...rest,
    reports: stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  };
}

export function start(args, cwd = folderWith({})) {
  const child = spawn(process.execPath, [COMMAND, ...args], { cwd });
  onTestFinished(() => child.kill('SIGKILL'));
  const heard = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (data) => (heard[name] += data));
  const ended = new Promise((done) => child.on('close', (status) => done({ status, ...heard })));
  return { child, ended };
}
