/** Keeps a large trace readable: idle crowds of work-items and long stretches each become one node. */
import type { Trace } from '../../core/explain/trace.js';
import { groupBy } from '../collections.js';
import { counted } from '../words.js';
import type { FigureNode } from './figure.js';

/** How many threads of one kernel stay open at first, and how many more each click opens. */
const OPEN_THREADS = { litmus: 5, host: 4, kernel: 1 };
const THREADS_PER_CLICK = 4;
const MOST_OPEN_NODES = 64;
/** What stays open at each end of a long trace, and on each side of a node that matters. */
const CONTEXT = 10;
const NODES_PER_CLICK = 40;
const MOST_KEY_NODES = 12;
const OPEN_IN_RUN = 2;
const SHORTEST_FOLD = 3;

export function foldCrowds(
  nodes: readonly FigureNode[],
  { threads, language, events, isFinished }: Trace,
  opened: readonly string[],
): { nodes: FigureNode[]; crowds: Map<number, number> } {
  const weights = new Map<number, number>();
  const blamed = nodes.filter(({ isBlamed }) => isBlamed).slice(0, MOST_KEY_NODES);
  for (const { event } of blamed) weights.set(events[events[event].source ?? event].thread, 1);
  for (const { thread } of blamed) weights.set(thread, 2);
  // In an unfinished run the last step is what the user has just chosen.
  const latest = isFinished ? undefined : events.findLast(({ kind, order }) => kind !== 'initial' && order);
  if (latest) weights.set(latest.thread, 2);

  const byThread = groupBy(nodes, ({ thread }) => thread);
  const members = [...byThread.keys()].filter((thread) => thread >= 0 && threads[thread].kind !== 'command');
  const teams = groupBy(members, (thread) => `${threads[thread].device} ${threads[thread].parent ?? ''}`);
  const crowds = new Map<number, number>();
  const replacements = new Map<FigureNode, FigureNode[]>();
  for (const [name, team] of teams) {
    const fold = `threads ${name}`;
    const weightOf = (thread: number): number => weights.get(thread) ?? 0;
    const kind = language === 'litmus' ? language : threads[team[0]].device === 'host' ? 'host' : 'kernel';
    const least = Math.max(OPEN_THREADS[kind], team.filter((thread) => weightOf(thread) === 2).length);
    const open = least + THREADS_PER_CLICK * opened.filter((other) => other === fold).length;
    const folded = new Set(team.sort((a, b) => weightOf(b) - weightOf(a) || a - b).slice(open));
    if (folded.size < 2) continue;
    const hidden = nodes.filter(({ thread }) => folded.has(thread));
    for (const node of hidden) replacements.set(node, []);
    replacements.set(hidden[0], [summaryOf(hidden, hidden[0].thread, fold)]);
    crowds.set(hidden[0].thread, folded.size);
  }
  return { nodes: nodes.flatMap((node) => replacements.get(node) ?? node), crowds };
}

/** Folds a thread's long run of plain accesses and prints, such as a loop that prints an array. */
export function foldRuns(
  nodes: readonly FigureNode[],
  { events, language }: Trace,
  opened: readonly string[],
): readonly FigureNode[] {
  if (language === 'litmus') return nodes;
  const isRoutine = ({ event, events: members, isBlamed, fold }: FigureNode): boolean =>
    !isBlamed &&
    fold === undefined &&
    members.every((member) => events[member].kind !== 'signal' && events[member].kind !== 'wait') &&
    (events[event].kind === 'output' || events[event].order === 'plain');
  const replacements = new Map<FigureNode, FigureNode[]>();
  for (const [thread, own] of groupBy(nodes, (node) => node.thread)) {
    for (let at = 0, end = 0; at < own.length; at = ++end) {
      while (end < own.length && isRoutine(own[end])) end++;
      at += OPEN_IN_RUN;
      while (at < end && opened.includes(`run ${own[at].event}`)) at += NODES_PER_CLICK;
      const run = own.slice(at, end);
      if (run.length < SHORTEST_FOLD) continue;
      for (const node of run) replacements.set(node, []);
      replacements.set(run[0], [summaryOf(run, thread, `run ${run[0].event}`)]);
    }
  }
  return nodes.flatMap((node) => replacements.get(node) ?? node);
}

export function foldStretches(
  nodes: readonly FigureNode[],
  opened: readonly string[],
): readonly FigureNode[] {
  if (nodes.length <= MOST_OPEN_NODES) return nodes;
  const isOpen = nodes.map(() => false);
  const open = (from: number, count: number): unknown => isOpen.fill(true, Math.max(from, 0), from + count);
  open(0, CONTEXT);
  open(nodes.length - CONTEXT, CONTEXT);
  const keys = [...nodes.keys()].filter((node) => nodes[node].isBlamed).slice(0, MOST_KEY_NODES);
  for (const key of keys) open(key - CONTEXT, 2 * CONTEXT);
  nodes.forEach((node, at) => opened.includes(foldAt(node)) && open(at, NODES_PER_CLICK));

  const kept: FigureNode[] = [];
  for (let at = 0; at < nodes.length;) {
    const end = isOpen[at] ? at + 1 : isOpen.indexOf(true, at);
    const stretch = nodes.slice(at, end);
    kept.push(...(stretch.length < SHORTEST_FOLD ? stretch : [summaryOf(stretch, -1, foldAt(nodes[at]))]));
    at = end;
  }
  return kept;
}

function foldAt({ event }: FigureNode): string {
  return `events ${event}`;
}

function summaryOf(hidden: readonly FigureNode[], thread: number, fold: string): FigureNode {
  const size = hidden.reduce((sum, node) => sum + (node.size ?? 1), 0);
  return {
    thread,
    events: hidden.flatMap(({ events }) => events),
    event: hidden[0].event,
    time: hidden[0].time,
    label: counted(size, 'event'),
    detail: 'folded',
    look: 'folded',
    isBlamed: hidden.some(({ isBlamed }) => isBlamed),
    fold,
    size,
  };
}
