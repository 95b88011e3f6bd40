/** How we compare with ourselves: start-up, growth, memory, the default causality level, and two workers. */
import { GENMC_SIZES } from './contests.js';
import { FENCELINE, fenceline, medianSeconds, peakMegabytes, run, type CommandLine } from './process.js';

export interface Figure {
  readonly name: string;
  measure(rounds: number): string;
}

/** Times commands that must succeed. */
function timed(commands: readonly CommandLine[], rounds: number): { seconds: number[]; areAlike: boolean } {
  const first = commands.map(run);
  const failed = first.findIndex(({ status }) => status !== 0);
  if (failed >= 0) throw new Error(`${commands[failed].join(' ')} gave status ${first[failed].status}`);
  return {
    seconds: medianSeconds(commands, rounds, first),
    areAlike: first.every(({ stdout }) => stdout === first[0].stdout),
  };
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

function twoWorkers(work: string, ...args: string[]): Figure {
  return {
    name: `two workers on ${work}`,
    measure(rounds) {
      const commands = ['1', '2'].map((jobs): CommandLine => [
        process.execPath,
        FENCELINE,
        ...['check', '--jobs', jobs, '--model', 'rc11', '--format', 'json', ...args],
      ]);
      const { seconds, areAlike } = timed(commands, rounds);
      if (!areAlike) throw new Error('one and two workers gave different reports');
      return `${(seconds[0] / seconds[1]).toFixed(2)}× as fast as the ${seconds[0].toFixed(0)} s of one, with the same bytes`;
    },
  };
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
  twoWorkers('tickets 9', '-DN=9', 'tickets.c'),
  twoWorkers('spin-lock 9', '-DN=9', 'spin-lock.c'),
  twoWorkers('four files of leapfrog 6', '-DN=6', ...Array<string>(4).fill('leapfrog.c')),
];
