import { runInNewContext } from 'node:vm';
import { UnsupportedError } from '../core/lang/source.js';
import type { Machine } from '../core/machine/machine.js';

const FIRST_LOOK_MS = 300;
const BETWEEN_LOOKS_MS = 20;
/** Shares of the heap's limit. Above four fifths, V8 may end the process at any collection. */
const SUSPECT = 0.8;
const TOO_FULL = 0.68;

export const MORE_MEMORY = 'NODE_OPTIONS=--max-old-space-size=MEGABYTES raises it';

/** Refuses a check that is about to fill the heap, since Node would abort with no report at all. */
export function watchHeap(machine: Machine): void {
  const checkTime = machine.checkTime.bind(machine);
  let nextLook = Date.now() + FIRST_LOOK_MS;
  machine.checkTime = () => {
    checkTime();
    if (Date.now() < nextLook) return;
    refuseFullHeap();
    nextLook = Date.now() + BETWEEN_LOOKS_MS;
  };
}

function refuseFullHeap(): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load, and a short check never comes here
  const v8 = require('node:v8') as typeof import('node:v8');
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  if (used < SUSPECT * limit) return;
  v8.setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  if (v8.getHeapStatistics().used_heap_size < TOO_FULL * limit) return;
  throw new UnsupportedError(
    `the check needs more memory than the limit of ${Math.round(limit / 2 ** 20)} MiB for Node's heap; ${MORE_MEMORY}`,
  );
}
