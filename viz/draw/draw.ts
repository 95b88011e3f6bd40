/** Draws a picture into an SVG element. */
import type { Selection } from 'd3-selection';
import type { EdgeKind } from '../figure/figure.js';
import { centre, type Box, type Point } from '../layout/geometry.js';
import { HEADER_ROW } from '../layout/layout.js';
import type { Picture, PlacedEdge, PlacedLane, PlacedMapping, PlacedNode } from '../layout/picture.js';
import { HEAD_LENGTH } from '../layout/routes.js';
import { EDGE_STYLES } from './style.js';

export type Svg = Selection<SVGSVGElement, unknown, null, undefined>;
type Group = Selection<SVGGElement, unknown, null, undefined>;

export function drawPicture(svg: Svg, picture: Picture): void {
  const { width, height, headerHeight, lanes, initialBand, mappings, nodes, edges } = picture;
  svg.attr('viewBox', `0 0 ${width} ${height}`).selectChildren().remove();
  drawLanes(svg.append('g'), lanes, Infinity);
  if (initialBand) place(svg.append('rect').attr('class', 'initial-band').attr('rx', 4), () => initialBand);
  drawMappings(svg.append('g'), mappings, width);
  svg
    .append('g')
    .selectAll('line')
    .data(nodes.filter(({ thread, fold }) => thread < 0 && fold !== undefined))
    .join('line')
    .attr('class', 'gap')
    .attr('x2', width)
    .attr('y1', ({ box }) => centre(box).y)
    .attr('y2', ({ box }) => centre(box).y);
  drawEdges(svg.append('g'), edges);
  drawNodes(svg.append('g'), nodes);

  // The heads of the lanes come last, so that the page can keep them in view.
  const header = svg.append('g').attr('class', 'header');
  const cover = header.append('svg').attr('class', 'cover').attr('width', width).attr('height', headerHeight);
  place(cover.append('rect').attr('class', 'backdrop'), () => ({ x: 0, y: 0, width, height: headerHeight }));
  drawLanes(cover.append('g'), lanes, 2 * headerHeight);
  cover.append('path').attr('class', 'rim').attr('d', `M0,${headerHeight}H${width}`);
  header
    .selectAll('text')
    .data(lanes)
    .join('text')
    .attr('class', ({ kind }) => `lane-label ${kind}`)
    .attr('x', ({ box }) => centre(box).x)
    .attr('y', ({ box }) => box.y + HEADER_ROW - 5.5)
    .text(({ label }) => label);
}

function place<Datum, Parent extends Element | null, Outer>(
  rectangles: Selection<SVGRectElement, Datum, Parent, Outer>,
  boxOf: (datum: Datum) => Box,
): void {
  for (const name of ['x', 'y', 'width', 'height'] as const)
    rectangles.attr(name, (datum) => boxOf(datum)[name]);
}

function drawLanes(group: Group, lanes: readonly PlacedLane[], tallest: number): void {
  const bands = group.selectAll('rect').data(lanes).enter().append('rect');
  bands.attr('class', ({ kind }) => `lane ${kind}`).attr('rx', 6);
  place(bands, ({ box }) => ({ ...box, height: Math.min(box.height, tallest) }));
}

function drawMappings(group: Group, mappings: readonly PlacedMapping[], width: number): void {
  const bars = group.selectAll('g').data(mappings).enter().append('g').attr('class', 'mapping');
  place(bars.append('rect').attr('class', 'shade'), ({ box }) => ({ ...box, width: width - 10 - box.x }));
  place(bars.append('rect').attr('rx', 3), ({ box }) => box);
  bars.append('title').text(({ label }) => label);
  bars
    .append('text')
    .attr('transform', ({ box }) => `translate(${centre(box).x + 3.5},${centre(box).y}) rotate(-90)`)
    .text(({ shortLabel }) => shortLabel);
}

function drawEdges(group: Group, edges: readonly PlacedEdge[]): void {
  const links = group.selectAll('g').data(edges).enter().append('g').attr('class', 'link');
  links
    .filter(({ isBlamed }) => isBlamed === true)
    .append('path')
    .attr('class', 'glow')
    .attr('d', ({ path }) => path);
  links
    .append('path')
    .attr('class', ({ kind }) => `edge ${kind}`)
    .attr('d', ({ path }) => path);
  links
    .append('path')
    .attr('class', ({ kind }) => `head ${kind}`)
    .attr('d', ({ kind, heads }) => heads.map(({ tip, towards }) => arrowhead(kind, tip, towards)).join(''));

  links
    .filter(({ from, to }) => from === to)
    .append('circle')
    .attr('class', 'head rf')
    .attr('cx', ({ points }) => points[0].x)
    .attr('cy', ({ points }) => points[0].y)
    .attr('r', 2.8);

  const labelled = edges.filter(({ labelBox }) => labelBox !== undefined);
  const labels = group.append('g').selectAll('g').data(labelled).enter().append('g');
  labels
    .attr('class', ({ kind }) => `edge-label ${kind}`)
    .classed('beside', ({ points }) => points.length === 2);
  place(labels.append('rect').attr('rx', 4), ({ labelBox }) => labelBox!);
  labels
    .append('text')
    .attr('x', ({ labelBox }) => centre(labelBox!).x)
    .attr('y', ({ labelBox }) => centre(labelBox!).y + 3.8)
    .text(({ label }) => label);
}

function arrowhead(kind: EdgeKind, { x, y }: Point, towards: Point): string {
  const half = 2.4 + EDGE_STYLES[kind].width * 0.8;
  const [baseX, baseY] = [x - towards.x * HEAD_LENGTH, y - towards.y * HEAD_LENGTH];
  const [sideX, sideY] = [towards.y * half, towards.x * half];
  return `M${x},${y}L${baseX + sideX},${baseY + sideY}L${baseX - sideX},${baseY - sideY}Z`;
}

function drawNodes(group: Group, nodes: readonly PlacedNode[]): void {
  const boxes = group.selectAll('g').data(nodes).enter().append('g');
  boxes.attr('class', ({ look, isBlamed }) => `node ${look}${isBlamed ? ' blamed' : ''}`);
  place(
    boxes.append('rect').attr('rx', ({ look }) => (look === 'runtime' ? 12 : 5)),
    ({ box }) => box,
  );
  boxes
    .append('text')
    .attr('class', 'label')
    .attr('x', ({ box }) => centre(box).x)
    .attr('y', ({ box, detail }) => box.y + (detail === '' ? 17 : 16))
    .text(({ label }) => label);
  boxes
    .filter(({ detail }) => detail !== '')
    .append('text')
    .attr('class', 'detail')
    .attr('x', ({ box }) => centre(box).x)
    .attr('y', ({ box }) => box.y + 30.5)
    .text(({ detail }) => detail);
}

/** A short piece of an edge for a legend, 26 wide and centred on y = 0. */
export function drawSample(group: Group, kind: EdgeKind): void {
  group
    .append('path')
    .attr('class', `edge ${kind}`)
    .attr('d', `M0,0H${26 - HEAD_LENGTH}`);
  group
    .append('path')
    .attr('class', `head ${kind}`)
    .attr('d', arrowhead(kind, { x: 26, y: 0 }, { x: 1, y: 0 }));
}
