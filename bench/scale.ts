/** How we compare with ourselves: start-up, growth, memory, the default causality level, and two workers. */
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { GENMC_SIZES, writeCases } from './contests.js';
import {
  FENCELINE,
  fenceline,
  medianSeconds,
  peakMegabytes,
  run,
  type CommandLine,
  type Run,
} from './process.js';

export interface Figure {
  readonly name: string;
  /** It may put files in the scratch folder. */
  measure(rounds: number, scratch: string): string;
}

/** Times commands that must end with no worse a status. */
function timed(
  commands: readonly CommandLine[],
  rounds: number,
  worst = 0,
): { seconds: number[]; first: Run[] } {
  const first = commands.map(run);
  const failed = first.findIndex(({ status }) => status === null || status > worst);
  if (failed >= 0) throw new Error(`${commands[failed].join(' ')} gave status ${first[failed].status}`);
  return { seconds: medianSeconds(commands, rounds, first), first };
}

function growth(program: string, ...flags: string[]): Figure {
  return {
    name: `growth of ${program} ${flags.join(' ')}`.trim(),
    measure(rounds) {
      const commands = [16_384, 163_840].map((size) => fenceline(`-DN=${size}`, ...flags, `${program}.c`));
      const [small, large] = timed(commands, rounds).seconds;
      return `${small.toFixed(2)} s at 16,384 and ${large.toFixed(2)} s at ten times that: ${(large / small).toFixed(1)}×, in ${peakMegabytes(commands[1]).toFixed(0)} MB`;
    },
  };
}

function causalityCost(program: string, size: number): Figure {
  return {
    name: `default causality on ${program} ${size}`,
    measure(rounds) {
      const commands = [[], ['--causality', 'strict']].map((flags) =>
        fenceline(...flags, `-DN=${size}`, `${program}.c`),
      );
      const [usual, strict] = timed(commands, rounds).seconds;
      return `${(usual / strict).toFixed(2)}× the time of strict`;
    },
  };
}

/** Two processes that each do the whole work at once show how much a second core can give on this machine. */
function twoWorkers(work: string, argsIn: (scratch: string) => string[], worstStatus = 0): Figure {
  return {
    name: `two workers on ${work}`,
    measure(rounds, scratch) {
      const args = ['--model', 'rc11', '--format', 'json', ...argsIn(scratch)];
      const [one, two] = ['1', '2'].map((jobs): CommandLine => [
        process.execPath,
        FENCELINE,
        'check',
        '--jobs',
        jobs,
        ...args,
      ]);
      const twice: CommandLine = ['sh', '-c', '"$@" > /dev/null & "$@" > /dev/null; wait', 'sh', ...one];
      const { seconds, first } = timed([one, two, twice], rounds, worstStatus);
      if (first[0].stdout !== first[1].stdout) throw new Error('one and two workers gave different reports');
      const [alone, shared, together] = seconds;
      return `${(alone / shared).toFixed(2)}× as fast as the ${alone.toFixed(0)} s of one, with the same bytes; two processes gain ${((2 * alone) / together).toFixed(2)}×`;
    },
  };
}

function folderOfCases(scratch: string): string {
  const folder = mkdtempSync(join(scratch, 'cases-'));
  writeCases(folder);
  return folder;
}

export const FIGURES: readonly Figure[] = [
  {
    name: 'start-up',
    measure(rounds) {
      const [ours, bare] = timed([fenceline('MP'), [process.execPath, '-e', '0']], 10 * rounds + 1).seconds;
      return `${((ours - bare) * 1000).toFixed(0)} ms more than node -e 0`;
    },
  },
  growth('histogram'),
  growth('shared-counter', '--random', '1'),
  {
    name: 'memory on the GenMC programs',
    measure() {
      const peaks = Object.entries(GENMC_SIZES).map(([program, size]) =>
        peakMegabytes(fenceline('--model', 'rc11', `-DN=${size}`, `${program}.c`)),
      );
      return `at most ${Math.max(...peaks).toFixed(0)} MB`;
    },
  },
  causalityCost('tickets', 8),
  causalityCost('leapfrog', 5),
  ...['tickets', 'spin-lock', 'stack'].map((program) =>
    twoWorkers(`${program} 9`, () => ['-DN=9', `${program}.c`]),
  ),
  twoWorkers('leapfrog 7', () => ['-DN=7', 'leapfrog.c']),
  twoWorkers('four files of leapfrog 6', () => ['-DN=6', ...Array<string>(4).fill('leapfrog.c')]),
  // Some of them race.
  twoWorkers('50 times the 396 rc11 tests', (scratch) => Array<string>(50).fill(folderOfCases(scratch)), 1),
];
