/** Nests the threads as the hardware does. Threads that follow one another, such as commands, share a column. */
import type { Trace, TraceThread } from '../../core/explain/trace.js';
import { append } from '../collections.js';
import type { Figure } from '../figure/figure.js';
import { abridged } from '../figure/names.js';
import { counted } from '../words.js';
import type { LaneKind } from './picture.js';

export interface Lane {
  readonly kind: LaneKind;
  readonly label: string;
  readonly rank: number;
  readonly children: Map<string, Lane>;
  /** The threads in a lane that has no children. */
  readonly threads: number[];
}

interface Step {
  readonly kind: LaneKind;
  readonly label: string;
  /** Tells apart lanes of one label. */
  readonly copy?: number;
  /** Siblings stand in this order, and then in the order of their threads. */
  readonly rank?: number;
}

type Rows = readonly [first: number, last: number];

/** The outermost lanes. */
export function nestLanes(figure: Figure, rows: readonly number[], trace: Trace): Lane[] {
  const spans = new Map<number, Rows>();
  const launches = new Map<number, Rows>();
  figure.nodes.forEach(({ thread }, node) => {
    if (thread < 0) return;
    widen(spans, thread, rows[node]);
    widen(launches, trace.threads[thread].parent ?? -1, rows[node]);
  });
  // A thread that is about to take its first step has a lane already.
  if (figure.nodes.every(({ fold }) => fold === undefined))
    trace.threads.slice(0, 8).forEach(({ state, kind }, thread) => {
      if (!spans.has(thread) && (state === 'ready' || (trace.language === 'litmus' && kind !== 'command')))
        spans.set(thread, [0, 0]);
    });

  const copies = new Copies();
  const root = newLane({ kind: 'host', label: '' });
  for (const index of [...spans.keys()].sort((a, b) => a - b)) {
    const thread = trace.threads[index];
    const steps = outerSteps(thread, trace);
    const isLaunched = thread.kind === 'work-item' && thread.parent !== undefined;
    if (isLaunched) {
      const label = trace.threads[thread.parent].name;
      const copy = copies.of(keyOf(steps) + label, thread.parent, launches.get(thread.parent) ?? [0, 0]);
      steps.push({ kind: 'kernel', label, copy });
    }
    const crowd = figure.crowds.get(index);
    if (thread.group !== undefined && crowd === undefined) {
      const label = `work-group ${thread.groupName ?? thread.group}`;
      steps.push({ kind: 'group', label, copy: isLaunched ? 0 : thread.group });
    }
    const label = crowd === undefined ? nameOf(thread, trace) : counted(crowd, nounOf(thread));
    const copy = copies.of(keyOf(steps) + label, index, spans.get(index)!);
    steps.push({ kind: 'thread', label, copy, rank: thread.kind === 'command' ? -1 : crowd ? 1 : 0 });
    steps.reduce(childOf, root).threads.push(index);
  }
  return childrenOf(root);
}

export function childrenOf({ children }: Lane): Lane[] {
  return [...children.values()].sort((a, b) => a.rank - b.rank);
}

function outerSteps(thread: TraceThread, { threads, queues }: Trace): Step[] {
  if (thread.device === 'host' && thread.queue === undefined)
    return [{ kind: 'host', label: 'host', rank: -1 }];
  let command = thread;
  while (command.queue === undefined && command.parent !== undefined) command = threads[command.parent];
  const queue = queues[command.queue ?? -1];
  const device = queue?.device ?? thread.device;
  const steps: Step[] = [{ kind: 'device', label: `device ${device}`, rank: Number(device) }];
  if (queue) {
    const label = queue.isOutOfOrder ? `${abridged(queue.name)} (out of order)` : queue.name;
    steps.push({ kind: 'queue', label, copy: command.queue, rank: command.queue });
  }
  return steps;
}

function nameOf({ kind, name, itemName }: TraceThread, { language }: Trace): string {
  if (kind === 'command') return 'commands';
  return language === 'litmus' ? name : (itemName ?? name);
}

function nounOf({ kind }: TraceThread): string {
  return kind === 'work-item' ? kind : 'thread';
}

function widen(spans: Map<number, Rows>, key: number, row: number): void {
  const [first, last] = spans.get(key) ?? [row, row];
  spans.set(key, [Math.min(first, row), Math.max(last, row)]);
}

function keyOf(steps: readonly Step[]): string {
  return JSON.stringify(steps);
}

function newLane({ kind, label, rank = 0 }: Step): Lane {
  return { kind, label: abridged(label), rank, children: new Map(), threads: [] };
}

function childOf({ children }: Lane, step: Step): Lane {
  const key = keyOf([step]);
  if (!children.has(key)) children.set(key, newLane(step));
  return children.get(key)!;
}

/** Gives each user of a lane the first copy of it that is free in its rows. */
class Copies {
  private readonly taken = new Map<string, { user: number; copy: number; rows: Rows }[]>();

  of(lane: string, user: number, rows: Rows): number {
    const others = this.taken.get(lane) ?? [];
    const known = others.find((other) => other.user === user);
    if (known) return known.copy;
    const busy = others.filter((other) => other.rows[0] <= rows[1] && rows[0] <= other.rows[1]);
    let copy = 0;
    while (busy.some((other) => other.copy === copy)) copy++;
    append(this.taken, lane, { user, copy, rows });
    return copy;
  }
}
