import { along, grown, overlap } from '../../../viz/layout/geometry.js';

/** A little wider than the page's fonts. */
export const measure = (text, font) => text.length * (font === 'label' ? 7.3 : 6.2);

/** What would spoil a printed picture. */
export function faultsOf({ nodes, edges, width, height }) {
  const faults = [];
  const labels = edges
    .filter(({ labelBox }) => labelBox)
    .map(({ label, labelBox }) => ({ label, box: labelBox }));
  const boxes = [...nodes, ...labels];
  boxes.forEach((a, i) => {
    for (const b of boxes.slice(0, i))
      if (overlap(a.box, b.box)) faults.push(`${a.label} overlaps ${b.label}`);
  });
  for (const { kind, from, to, points, label, labelBox } of edges) {
    const name = `${kind} from ${nodes[from].label} to ${nodes[to].label}`;
    const dots = along(points, 2).map((point) => ({ ...point, width: 0, height: 0 }));
    for (const node of nodes)
      if (dots.some((dot) => overlap(grown(node.box, -0.5), dot)))
        faults.push(`${name} passes under ${node.label}`);
    if (dots.some(({ x, y }) => x < 0 || y < 0 || x > width || y > height))
      faults.push(`${name} leaves the picture`);
    if (kind === 'missing' && label && !labelBox) faults.push(`${name} has no label`);
  }
  return faults;
}
