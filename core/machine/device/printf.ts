/** A kernel's `printf`. OpenCL leaves the order of work-items' output open, and we show it by global id. */
import { checkOutputSize } from '../host/output.js';
import { format } from '../libc/format.js';
import { readString } from '../libc/strings.js';
import type { Execution } from '../execution.js';
import type { Native } from '../machine.js';
import type { Thread } from '../thread.js';
import type { Range } from '../work-group.js';
import { globalLinearId, workItemOf } from './work-items.js';

class KernelOutput {
  readonly byLaunch = new Map<Range, Map<number, string>>();
  size = 0;
}

export const printf: Native = {
  run(thread: Thread, template: number, args: number): number {
    const item = workItemOf(thread);
    const text = format(thread, readString(thread, template), args);
    const output = thread.execution.stateOf(KernelOutput);
    checkOutputSize(thread, (output.size += text.length));
    const byId = output.byLaunch.get(item.group.range) ?? new Map<number, string>();
    const id = globalLinearId(item);
    output.byLaunch.set(item.group.range, byId.set(id, (byId.get(id) ?? '') + text));
    return 0;
  },
};

/** What the work-items of the launch with this range have printed, as a byte string. */
export function takeOutput(execution: Execution, range: Range): string {
  const { byLaunch } = execution.stateOf(KernelOutput);
  const pieces = [...(byLaunch.get(range) ?? [])].sort(([a], [b]) => a - b);
  byLaunch.delete(range);
  return pieces.map(([, text]) => text).join('');
}
