import { InputError } from '../../core/lang/source.js';
import { didYouMean } from '../../core/lang/spelling.js';
import { ExitStatus } from '../exit-status.js';
import { runInterruptibly } from '../interrupt.js';
import { standardError, standardOutput } from '../output.js';
import { counted } from '../printable.js';
import { Campaign } from './campaign.js';
import { agreementOf } from './compare.js';
import type { Law } from './law.js';
import { LAWS } from './laws.js';
import { USUAL_COUNT, USUAL_COUNT_TO_COMPARE, type FuzzFlags } from './options.js';
import { printCounterexample, printLaws, printScores } from './text.js';
import { SETTINGS, type Setting } from './trial.js';

const BETWEEN_PROGRESS_LINES_MS = 10_000;

/** `fenceline fuzz`. */
export function runFuzz(flags: FuzzFlags): ExitStatus {
  const laws = lawsOf(flags);
  if (flags.laws) {
    standardOutput.write(printLaws(laws));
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
