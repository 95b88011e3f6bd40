/** What `fuzz` prints. */
import { counted, grouped } from '../printable.js';
import type { Campaign, Counterexample } from './campaign.js';
import type { Law } from './law.js';
import type { FuzzFlags } from './options.js';

export function printLaws(laws: readonly Law[]): string {
  return laws.map(({ name, statement }) => `${name}\n${wrapped(statement)}\n`).join('\n');
}

function wrapped(text: string): string {
  return text.replace(/(.{1,96})(?: |$)/g, '  $1\n').trimEnd();
}

export function printScores({ scores }: Campaign): string {
  const width = Math.max(...[...scores.keys()].map(({ name }) => name.length));
  return [...scores]
    .map(([{ name }, { held, tooLarge }]) => {
      const left = tooLarge > 0 ? `, and ${grouped(tooLarge)} were too large to tell` : '';
      return `${name.padEnd(width)}  held on ${counted(held, 'test')}${left}\n`;
    })
    .join('');
}

/** A litmus file, with the rest as comments after it, so that its line numbers stay right. */
export function printCounterexample({ law, seed, trial, faults }: Counterexample, flags: FuzzFlags): string {
  const { model, causality } = trial.setting;
  const again = [
    flags.compare ? `--compare ${flags.compare.join(' ')}` : `--law ${law.name}`,
    ...(['model', 'causality'] as const).flatMap((name) => (flags[name] ? `--${name} ${flags[name]}` : [])),
    `--seed ${seed} --count 1`,
  ];
  const heading = flags.compare
    ? ['The two differ on this test.']
    : [
        `This test breaks the law '${law.name}' under --model ${model} --causality ${causality}:`,
        wrapped(law.statement),
      ];
  const remarks = [...heading, ...faults, `To see it again: fenceline fuzz ${again.join(' ')}`];
  return `${trial.source}\n${remarks.join('\n').replace(/^/gm, '// ')}\n`;
}
