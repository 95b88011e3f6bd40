/** `npm run bench -- [--rounds N] [WORD...]` measures all, or what has one of the words in its name or peer's. */
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CONTESTS, type Contest } from './contests.js';
import { GENMC, HERD7, NODE, OCLGRIND } from './peers.js';
import { medianSeconds, run } from './process.js';
import { FIGURES } from './scale.js';

const { values, positionals: words } = parseArgs({
  options: { rounds: { type: 'string', default: '3' } },
  allowPositionals: true,
});
const rounds = Number(values.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds takes a whole number above 0');
const isWanted = (name: string): boolean => words.length === 0 || words.some((word) => name.includes(word));

/** How many times as fast we are. Undefined when the verdicts differ. */
function hold(contest: Contest, scratch: string): number | undefined {
  const commands = contest.commands(scratch);
  const first = commands.map(run);
  const [ours, theirs] = contest.verdicts(first[0], first[1]).map((verdict) => verdict.split('\n'));
  const at = ours.length === theirs.length ? ours.findIndex((line, i) => line !== theirs[i]) : 0;
  if (at >= 0) {
    console.log(
      `${contest.name}: the verdicts differ.\n  ours: ${ours[at]}\n  ${contest.peer.name}: ${theirs[at]}\n${first[1].stderr}`,
    );
    process.exitCode = 1;
    return undefined;
  }
  const [own, peer] = medianSeconds(commands, rounds, first);
  console.log(
    `${contest.name.padEnd(16)} ${own.toFixed(2).padStart(6)} s  ${contest.peer.name.padEnd(8)} ${peer.toFixed(2).padStart(6)} s  ${(peer / own).toFixed(1).padStart(6)}×`,
  );
  return peer / own;
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores; the median of ${rounds}`);
for (const { name, command, version } of [NODE, GENMC, HERD7, OCLGRIND])
  console.log(
    version ? `${name} ${version}` : `${name} is missing (no ${command}), so its rows are left out`,
  );

const scratch = mkdtempSync(join(tmpdir(), 'fenceline-bench-'));
try {
  const held = CONTESTS.filter(({ name, peer }) => peer.version && isWanted(`${name} ${peer.name}`));
  const ratios = held.map((contest) => hold(contest, scratch));
  const overGenmc = ratios.filter(
    (ratio, i): ratio is number => ratio !== undefined && held[i].peer === GENMC,
  );
  const mean = overGenmc.reduce((product, ratio) => product * ratio, 1) ** (1 / overGenmc.length);
  if (overGenmc.length > 1)
    console.log(`geometric mean of ${overGenmc.length} against GenMC: ${mean.toFixed(1)}×`);
  for (const { name, measure } of FIGURES)
    if (isWanted(name)) console.log(`${name}: ${measure(rounds, scratch)}`);
} finally {
  rmSync(scratch, { recursive: true });
}
