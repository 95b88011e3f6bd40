/** The options of `explain`, `replay` and `fix`. Their code is loaded only when one of them runs. */
import type { Command } from 'commander';
import { type SubjectFlags, addSubjectOptions, oneOf } from '../check-options.js';
import type { ExitStatus } from '../exit-status.js';

export interface ExplainFlags extends SubjectFlags {
  readonly outcome?: string;
  readonly format?: 'text' | 'json';
  readonly all?: boolean;
}

export interface FixFlags extends ExplainFlags {
  readonly write?: boolean;
  readonly weaken?: boolean;
}

const PATH = 'a .litmus test, a .c host program, or a name from "fenceline list"';
const OUTCOME = 'a proposition such as "1:r0=1 /\\ 1:r1=0"; for a program, a text that it prints, or exit=N';

export function addExplainCommands(program: Command, end: (status: ExitStatus) => void): void {
  const add = (name: string, description: string): Command =>
    addSubjectOptions(program.command(name).description(description).argument('<path>', PATH)).option(
      '--format <name>',
      'text, json (default: text)',
      oneOf(['text', 'json']),
    );
  add('explain', 'show how an outcome or a finding comes about, or which rule forbids an outcome')
    .option('--outcome <outcome>', OUTCOME)
    .option('--all', 'show every witness, step and reason')
    .action(async (path: string, flags: ExplainFlags) =>
      end(await (await import('./explain.js')).runExplain(path, flags)),
    );
  add('replay', 'run again the execution that a token names')
    .argument(
      '<token>',
      'the "replay" of an outcome or a finding; @FILE reads it from a file, and - from standard input',
    )
    .option('--all', 'show every step of a long execution')
    .action(async (path: string, token: string, flags: ExplainFlags) =>
      end(await (await import('./replay.js')).runReplay(path, token, flags)),
    );
  add('fix', 'find the cheapest change of orders, scopes and flags that removes the errors')
    .option('--outcome <outcome>', `remove this too: ${OUTCOME}`)
    .option(
      '--weaken',
      'find the weakest orders and narrowest scopes that keep the outcomes and add no finding',
    )
    .option('--write', 'change the files as well as printing the diff')
    .action(async (path: string, flags: FixFlags) =>
      end(await (await import('../fix/fix.js')).runFix(path, flags)),
    );
}
