import type { IrFunction } from '../../lang/ir.js';
import type { Thread } from '../../machine/thread.js';
import type { Range } from '../../machine/work-group.js';
import { volumeOf } from '../programs/group-size.js';
import { type KernelInstance, instanceOf } from './kernel-instance.js';

const MOST_DEPTH = 1000;
/** In work-items. */
const MOST_WORK = 2 ** 18;
/** What a kernel costs besides its work-items. */
const WORK_OF_KERNEL = 8;

function isRunning(block: IrFunction, kernel: KernelInstance | undefined): boolean {
  while (kernel && kernel.entry !== block) kernel = kernel.origin?.parent;
  return kernel !== undefined;
}

/** Stops a work-item that is about to enqueue a block, if that goes on with a recursion that may have no end. */
export function boundRecursion(thread: Thread, block: IrFunction, range: Range): void {
  const parent = instanceOf(thread);
  if (!isRunning(block, parent)) return;
  const { unroll = 0 } = thread.machine.settings;
  const [mostDepth, mostWork] = [Math.max(MOST_DEPTH, unroll), Math.max(MOST_WORK, unroll)];
  const work = (parent.family.recursiveWork += WORK_OF_KERNEL + volumeOf(range.globalSize));
  if (parent.depth < mostDepth && work <= mostWork) return;
  const { execution, source } = thread;
  const bound = work > mostWork ? `the work of ${mostWork} work-items` : `${mostDepth} levels`;
  if (!execution.isExhausted)
    execution.cutShort(
      'unroll',
      `The recursion of child kernels at ${source.file}:${source.line} was cut at ${bound}. A larger --unroll raises the bound.`,
    );
  execution.isExhausted = true;
  thread.halt('cut');
}
