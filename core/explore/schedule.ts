import { Execution } from '../machine/execution.js';
import type { Program } from '../machine/program.js';
import type { Thread } from '../machine/thread.js';

/** Among more threads than this, a look at each one for each step would cost more than it saves. */
export const FEW_THREADS = 64;

export interface StartOptions {
  /** Cycles are checked on a recorded graph. */
  readonly mayGuess: boolean;
  readonly wakesSpinners: boolean;
}

/** A new execution, run as far as it goes without a choice. */
export function begin(program: Program, { mayGuess, wakesSpinners }: StartOptions): Execution {
  const { settings, rules } = program.machine;
  const isRecorded = mayGuess || settings.isLitmus || rules.model === 'sc' || rules.tracksSeqCstAcrossRegions;
  const execution = new Execution(program.machine, { isRecorded, wakesSpinners });
  program.start(execution);
  execution.settle();
  return execution;
}

/** Any order gives the same executions. Stores go first, since a read that comes too early must be run again. */
export function nextThread({ requesting }: Execution, last: Thread | undefined): Thread | undefined {
  const staying = last?.request ? last : undefined;
  if (staying?.request?.kind === 'store') return staying;
  if (requesting.length > FEW_THREADS) return staying ?? requesting[requesting.length - 1];
  let oldest: Thread | undefined;
  for (const thread of requesting) {
    if (thread.request?.kind === 'store') return thread;
    if (oldest === undefined || thread.timeline.slot < oldest.timeline.slot) oldest = thread;
  }
  return staying ?? oldest;
}
