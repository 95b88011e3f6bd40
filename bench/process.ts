import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const INPUTS = fileURLToPath(new URL('inputs', import.meta.url));
export const FENCELINE = fileURLToPath(new URL('../dist/fenceline.cjs', import.meta.url));

export type CommandLine = readonly [string, ...string[]];

export interface Run {
  readonly seconds: number;
  readonly stdout: string;
  readonly stderr: string;
  /** Null when it could not start or was killed. */
  readonly status: number | null;
}

/** Runs a whole process among the inputs, and times it by the wall clock. */
export function run([command, ...args]: CommandLine): Run {
  const start = performance.now();
  const { stdout, stderr, status } = spawnSync(command, args, {
    cwd: INPUTS,
    // Where this is set, Node reads certificates at each start, though a check makes no connection.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  return { seconds: (performance.now() - start) / 1000, stdout: stdout ?? '', stderr: stderr ?? '', status };
}

export function fenceline(...args: string[]): CommandLine {
  return [process.execPath, FENCELINE, 'check', '--jobs', '1', ...args];
}

/** The median time of each command. They take turns, so that a drift in the machine's speed hits all alike. */
export function medianSeconds(
  commands: readonly CommandLine[],
  rounds: number,
  first: readonly Run[] = [],
): number[] {
  const samples = commands.map((_, i) => (first[i] ? [first[i].seconds] : []));
  while (samples[0].length < rounds) commands.forEach((command, i) => samples[i].push(run(command).seconds));
  return samples.map((times) => times.sort((a, b) => a - b)[Math.floor(rounds / 2)]);
}

/** The peak resident memory of one of our commands. */
export function peakMegabytes([node, ...args]: CommandLine): number {
  const report = `process.on('exit', () => console.error(process.resourceUsage().maxRSS));`;
  const { stderr } = run([node, '-e', `${report} require(process.argv[1])`, ...args]);
  return Number(stderr.trim().split('\n').at(-1)) / 1024;
}
