/** Leads each edge past the nodes. The gutters between columns and the gaps between rows are always free. */
import { curveBumpX, line } from 'd3-shape';
import type { FigureEdge } from '../figure/figure.js';
import type { Column } from './columns.js';
import { bottom, boxBetween, grown, overlap, type Box, type Point } from './geometry.js';
import type { PlacedEdge, PlacedNode } from './picture.js';
import { assignPorts, type Ends } from './ports.js';
import type { Traffic } from './traffic.js';

export const HEAD_LENGTH = 8;
const CLEARANCE = 4;
const CORNER = 9;
const TRACK = 8;
/** A track keeps this far from a column, which leaves room for an arrowhead. */
const APPROACH = 15;
const STEEPEST_CURVE = 3;
const CURVE_PIECES = 32;
/** What a route costs beyond its traffic. */
const COST = { curve: 0, oneTrack: 3, twoTracks: 9, offCentre: 0.1 };

interface Route {
  readonly points: readonly Point[];
  readonly isCurve?: boolean;
  readonly cost: number;
}

export interface Grid {
  readonly columns: readonly Column[];
  readonly rowGap: number;
  /** The box of each row, by its number. */
  readonly rows: ReadonlyMap<number, Box>;
}

export function routeEdges(
  nodes: readonly PlacedNode[],
  edges: readonly FigureEdge[],
  grid: Grid,
  traffic: Traffic,
): PlacedEdge[] {
  const ends = assignPorts(nodes, edges);
  const reach = ({ start, end, heading }: Ends): number =>
    heading === 0 ? 0 : Math.hypot(end.x - start.x, end.y - start.y);
  const placed: PlacedEdge[] = [];
  // Short edges have the least choice, so they go first.
  for (const index of [...edges.keys()].sort((a, b) => reach(ends[a]) - reach(ends[b]))) {
    const edge = edges[index];
    const [a, b] = [nodes[edge.from], nodes[edge.to]];
    const area = grown(boxBetween(ends[index].start, ends[index].end), 3 * grid.rowGap);
    const obstacles = nodes
      .filter((node) => node !== a && node !== b && overlap(node.box, area))
      .map(({ box }) => grown(box, CLEARANCE));
    const { heads, shaft } = splitArrow(edge, a, b, ends[index]);
    const routes = routesOf(edge, a, b, shaft, grid).sort((x, y) => x.cost - y.cost);
    let [best, least] = [routes[0], Infinity];
    for (const route of routes) {
      if (route.cost >= least) break;
      if (!isClear(route.points, obstacles)) continue;
      const cost = route.cost + traffic.along(edge, route.points) * (route.isCurve ? 0.5 : 1);
      if (cost < least) [best, least] = [route, cost];
    }
    traffic.add(edge, best.points);
    placed[index] = { ...edge, heads, points: best.points, path: pathOf(best) };
  }
  return placed;
}

/** The line stops short of a node, where an arrowhead takes over. A race and a barrier have no direction. */
function splitArrow(
  { kind }: FigureEdge,
  a: PlacedNode,
  b: PlacedNode,
  { start, end, heading }: Ends,
): { heads: PlacedEdge['heads']; shaft: Ends } {
  const arrival = { x: a.column === b.column ? -heading : heading, y: heading === 0 ? 1 : 0 };
  const heads = [{ tip: end, towards: arrival }];
  if (kind === 'missing' || kind === 'barrier')
    heads.push({ tip: start, towards: { x: -heading, y: -arrival.y } });
  const [last, first = start] = heads.map(({ tip, towards }) => ({
    x: tip.x - towards.x * (HEAD_LENGTH - 1),
    y: tip.y - towards.y * (HEAD_LENGTH - 1),
  }));
  return { heads, shaft: { start: first, end: last, heading } };
}

