/**
 * Condition variables. A signal wakes any one waiter and orders no memory: a wait may end without one, so
 * only the mutex can be relied on.
 */
import { Cell, choose } from '../../cell.js';
import { processOf } from '../../host/process.js';
import { Signal, type WaitReason } from '../../signal.js';
import { cutLoop } from '../../loop-watch.js';
import type { Steps, Thread } from '../../thread.js';
import { EPERM, ETIMEDOUT } from '../errno.js';
import { effectful, suspending, type Natives } from '../natives.js';
import { MUTEXES, type Mutex } from './mutex.js';
import { ObjectSort, THRD_ERROR, THRD_TIMEDOUT } from './objects.js';

/** How often one thread's waits at one place may time out, without `--unroll`. */
const MOST_TIMEOUTS = 4;

interface Waiter {
  readonly woken: Signal;
  readonly isTimed: boolean;
}

class Condition {
  readonly waiters: Waiter[] = [];
  readonly reason: WaitReason;
  private readonly turns: Cell;

  constructor(name: string) {
    this.turns = new Cell(name, 0);
    this.reason = {
      what: `a signal on ${name}`,
      rule: 'c-deadlock',
      cure: 'A signal with no waiter is lost. Wait in a loop that tests a flag, change the flag under the mutex, and broadcast if several threads wait.',
    };
  }

  takeTurn(thread: Thread): Steps<number> {
    return this.turns.update(thread, 'add', 1, 'relaxed');
  }
}

const CONDITIONS = new ObjectSort('condition variable', Condition, (name) => new Condition(name));

interface SpuriousWakeUp {
  readonly place: number;
  /** What the thread had done by then. */
  readonly progress: string;
  readonly note: string;
}

class EarlyReturns {
  readonly spurious = new Map<Thread, SpuriousWakeUp>();
  readonly timeouts = new Map<string, number>();
}

function progressOf(thread: Thread): string {
  return `${thread.stores} ${thread.timeline.time}`;
}

/**
 * Each thread may wake once with no signal. It keeps the mutex then, since others could as well have run
 * before it locked. If it comes straight back to the wait, the execution is no new one.
 */
function* wakesSpuriously(thread: Thread): Steps<boolean> {
  const { execution, place, source } = thread;
  const { spurious } = execution.stateOf(EarlyReturns);
  const earlier = spurious.get(thread);
  if (earlier?.place === place) {
    const index = execution.notes.indexOf(earlier.note);
    if (index >= 0) execution.notes.splice(index, 1);
    // A random walk has no other execution to go on in.
    if (earlier.progress === progressOf(thread) && !execution.options.wakesSpinners)
      processOf(thread).abandon(thread);
  }
  if (earlier || (yield* choose(thread, 'whether the wait ends with no signal', 2)) === 0) return false;
  const note = `The wait at ${source.file}:${source.line} can end with no signal, as POSIX allows, and the program goes on from there. Wait in a loop that tests the condition.`;
  spurious.set(thread, { place, progress: progressOf(thread), note });
  execution.notes.push(note);
  return true;
}

function* timesOut(thread: Thread): Steps<boolean> {
  if ((yield* choose(thread, 'whether the wait times out', 2)) === 0) return false;
  const { timeouts } = thread.execution.stateOf(EarlyReturns);
  const key = `${thread.number} ${thread.place}`;
  const count = (timeouts.get(key) ?? 0) + 1;
  if (thread.machine.settings.unroll === undefined && count > MOST_TIMEOUTS)
    cutLoop(thread, `${MOST_TIMEOUTS} time-outs`);
  timeouts.set(key, count);
  return true;
}

/** `timeout` is what a timed wait gives when no signal comes. */
function wait(failure: number, timeout?: number) {
  return function* (thread: Thread, address: number, mutexAddress: number): Steps<number> {
    const [condition, mutex] = [CONDITIONS.at(thread, address), MUTEXES.at(thread, mutexAddress)];
    if (mutex.holder !== thread)
      return mutex.kind === 0
        ? MUTEXES.misuse(thread, mutexAddress, 'is given to a wait by a thread that does not hold it')
        : failure;
    if (mutex.extraLocks > 0)
      MUTEXES.misuse(thread, mutexAddress, 'is given to a wait while it is locked more than once');
    if (yield* wakesSpuriously(thread)) return 0;
    const isTimed = timeout !== undefined;
    const hasTimedOut = isTimed && (yield* timesOut(thread));
    if (hasTimedOut) yield* mutex.release(thread);
    else yield* sleep(thread, condition, mutex, isTimed);
    yield* mutex.acquire(thread);
    return hasTimedOut ? timeout : 0;
  };
}

function* sleep(thread: Thread, condition: Condition, mutex: Mutex, isTimed: boolean): Steps {
  const waiter = { woken: new Signal(), isTimed };
  yield* condition.takeTurn(thread);
  condition.waiters.push(waiter);
  // If no signal comes, it goes on in the execution where it times out.
  if (isTimed) processOf(thread).abandoned++;
  yield* mutex.release(thread);
  yield* waiter.woken.wait(thread, condition.reason, 0);
}

function wake(thread: Thread, waiters: readonly Waiter[]): void {
  for (const { woken, isTimed } of waiters) {
    if (isTimed) processOf(thread).abandoned--;
    woken.set(thread, 0);
  }
}

function* signal(thread: Thread, address: number): Steps {
  const condition = CONDITIONS.at(thread, address);
  const { waiters } = condition;
  let [choices, chosen] = [1, 0];
  yield* condition.takeTurn(thread);
  // Choosing ends the turn, so the signal takes effect in the next one.
  while (waiters.length > choices) {
    choices = waiters.length;
    chosen = yield* choose(thread, 'which waiter the signal wakes', choices);
    yield* condition.takeTurn(thread);
  }
  wake(thread, waiters.splice(Math.min(chosen, waiters.length - 1), 1));
}

function* broadcast(thread: Thread, address: number): Steps {
  const condition = CONDITIONS.at(thread, address);
  yield* condition.takeTurn(thread);
  wake(thread, condition.waiters.splice(0));
}

export function conditionNatives(): Natives {
  const initialise = (thread: Thread, address: number): void => CONDITIONS.initialise(thread, address, 0);
  const destroy = (thread: Thread, address: number): void =>
    CONDITIONS.destroy(thread, address, ({ waiters }) => waiters.some(({ isTimed }) => !isTimed));
  return {
    ...effectful({
      pthread_cond_init: initialise,
      cnd_init: initialise,
      pthread_cond_destroy: destroy,
      cnd_destroy: destroy,
    }),
    ...suspending({
      ...{ pthread_cond_wait: wait(EPERM), pthread_cond_timedwait: wait(EPERM, ETIMEDOUT) },
      ...{ cnd_wait: wait(THRD_ERROR), cnd_timedwait: wait(THRD_ERROR, THRD_TIMEDOUT) },
      ...{
        pthread_cond_signal: signal,
        cnd_signal: signal,
        pthread_cond_broadcast: broadcast,
        cnd_broadcast: broadcast,
      },
    }),
  };
}
