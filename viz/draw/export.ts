import { select } from 'd3-selection';
import { SWITCHES, switchOf, type EdgeKind } from '../figure/figure.js';
import type { Measure, Picture } from '../layout/picture.js';
import { drawSample } from './draw.js';
import { PALETTES, type Theme } from './palette.js';
import { MEANINGS, pictureStyle } from './style.js';

const MARGIN = 12;
const LINE = 18;

/** The drawn picture as a file that stands alone, with plain colours and a legend of the edges that it has. */
export function exportSvg(drawn: SVGSVGElement, picture: Picture, theme: Theme, measure: Measure): string {
  const svg = select(drawn.cloneNode(true) as SVGSVGElement);
  svg.select('.header').attr('transform', null);
  svg.select('.cover').remove();
  svg.selectAll('.node').attr('tabindex', null).attr('role', null);

  const has = (kind: EdgeKind): boolean =>
    picture.edges.some((edge) => (switchOf(edge.kind) ?? edge.kind) === kind);
  const keys = SWITCHES.filter(has).map((kind): [EdgeKind, string] => [kind, `${kind}: ${MEANINGS[kind]}`]);
  if (has('missing')) keys.push(['missing', 'happens-before is missing']);
  let [x, y] = [MARGIN, picture.height + 4];
  for (const [kind, text] of keys) {
    const width = 32 + measure(text, 'detail') + MARGIN;
    if (x > MARGIN && x + width > picture.width) [x, y] = [MARGIN, y + LINE];
    const key = svg.append('g').attr('transform', `translate(${Math.round(x)},${y})`);
    drawSample(key, kind);
    key.append('text').attr('class', 'key').attr('x', 32).attr('y', 3.5).text(text);
    x += width;
  }

  const { width } = picture;
  const height = y + LINE;
  svg.attr('id', null).attr('viewBox', `0 0 ${width} ${height}`).attr('width', width).attr('height', height);
  svg.insert('rect', ':first-child').attr('class', 'backdrop').attr('width', width).attr('height', height);
  svg.insert('style', ':first-child').text(pictureStyle((colour) => PALETTES[theme][colour]));
  return new XMLSerializer().serializeToString(svg.node()!);
}
