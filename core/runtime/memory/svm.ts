import { useAfterFree } from '../../machine/bad-access.js';
import type { MemoryObject } from '../../machine/memory-object.js';
import type { Thread } from '../../machine/thread.js';
import type { Context } from '../context.js';
import type { Command } from '../queues/command.js';
import type { Extent, KernelAccess } from './extent.js';
import { Storage, storageOf } from './storage.js';

export type SvmKind = 'coarse' | 'fine' | 'atomics';

const LIFETIME = {
  rule: 'svm-free',
  cure: 'clSVMFree does not wait. Call clFinish before it, or free with clEnqueueSVMFree.',
};
const QUEUED_LIFETIME = {
  rule: 'svm-enqueue-free',
  cure: 'Order every use before the command that frees: put their events in its wait list, or use one in-order queue.',
};

export class SvmAllocation implements Extent {
  readonly start = 0;
  readonly end: number;
  readonly hostAddress: number;
  readonly storage: Storage;
  /** The maps and unmaps of it that no later one is known to follow. They touch no bytes. */
  commands: Command[] = [];

  /** Makes an object shared virtual memory. */
  constructor(
    thread: Thread,
    readonly context: Context,
    readonly object: MemoryObject,
    kind: SvmKind,
    readonly kernelAccess: KernelAccess = 'read-write',
  ) {
    this.end = object.size;
    this.hostAddress = object.address;
    object.hasSvmAtomics = kind === 'atomics';
    object.lifetime = LIFETIME;
    this.storage = new Storage(thread, object, kind === 'coarse' ? 'coarse' : 'fine');
    this.storage.allocation = this;
  }

  get name(): string {
    return this.object.name;
  }

  /** The thread is the host's, or the command that frees. */
  free(thread: Thread, isQueued: boolean): void {
    const { object, storage, name } = this;
    if (!object.isLive) return failAsFreed(thread, object, 'free');
    object.lifetime = isQueued ? QUEUED_LIFETIME : LIFETIME;
    const pending = [...storage.sharing.uses.map(({ command }) => command), ...this.commands].find(
      ({ end }) => !end?.isKnownTo(thread),
    );
    const buffer = storage.buffers.find((it) => !it.buffer?.isGoneFor(thread));
    if (pending) {
      thread.execution.reportUndefined({
        kind: 'use-after-free',
        ...object.lifetime,
        message: `The program may free ${name} while ${pending.name} still uses it.`,
        sites: [pending.enqueued.describe(`enqueues ${pending.name}`), thread.here(`free of ${name}`)],
      });
    } else if (buffer) {
      thread.execution.reportUndefined({
        kind: 'use-after-free',
        rule: 'svm-wrap',
        message: `The program frees ${name} while it is the storage of ${buffer.name}.`,
        sites: [thread.here(`free of ${name}`)],
        cure: 'Release the buffer first.',
      });
    } else {
      return thread.memory.free(thread, object);
    }
    object.freedAt = thread.place;
    object.freedBy = thread;
    thread.memory.discard(object);
  }
}

/** The allocation, live or not, that a pointer points into. */
export function svmAt(thread: Thread, address: number): SvmAllocation | undefined {
  const object = thread.memory.objectAt(address);
  const allocation = object && storageOf(thread, object)?.allocation;
  return allocation instanceof SvmAllocation ? allocation : undefined;
}

/** The work of a command that needs an allocation to be live and touches none of its bytes. */
export function noteCommandOn(extent: Extent): (thread: Thread, command: Command) => void {
  return (thread, command) => {
    const { allocation, root } = extent.storage;
    if (!root.isLive) failAsFreed(thread, root, 'use');
    if (allocation instanceof SvmAllocation)
      allocation.commands = [...allocation.commands.filter((it) => !it.isBefore(command)), command];
  };
}

export function failAsFreed(thread: Thread, object: MemoryObject, verb: 'use' | 'free'): never {
  const message =
    verb === 'free'
      ? `The program frees ${object.name} twice.`
      : `A command may use ${object.name} after it is freed.`;
  const finding = useAfterFree(object, thread, thread.place, verb, message);
  return thread.fail(verb === 'free' ? { ...finding, cure: 'Free each allocation once.' } : finding);
}
