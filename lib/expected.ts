/** From the outcomes that a test expects to questions for the engine. */
import { inspect } from 'node:util';
import { outputQuestion, type Question } from '../core/explain/explain.js';
import { parseLitmus } from '../litmus/parse.js';
import { holds, parseProposition } from '../litmus/proposition.js';
import type { ExpectedOutcome } from './claim-types.js';
import { ask, type Asked } from './ask.js';
import type { Job } from './job.js';
import { demand, isRecord, TEXT, validate, wholeNumber } from './validate.js';

export interface AskedAll extends Asked {
  /** One for each expected outcome. */
  readonly questions: readonly Question[];
}

/** A litmus test is checked with these outcomes as its condition, so its states name all that they name. */
export function askAbout(job: Job, expected: readonly ExpectedOutcome[]): AskedAll {
  for (const outcome of expected)
    demand('an expected outcome', outcome, [
      'a string, or an object with some value',
      (it) =>
        typeof it === 'string' || (isRecord(it) && Object.values(it).some((value) => value !== undefined)),
    ]);
  if (job.isProgram)
    return {
      subject: job.load(),
      questions: expected.map((it) =>
        typeof it === 'string' ? job.guard(() => outputQuestion(it)) : resultQuestion(it),
      ),
    };
  const texts = expected.map(propositionOf);
  const { subject } = ask(
    job,
    texts.length === 1 ? texts[0] : texts.map((it) => `(${it})`).join(' \\/ ') || 'false',
  );
  const questions = texts.map((text): Question => {
    const proposition = job.guard(() =>
      parseProposition(text, parseLitmus(job.source, job.settings.defines).defines),
    );
    return { text, matches: (result) => 'state' in result && holds(proposition, result.state) };
  });
  return { subject, questions };
}

function propositionOf(outcome: ExpectedOutcome): string {
  if (typeof outcome === 'string') return outcome;
  return Object.entries(outcome)
    .map(([name, value]) => `${name}=${value}`)
    .join(' /\\ ');
}

/** A forgotten last line end must not make an output pass as forbidden. */
function resultQuestion(wanted: { readonly stdout?: string; readonly exit?: number }): Question {
  validate(wanted, { stdout: TEXT, exit: wholeNumber(0) });
  return {
    text: inspect(wanted),
    matches: (result) =>
      'stdout' in result &&
      result.stdout.trimEnd() === (wanted.stdout ?? result.stdout).trimEnd() &&
      result.exit === (wanted.exit ?? result.exit),
  };
}
