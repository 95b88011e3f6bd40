/** Puts each label on its edge, where it covers no node, no other label and as few other edges as can be. */
import { along, grown, overlap, type Box } from './geometry.js';
import type { Measure, PlacedEdge } from './picture.js';
import type { Traffic } from './traffic.js';

const HEIGHT = 14;
const MOST_PLACES = 40;
/** A label near a crossing could belong to either edge. */
const ELBOW_ROOM = 12;
/** Keeps a label off the arrowheads. */
const NODE_MARGIN = 9;

export function placeLabels(
  edges: readonly PlacedEdge[],
  nodes: readonly Box[],
  width: number,
  traffic: Traffic,
  measure: Measure,
): PlacedEdge[] {
  const taken = nodes.map((box) => ({ ...grown(box, NODE_MARGIN), y: box.y - 2, height: box.height + 4 }));
  const placed = [...edges];
  const urgency = ({ kind, isBlamed }: PlacedEdge): number => (kind === 'missing' ? 2 : isBlamed ? 1 : 0);
  for (const index of [...edges.keys()].sort((a, b) => urgency(edges[b]) - urgency(edges[a]))) {
    const edge = edges[index];
    if (edge.label === '') continue;
    const labelWidth = Math.ceil(measure(edge.label, 'edge')) + 6;
    const points = along(edge.points, 3);
    const stride = Math.ceil(points.length / MOST_PLACES);
    // A short vertical edge would vanish under its label.
    const shift = edge.from === edge.to ? 3 : edge.points.length === 2 ? -labelWidth - 3 : -labelWidth / 2;
    // The legend says as much as this label does, so it is not worth hiding another edge.
    const isSpare = edge.label === edge.kind && !edge.isBlamed;
    const bends = edge.points.length <= 6 ? edge.points.slice(1, -1) : [];
    let best: { box: Box; cost: number } | undefined;
    for (let i = 0; i < points.length; i += stride) {
      const box = { x: points[i].x + shift, y: points[i].y - HEIGHT / 2, width: labelWidth, height: HEIGHT };
      if (box.x < 0 || box.x + box.width > width) continue;
      const covered = traffic.under(edge, box);
      if (covered > 0 && isSpare) continue;
      const isAtBend = bends.some(({ x, y }) => Math.hypot(x - points[i].x, y - points[i].y) < labelWidth);
      const crowding = traffic.under(edge, grown(box, ELBOW_ROOM)) / 20;
      const cost = Math.abs(i / points.length - 0.5) + covered + crowding + (isAtBend ? 0.3 : 0);
      if (cost < (best?.cost ?? Infinity) && !taken.some((other) => overlap(other, box)))
        best = { box, cost };
    }
    if (best === undefined) continue;
    taken.push(grown(best.box, 2));
    placed[index] = { ...edge, labelBox: best.box };
  }
  return placed;
}
