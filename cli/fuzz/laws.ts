import { random, reductions, reference, replay } from './engine-laws.js';
import type { Law } from './law.js';
import { raceFreeSeqCst, strongerOrder, widerScope } from './model-laws.js';
import { program } from './program-law.js';

export const LAWS: readonly Law[] = [
  reference,
  reductions,
  random,
  replay,
  program,
  strongerOrder,
  widerScope,
  raceFreeSeqCst,
];
