import { type Command, InvalidArgumentError } from 'commander';
import type { SearchOptions } from '../core/explore/options.js';
import { didYouMean } from '../core/lang/spelling.js';
import { CAUSALITY_LEVELS, MODEL_NAMES } from '../core/model/vocabulary.js';
import { FORMAT_NAMES, type FormatName } from './formats/index.js';

const SVM_LEVELS = ['coarse', 'fine', 'atomics', 'system'] as const;

export interface CheckFlags extends SearchOptions {
  readonly format?: FormatName;
  readonly all?: boolean;
  readonly define?: ReadonlyMap<string, string>;
  readonly include?: readonly string[];
  readonly link?: readonly string[];
  readonly arg?: readonly string[];
  readonly stdin?: string;
  readonly svm?: (typeof SVM_LEVELS)[number];
  readonly devices?: number;
}

export function addCheckOptions(command: Command): void {
  const choices = (names: readonly string[]): string => names.join(', ');
  command
    .optionsGroup('The search:')
    .option('--model <name>', `${choices(MODEL_NAMES)} (default: opencl2)`, oneOf(MODEL_NAMES))
    .option('--causality <level>', choices(CAUSALITY_LEVELS), oneOf(CAUSALITY_LEVELS))
    .option('--random <runs>', 'make this many random runs in place of the exhaustive search', wholeNumber(1))
    .option('--seed <number>', 'the seed of the random runs (default: 1)', wholeNumber(0))
    .option('--timeout <seconds>', 'the time for each input', seconds)
    .option('--unroll <turns>', 'the most turns of a loop, idle turns of a spin aside', wholeNumber(1))
    .option('--jobs <count>', 'the most workers to use; this version uses one', wholeNumber(1))
    .option('-D, --define <name=value>', 'define a macro, as for a C compiler', definition)
    .optionsGroup('The report:')
    .option('--format <name>', `${choices(FORMAT_NAMES)} (default: text)`, oneOf(FORMAT_NAMES))
    .option('--all', 'do not shorten long tables and outputs')
    .optionsGroup('Host programs:')
    .option('-I, --include <folder>', 'search this folder for headers', collect)
    .option('--link <file>', 'a further source file of the program', collect)
    .option('--arg <text>', 'an argument of the program', collect)
    .option('--stdin <file>', 'the standard input of the program')
    .option(
      '--svm <level>',
      `what the devices offer: ${choices(SVM_LEVELS)} (default: system)`,
      oneOf(SVM_LEVELS),
    )
    .option('--devices <count>', 'the number of GPUs (default: 1)', wholeNumber(1, 64));
}

function oneOf(names: readonly string[]): (text: string) => string {
  return (text) => {
    const name = text.toLowerCase();
    if (names.includes(name)) return name;
    throw new InvalidArgumentError(`The choices are ${names.join(', ')}${didYouMean(text, names) || '.'}`);
  };
}

function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const number = text.trim() === '' ? NaN : Number(text);
    if (Number.isInteger(number) && number >= least && number <= most) return number;
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

function seconds(text: string): number {
  const number = Number(text);
  if (Number.isFinite(number) && number > 0) return number;
  throw new InvalidArgumentError('It must be a number of seconds above 0.');
}

function definition(text: string, earlier = new Map<string, string>()): Map<string, string> {
  const match = /^([A-Za-z_]\w*(?:\([^)]*\))?)(?:=(.*))?$/.exec(text);
  if (!match) throw new InvalidArgumentError('It must be NAME or NAME=VALUE.');
  return earlier.set(match[1], match[2] ?? '1');
}

function collect(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}
