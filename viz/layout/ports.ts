/** Chooses where each edge meets its two nodes. */
import { append } from '../collections.js';
import type { FigureEdge } from '../figure/figure.js';
import { bottom, centre, right, type Box, type Point } from './geometry.js';
import type { PlacedNode } from './picture.js';

const PORT_SPACING = 11;
const STUB = { inset: 14, length: 17 };

type Side = 'left' | 'right' | 'top' | 'bottom';

export interface Ends {
  readonly start: Point;
  readonly end: Point;
  /** 1 when it leaves by the right side, -1 by the left, and 0 when it is one vertical line. */
  readonly heading: number;
}

/** Edges of one kind that leave, or enter, one side of a node share a port. */
export function assignPorts(nodes: readonly PlacedNode[], edges: readonly FigureEdge[]): Ends[] {
  const sides = chooseSides(nodes, edges);
  const users = new Map<string, { port: string; pull: number }[]>();
  const portOf = (index: number, end: number): string => `${edges[index].kind} ${end}`;
  edges.forEach(({ from, to }, index) =>
    [from, to].forEach((node, end) => {
      const [here, there] = [nodes[node], nodes[end === 0 ? to : from]].map(({ box }) => centre(box));
      // Edges between the same two nodes must lie side by side, without crossing.
      const pull = Math.atan2(there.y - here.y, Math.abs(there.x - here.x)) + index * 1e-9;
      append(users, `${node} ${sides[index][end]}`, { port: portOf(index, end), pull });
    }),
  );
  const pointOf = (index: number, end: number, node: number): Point => {
    const { box } = nodes[node];
    const side = sides[index][end];
    if (side === 'top' || side === 'bottom')
      return { x: centre(box).x, y: side === 'top' ? box.y : bottom(box) };
    const sorted = users.get(`${node} ${side}`)!.sort((a, b) => a.pull - b.pull);
    const ports = [...new Set(sorted.map(({ port }) => port))];
    const spacing = Math.min(PORT_SPACING, (box.height - 8) / Math.max(1, ports.length - 1));
    const offset = (ports.indexOf(portOf(index, end)) - (ports.length - 1) / 2) * spacing;
    return { x: side === 'left' ? box.x : right(box), y: centre(box).y + offset };
  };
  const isAlone = (index: number, end: number, node: number): boolean =>
    users.get(`${node} ${sides[index][end]}`)!.length === 1;
  return edges.map(({ from, to }, index) => {
    if (from === to) return stubOn(nodes[to].box);
    let [start, end] = [pointOf(index, 0, from), pointOf(index, 1, to)];
    // An edge within a row is level, if one of its ends is free to move.
    if (nodes[from].row === nodes[to].row && Math.abs(start.y - end.y) <= PORT_SPACING) {
      if (isAlone(index, 0, from)) start = { x: start.x, y: end.y };
      else if (isAlone(index, 1, to)) end = { x: end.x, y: start.y };
    }
    return { start, end, heading: { left: -1, right: 1, top: 0, bottom: 0 }[sides[index][0]] };
  });
}

function stubOn(box: Box): Ends {
  const x = right(box) - STUB.inset;
  return { start: { x, y: box.y - STUB.length }, end: { x, y: box.y }, heading: 0 };
}

function chooseSides(nodes: readonly PlacedNode[], edges: readonly FigureEdge[]): [Side, Side][] {
  const lastColumn = nodes.reduce((last, { column }) => Math.max(last, column), 0);
  const hasVertical = new Set(edges.filter(({ kind }) => kind === 'po').map(({ from }) => from));
  return edges.map(({ kind, from, to }) => {
    const [a, b] = [nodes[from], nodes[to]];
    if (a === b) return ['top', 'top'];
    if (a.column !== b.column) return a.column < b.column ? ['right', 'left'] : ['left', 'right'];
    const isNext =
      a.row < b.row && !nodes.some(({ column, row }) => column === a.column && a.row < row && row < b.row);
    if (isNext && (kind === 'po' || !hasVertical.has(from))) {
      hasVertical.add(from);
      return ['bottom', 'top'];
    }
    return a.column === lastColumn && lastColumn > 0 ? ['right', 'right'] : ['left', 'left'];
  });
}
