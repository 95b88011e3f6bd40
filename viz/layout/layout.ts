import type { Trace } from '../../core/explain/trace.js';
import { groupBy, largest } from '../collections.js';
import type { Figure, FigureNode, Switch } from '../figure/figure.js';
import { shownEdges } from '../figure/switches.js';
import { placeColumns, type Column } from './columns.js';
import { centre, type Box } from './geometry.js';
import { placeLabels } from './labels.js';
import { nestLanes } from './lanes.js';
import { MAPPING_WIDTH, intervalsOf, placeMapping } from './mappings.js';
import type { Measure, Picture, PlacedNode } from './picture.js';
import { routeEdges } from './routes.js';
import { assignRows } from './rows.js';
import { Traffic } from './traffic.js';

export const HEADER_ROW = 19;
const MARGIN = 10;
const TOP_GAP = 26;
const NARROWEST_NODE = 72;
const NODE_PADDING = 8;

export function layOut(figure: Figure, trace: Trace, hidden: readonly Switch[], measure: Measure): Picture {
  const { nodes } = figure;
  const rows = assignRows(figure, trace);
  const lanes = nestLanes(figure, rows, trace);
  const { margin, rowGap } = spacingFor(trace);
  const intervals = intervalsOf(trace, figure, rows);
  const start = MARGIN + largest(intervals.map(({ track }) => track + 1)) * MAPPING_WIDTH;

  const widthOf = ({ label, detail }: FigureNode): number =>
    2 * Math.ceil(Math.max(measure(label, 'label'), measure(detail, 'detail')) / 2 + NODE_PADDING);
  const byThread = groupBy(nodes, ({ thread }) => thread);
  // Nodes without a thread may stand in any column.
  const narrowest = largest((byThread.get(-1) ?? []).map(widthOf), NARROWEST_NODE);
  const { columns, bands } = placeColumns(
    lanes,
    start,
    margin,
    (threads) => largest(threads.flatMap((thread) => byThread.get(thread) ?? []).map(widthOf), narrowest),
    measure,
  );
  if (columns.length === 0) columns.push({ x: start, width: narrowest, threads: [] });
  const columnOf = assignColumns(figure, columns, rows);

  const width = largest([...bands, ...columns].map(({ x, width }) => x + width)) + MARGIN;
  const deepest = largest(bands.map(({ depth }) => depth));
  const headerHeight = MARGIN + (deepest + 1) * HEADER_ROW + 2;
  const heightOf = ({ detail }: FigureNode): number => (detail === '' ? 26 : 38);
  const rowBoxes = new Map<number, Box>();
  let y = headerHeight + TOP_GAP;
  for (const [row, members] of [...groupBy(nodes.keys(), (node) => rows[node])].sort(([a], [b]) => a - b)) {
    const height = largest(members.map((node) => heightOf(nodes[node])));
    rowBoxes.set(row, { x: 0, y, width, height });
    y += height + rowGap + (row === -1 ? 8 : 0);
  }
  const end = Math.max(y - rowGap / 2 + 12, headerHeight + 3 * rowGap) + 4 * deepest;

  const placed = nodes.map((node, index): PlacedNode => {
    const [row, column, height] = [rows[index], columnOf[index], heightOf(node)];
    const { x, width } = columns[column];
    return { ...node, row, column, box: { x, y: centre(rowBoxes.get(row)!).y - height / 2, width, height } };
  });
  const traffic = new Traffic();
  const shown = shownEdges(figure, trace, hidden);
  const routed = routeEdges(placed, shown, { columns, rowGap, rows: rowBoxes }, traffic);
  const lastInitial = rowBoxes.get(-1);
  return {
    width,
    height: end + MARGIN,
    headerHeight,
    lanes: bands.map(({ kind, label, depth, x, width }) => {
      const top = MARGIN + depth * HEADER_ROW;
      return { kind, label, box: { x, y: top, width, height: end - 4 * depth - top } };
    }),
    initialBand: lastInitial && {
      x: start,
      y: headerHeight + 4,
      width: width - start - MARGIN,
      height: lastInitial.y + lastInitial.height + rowGap / 2 - 8 - headerHeight,
    },
    mappings: intervals.map((interval) => placeMapping(interval, rowBoxes, MARGIN, end, measure)),
    nodes: placed,
    edges: placeLabels(
      routed,
      placed.map(({ box }) => box),
      width,
      traffic,
      measure,
    ),
  };
}

/** A litmus test has few nodes and many edges, and a program the opposite. */
function spacingFor({ language, threads }: Trace): { margin: number; rowGap: number } {
  if (language === 'c') return { margin: 24, rowGap: 22 };
  return { margin: threads.length <= 2 ? 58 : threads.length === 3 ? 38 : 27, rowGap: 36 };
}

/** An initial value stands above its first writer or a reader, and may get a further row above row -1. */
function assignColumns({ nodes, edges }: Figure, columns: readonly Column[], rows: number[]): number[] {
  const ofThread = new Map(
    columns.flatMap(({ threads }, column) => threads.map((thread) => [thread, column])),
  );
  const taken = new Set<string>();
  return nodes.map(({ thread, look }, node) => {
    if (look !== 'initial') return ofThread.get(thread) ?? 0;
    const users = edges
      .filter(({ from }) => from === node)
      .sort((a, b) => Number(b.kind === 'mo') - Number(a.kind === 'mo'))
      .map(({ to }) => ofThread.get(nodes[to].thread) ?? 0);
    for (; ; rows[node]--) {
      const column = [...users, ...columns.keys()].find((column) => !taken.has(`${rows[node]} ${column}`));
      if (column === undefined) continue;
      taken.add(`${rows[node]} ${column}`);
      return column;
    }
  });
}
