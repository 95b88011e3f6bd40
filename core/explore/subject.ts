import type { MachineSettings } from '../machine/machine.js';
import type { Program } from '../machine/program.js';
import { hasScopes } from '../model/scopes.js';
import type { Causality } from '../model/vocabulary.js';
import type { SearchOptions } from './options.js';
import type { Report } from './report.js';

/** A program that is ready to run, and what a report calls it. */
export interface Subject {
  readonly program: Program;
  readonly file: string;
  readonly name: string;
  readonly language: Report['language'];
  /** All that decides what the program does. A replay token is good only while they stay the same. */
  readonly texts: readonly string[];
  /** Adds to a report what only the language knows, such as the verdict on a condition. */
  readonly annotate?: (report: Report) => Report;
}

export function causalityFor(options: SearchOptions, language: Subject['language']): Causality {
  // Both other models forbid every cycle by their own rules.
  if (!hasScopes(options.model ?? 'opencl2')) return 'strict';
  return options.causality ?? (language === 'litmus' ? 'thin-air' : 'load-buffering');
}

export function machineSettings(
  options: SearchOptions,
  language: Subject['language'],
  hasLocalEvents = false,
): MachineSettings {
  return {
    model: options.model ?? 'opencl2',
    isLitmus: language === 'litmus',
    hasLocalEvents,
    tracksDependencies: causalityFor(options, language) !== 'strict',
    unroll: options.unroll,
  };
}
