/** Tells the trail how the execution and its threads stood before a step. Memory and the C library tell their own. */
import type { Graph } from '../model/graph.js';
import type { Timeline } from '../model/timeline.js';
import { Copier } from './copier.js';
import type { Execution } from './execution.js';
import type { Thread } from './thread.js';
import type { Trail } from './trail.js';

const EXECUTION = new Copier<Execution>();
const GRAPH = new Copier<Graph>();
const THREAD = new Copier<Thread>();
const TIMELINE = new Copier<Timeline>();

/** To be called before anything is done for the thread's next step. */
export function checkpoint(thread: Thread, trail: Trail): void {
  const { execution } = thread;
  const { graph } = execution;
  if (trail.mark(graph.accesses.length)) {
    trail.keep(EXECUTION, execution);
    trail.keep(GRAPH, graph);
    if (graph.isRecorded) trail.keepLength(graph.events);
    trail.keepLength(graph.seqCstEvents);
    thread.memory.arena.keepIn(trail);
  }
  keepThread(thread, trail);
}

/** To be called before a thread is woken or takes a step. */
export function keepThread(thread: Thread, trail: Trail): void {
  if (!trail.isOpen || thread.keptAt === trail.serial) return;
  if (!thread.continuation?.isKnown) return trail.spoil();
  const { timeline, steps } = thread;
  // The generator will have moved on.
  thread.steps = undefined;
  trail.keep(THREAD, thread);
  thread.steps = steps;
  thread.keptAt = trail.serial;
  thread.unshareLists();
  trail.keep(TIMELINE, timeline);
  trail.keepLength(timeline.events);
  timeline.unshareLists();
}
