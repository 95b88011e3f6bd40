/** Carries a trace's edges over to the nodes, and leaves out those that say nothing new. */
import type { CycleEdge, Trace, TraceEdgeKind, TraceEvent, TraceFinding } from '../../core/explain/trace.js';
import { groupBy } from '../collections.js';
import type { EdgeKind, FigureEdge, FigureNode } from './figure.js';

const LABELS: Partial<Record<EdgeKind, string>> = {
  runtime: '',
  barrier: '',
  dependency: 'dep',
  missing: 'no hb',
};

export function edgesOf(
  nodes: readonly FigureNode[],
  nodeOf: ReadonlyMap<number, number>,
  trace: Trace,
  finding: TraceFinding | undefined,
): FigureEdge[] {
  const edges = new Map<string, FigureEdge>();
  const join = (kind: EdgeKind, from?: number, to?: number, isBlamed = false): void => {
    if (from === undefined || to === undefined || from === to) return;
    if ([from, to].some((node) => nodes[node].thread < 0 && nodes[node].look === 'folded')) return;
    const label = kind === 'po' && trace.language === 'c' ? '' : (LABELS[kind] ?? kind);
    edges.set(`${kind} ${from} ${to}`, { kind, from, to, label, isBlamed });
  };

  for (const [thread, own] of groupBy(nodes.keys(), (node) => nodes[node].thread))
    if (thread >= 0) own.forEach((node, i) => join('po', own[i - 1], node));
  for (const { entries } of trace.barriers) {
    const members = [...new Set(entries.flatMap((entry) => nodeOf.get(entry) ?? []))]
      .filter((node) => nodes[node].barrier !== undefined)
      .sort((a, b) => nodes[a].thread - nodes[b].thread);
    members.forEach((node, i) => join('barrier', members[i - 1], node));
  }
  for (const { kind, from, to } of trace.edges) {
    const [a, b] = [nodeOf.get(from), nodeOf.get(to)];
    if (kind === 'po' || b === undefined) continue;
    const [start, end] = [trace.events[from], trace.events[to]];
    if (a === undefined) {
      if (kind === 'rf' && start.kind === 'initial' && !end.isInternal && nodes[b].look !== 'folded')
        edges.set(`initial ${b}`, { kind, from: b, to: b, label: 'init' });
    } else if (kind === 'runtime' || isTelling(kind, [nodes[a], nodes[b]], [start, end], trace, finding))
      join(kind, a, b);
  }
  for (const { kind, from, to } of trace.violation?.cycle ?? [])
    join(kindOf(kind), nodeOf.get(from), nodeOf.get(to), true);
  if (finding?.missing) join('missing', nodeOf.get(finding.missing.from), nodeOf.get(finding.missing.to));
  return withoutImplied([...edges.values()], nodes);
}

function isTelling(
  kind: TraceEdgeKind,
  [a, b]: readonly FigureNode[],
  [from, to]: readonly TraceEvent[],
  { language }: Trace,
  finding: TraceFinding | undefined,
): boolean {
  if (a.look === 'folded' || b.look === 'folded') return false;
  // In a race, what a plain or racing read comes before is undefined.
  if (kind === 'rb' && finding?.missing && (from.order === 'plain' || (a.isBlamed && b.isBlamed)))
    return false;
  if (language === 'litmus') return true;
  if (a.thread === b.thread) return false;
  if (from.isInternal || to.isInternal) return kind === 'sw' || kind === 'mo';
  // The source of a program's plain read follows from happens-before, whose switch shows it.
  return kind !== 'rf' || to.order !== 'plain' || b.isBlamed;
}

function kindOf(kind: CycleEdge['kind']): EdgeKind {
  return kind === 'not-hb' ? 'missing' : kind;
}

/** Drops each edge of the runtime that a longer way of program order and the runtime's edges implies. */
function withoutImplied(edges: readonly FigureEdge[], nodes: readonly FigureNode[]): FigureEdge[] {
  const forwards = edges.filter(({ kind, from, to }) => (kind === 'po' || kind === 'runtime') && from < to);
  const before = new Map<number, bigint>();
  const implied = new Set<FigureEdge>();
  for (const [node, arriving] of [...groupBy(forwards, ({ to }) => to)].sort(([a], [b]) => a - b)) {
    let known = 0n;
    for (const edge of arriving.sort((a, b) => b.from - a.from)) {
      const bit = 1n << BigInt(edge.from);
      if (known & bit && edge.kind === 'runtime' && !edge.isBlamed) implied.add(edge);
      known |= bit | (before.get(edge.from) ?? 0n);
    }
    // A way through a folded node may enter by one thread and leave by another.
    if (nodes[node].look !== 'folded') before.set(node, known);
  }
  return edges.filter((edge) => !implied.has(edge));
}
