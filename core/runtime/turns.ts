import { Cell } from '../machine/cell.js';
import type { Steps, Thread } from '../machine/thread.js';
import { stateOf } from './state.js';

/** Whether there has been no other host thread or callback, so that all which it does is before all of theirs. */
export function isAlone(thread: Thread): boolean {
  return (
    thread === thread.execution.threads[0] &&
    !thread.machine.settings.isLitmus &&
    thread.childCount === stateOf(thread).commandsOfFirstThread
  );
}

/** State that host threads compete for. The search tries each order of their turns, and a turn orders no memory. */
export class Turns {
  private cell: Cell | undefined = undefined;

  constructor(private readonly name: string) {}

  /** A turn that may be repeated to no effect is not counted, so that a loop of them can be a spin. */
  *take(thread: Thread, isCounted = true): Steps {
    if (!isAlone(thread) && stateOf(thread).soleHost !== thread)
      yield* (this.cell ??= new Cell(this.name, 0)).update(thread, 'add', Number(isCounted), 'relaxed');
  }
}
