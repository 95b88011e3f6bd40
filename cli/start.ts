import type { RunningCheck } from '../core/explore/options.js';
import type { Report } from '../core/explore/report.js';
import { UnsupportedError } from '../core/lang/source.js';
import { startLitmusCheck } from '../litmus/check.js';
import type { CheckFlags } from './check-options.js';
import type { Input } from './input/find.js';
import type { Sources } from './input/sources.js';

export type Starter = (input: Input) => RunningCheck<Report>;

/** Loads what these inputs need, and gives the function that starts the check of each. */
export async function loadStarter(
  _inputs: readonly Input[],
  flags: CheckFlags,
  sources: Sources,
): Promise<Starter> {
  const { model, causality, random, seed, timeout, unroll, define: defines } = flags;
  const options = { model, causality, random, seed, timeout, unroll, defines };
  return (input) => {
    if (input.kind === 'refused') throw input.error;
    if (input.kind === 'program') throw new UnsupportedError('host programs are not supported');
    const source =
      input.kind === 'built-in' ? sources.add(input.path, input.text) : sources.readCode(input.path);
    return startLitmusCheck(source, options);
  };
}
