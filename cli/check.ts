import { startCheck } from '../core/explore/check.js';
import { REDUCTIONS, type RunningCheck } from '../core/explore/options.js';
import type { Report } from '../core/explore/report.js';
import { InputError } from '../core/lang/source.js';
import type { CheckFlags } from './check-options.js';
import { ExitStatus, overallStatus, statusOf } from './exit-status.js';
import { asInputError } from './failure.js';
import { type Format, loadFormat } from './formats/index.js';
import { type Input, findInputs } from './input/find.js';
import { Sources } from './input/sources.js';
import { runInterruptibly } from './interrupt.js';
import { ClosedOutput, standardError } from './output.js';
import { counted, printable } from './printable.js';
import { ProgressLine } from './progress.js';
import { loaderFor, searchOptionsOf } from './subject.js';

const SLICE_MS = 200;

/** `fenceline check`. */
export async function runCheck(paths: readonly string[], flags: CheckFlags): Promise<ExitStatus> {
  // herd7's format counts executions, and a reduction leaves some out.
  if (flags.format === 'herd') flags = { ...flags, without: REDUCTIONS };
  const options = searchOptionsOf(flags);
  const sources = new Sources();
  const { inputs, helpers } = findInputs(paths);
  for (const helper of helpers)
    standardError.write(`note: skipped ${printable(helper)}, which has no main function\n`);
  const format = await loadFormat(flags.format ?? 'text', { sources, showsAll: flags.all ?? false });
  const load = await loaderFor(inputs, flags, sources);
  const batch = new Batch((input) => startCheck(load(input), options), format);
  try {
    const ended = runInterruptibly(() => {
      for (const input of inputs) {
        sources.forget();
        batch.check(input);
      }
    });
    if (!ended) batch.stop(inputs.length);
    format.end?.(batch.statuses);
    if (!ended) batch.statuses.push(ExitStatus.cutShort);
  } catch (error) {
    if (!(error instanceof ClosedOutput)) throw error;
    // Inputs that were never checked must not pass as free of errors.
    if (batch.statuses.length < inputs.length) batch.statuses.push(ExitStatus.cutShort);
  }
  return overallStatus(batch.statuses);
}

class Batch {
  readonly statuses: ExitStatus[] = [];
  private current?: { file: string; running: RunningCheck<Report>; progress: ProgressLine };

  constructor(
    private readonly start: (input: Input) => RunningCheck<Report>,
    private readonly format: Format,
  ) {}

  check(input: Input): void {
    this.conclude(input.path, () => {
      const running = this.start(input);
      const progress = new ProgressLine(input.path);
      this.current = { file: input.path, running, progress };
      while (!running.advance(SLICE_MS)) progress.update(running.progress());
      return running.result();
    });
  }

  /** After Ctrl-C: reports what the check under way has found. */
  stop(total: number): void {
    const { current } = this;
    if (current) this.conclude(current.file, () => current.running.result());
    const left = total - this.statuses.length;
    if (left > 0) standardError.write(`interrupted: ${counted(left, 'input')} not checked\n`);
  }

  private conclude(file: string, work: () => Report): void {
    let result: Report | InputError;
    try {
      result = work();
    } catch (error) {
      result = asInputError(error);
    }
    this.current?.progress.clear();
    this.current = undefined;
    this.statuses.push(result instanceof InputError ? ExitStatus.badInput : statusOf(result));
    if (result instanceof InputError) this.format.failure(file, result);
    else this.format.report(result);
  }
}
