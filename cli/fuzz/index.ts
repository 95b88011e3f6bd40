import { InputError } from '../../core/lang/source.js';
import { didYouMean } from '../../core/lang/spelling.js';
import { ExitStatus } from '../exit-status.js';
import { runInterruptibly } from '../interrupt.js';
import { standardError, standardOutput } from '../output.js';
import { counted, grouped } from '../printable.js';
import { Campaign, type Counterexample } from './campaign.js';
import { agreementOf } from './compare.js';
import type { Law } from './law.js';
import { LAWS } from './laws.js';
import { USUAL_COUNT, USUAL_COUNT_TO_COMPARE, type FuzzFlags } from './options.js';
import { SETTINGS, type Setting } from './trial.js';

const BETWEEN_PROGRESS_LINES_MS = 10_000;

/** `fenceline fuzz`. */
export function runFuzz(flags: FuzzFlags): ExitStatus {
  const laws = lawsOf(flags);
  if (flags.laws) {
    standardOutput.write(laws.map(({ name, statement }) => `${name}\n${wrapped(statement)}\n`).join('\n'));
    return ExitStatus.ok;
  }
  const campaign = new Campaign(laws, settingsOf(flags), flags.seed ?? 1);
  const hasEnded = runInterruptibly(() => run(campaign, flags));
  if (campaign.counterexample) {
    standardOutput.write(printCounterexample(campaign.counterexample, flags));
    return ExitStatus.failed;
  }
  const isUntried = [...campaign.scores.values()].every(({ held }) => held === 0);
  const found = flags.compare ? 'no difference found' : 'no law broken';
  const verdict = isUntried ? 'none met the conditions of a law, so nothing was checked' : found;
  standardOutput.write(
    `${printScores(campaign)}\n${hasEnded ? '' : 'Interrupted in the last of '}${counted(campaign.tests, 'test')} with seed ${flags.seed ?? 1}: ${verdict}.\n`,
  );
  return hasEnded && !isUntried ? ExitStatus.ok : ExitStatus.cutShort;
}

function lawsOf({ law: names, compare, model, causality }: FuzzFlags): readonly Law[] {
  if (compare && (names || model)) throw new InputError('--compare goes with neither --law nor --model');
  if (compare) return [agreementOf(compare, causality)];
  const known = LAWS.map(({ name }) => name);
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      `'${unknown}' is no law; the laws are ${known.join(', ')}${didYouMean(unknown, known)}`,
    );
  return LAWS.filter(({ name }) => names?.includes(name) ?? true);
}

function settingsOf({ model, causality }: FuzzFlags): Setting[] {
  const settings = SETTINGS.filter(
    (it) => it.model === (model ?? it.model) && it.causality === (causality ?? it.causality),
  );
  if (settings.length === 0) throw new InputError(`${model} has only strict causality`);
  return settings;
}

function run(campaign: Campaign, { count, time = Infinity, compare }: FuzzFlags): void {
  const most = count ?? (time < Infinity ? Infinity : compare ? USUAL_COUNT_TO_COMPARE : USUAL_COUNT);
  const start = Date.now();
  for (let lastLine = start; campaign.advance() && campaign.tests < most;) {
    const now = Date.now();
    if (now - start >= time * 1000) return;
    if (now - lastLine < BETWEEN_PROGRESS_LINES_MS) continue;
    standardError.write(`${Math.floor((now - start) / 1000)} s, ${counted(campaign.tests, 'test')}\n`);
    lastLine = now;
  }
}

function wrapped(text: string): string {
  return text.replace(/(.{1,96})(?: |$)/g, '  $1\n').trimEnd();
}

function printScores({ scores }: Campaign): string {
  const width = Math.max(...[...scores.keys()].map(({ name }) => name.length));
  return [...scores]
    .map(([{ name }, { held, tooLarge }]) => {
      const left = tooLarge > 0 ? `, and ${grouped(tooLarge)} took too long to tell` : '';
      return `${name.padEnd(width)}  held on ${counted(held, 'test')}${left}\n`;
    })
    .join('');
}

/** A litmus file, with the rest as comments after it, so that its line numbers stay right. */
function printCounterexample({ law, seed, trial, faults }: Counterexample, flags: FuzzFlags): string {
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