function routesOf(edge: FigureEdge, a: PlacedNode, b: PlacedNode, ends: Ends, grid: Grid): Route[] {
  const { start, end, heading } = ends;
  if (heading === 0) return [{ points: [start, end], cost: 0 }];
  const leaving = tracksBeside(a.column, heading, grid.columns);
  const byTrack = (x: number, rank: number): Route => ({
    points: [start, { x, y: start.y }, { x, y: end.y }, end],
    cost: COST.oneTrack + rank * COST.offCentre,
  });
  if (a.column === b.column)
    return leaving.sort((x, y) => Math.abs(x - start.x) - Math.abs(y - start.x)).map(byTrack);

  const routes = leaving.map(byTrack);
  const slope = Math.abs((end.y - start.y) / (end.x - start.x));
  if (a.row === b.row || (slope <= STEEPEST_CURVE && edge.kind !== 'runtime'))
    routes.push({ points: curveBetween(start, end), isCurve: true, cost: COST.curve });
  if (Math.abs(a.column - b.column) === 1) return routes;

  const arriving = tracksBeside(b.column, -heading, grid.columns);
  routes.push(...arriving.map(byTrack));
  const isDown = a.row < b.row;
  const [first, last] = [grid.rows.get(a.row)!, grid.rows.get(b.row)!];
  const half = grid.rowGap / 2;
  const gaps = isDown ? [bottom(first) + half, last.y - half] : [bottom(last) + half, first.y - half];
  // The gap under both ends is often empty.
  gaps.push(Math.max(bottom(first), bottom(last)) + half);
  for (const y of gaps.flatMap((gap) => [gap - 2, gap + 4, gap - half + CLEARANCE + 1]))
    leaving.slice(0, 3).forEach((x1, i) =>
      arriving.slice(0, 3).forEach((x2, k) =>
        routes.push({
          points: [start, { x: x1, y: start.y }, { x: x1, y }, { x: x2, y }, { x: x2, y: end.y }, end],
          cost: COST.twoTracks + (i + k) * COST.offCentre,
        }),
      ),
    );
  return routes;
}

/** The places for a vertical line in the gutter on one side of a column, from the middle outwards. */
function tracksBeside(index: number, side: number, columns: readonly Column[]): number[] {
  const [before, after] =
    side > 0 ? [columns[index], columns[index + 1]] : [columns[index - 1], columns[index]];
  const outside = 2 * APPROACH + 2 * TRACK;
  const from = (before ? before.x + before.width : after.x - outside) + APPROACH;
  const to = (after ? after.x : before.x + before.width + outside) - APPROACH;
  const middle = (from + to) / 2;
  const tracks = [middle];
  for (let offset = TRACK; middle + offset <= to; offset += TRACK)
    tracks.push(middle - offset, middle + offset);
  return tracks;
}

function isClear(points: readonly Point[], obstacles: readonly Box[]): boolean {
  return points.slice(1).every((point, i) => {
    const piece = boxBetween(points[i], point);
    return !obstacles.some((box) => overlap(box, piece));
  });
}

/** The points of d3's `curveBumpX`: a cubic that leaves and arrives level. */
function curveBetween(start: Point, end: Point): Point[] {
  return Array.from({ length: CURVE_PIECES + 1 }, (_, i) => {
    const t = i / CURVE_PIECES;
    return {
      x: start.x + (end.x - start.x) * (1.5 * t * (1 - t) + t ** 3),
      y: start.y + (end.y - start.y) * t * t * (3 - 2 * t),
    };
  });
}

function pathOf({ points, isCurve }: Route): string {
  const last = points[points.length - 1];
  if (isCurve)
    return line<Point>(
      ({ x }) => x,
      ({ y }) => y,
    ).curve(curveBumpX)([points[0], last])!;
  const spelt = ({ x, y }: Point): string => `${+x.toFixed(1)},${+y.toFixed(1)}`;
  const corners = points.slice(1, -1).map((corner, i) => {
    const [before, after] = [points[i], points[i + 2]].map((other) => {
      const length = Math.hypot(other.x - corner.x, other.y - corner.y);
      const share = length && Math.min(CORNER / length, 0.5);
      return spelt({
        x: corner.x + (other.x - corner.x) * share,
        y: corner.y + (other.y - corner.y) * share,
      });
    });
    return `L${before}Q${spelt(corner)} ${after}`;
  });
  return `M${spelt(points[0])}${corners.join('')}L${spelt(last)}`;
}
