import { select } from 'd3-selection';
import { drawSample } from '../draw/draw.js';
import { MEANINGS } from '../draw/style.js';
import { SWITCHES } from '../figure/figure.js';
import { element, type Page, type Panel } from './panel.js';

export function legendPanel({ send }: Page): Panel {
  const labels = select('#legend').selectAll('label').data(SWITCHES).join('label');
  labels.attr('title', (_, i) => `Show or hide these edges (${i + 1})`);
  const boxes = labels
    .append('input')
    .attr('type', 'checkbox')
    .attr('id', (kind) => `show-${kind}`)
    .on('change', (_, edges) => send({ type: 'switch', edges }));
  labels
    .append('svg')
    .attr('viewBox', '0 -6 27 12')
    .attr('width', 27)
    .attr('aria-hidden', true)
    .append('g')
    .each((kind, i, groups) => drawSample(select(groups[i]), kind));
  labels.append('b').text(String);
  labels
    .append('span')
    .attr('class', 'faint')
    .text((kind) => MEANINGS[kind]);
  element('refold').onclick = () => send({ type: 'refold' });

  return ({ context: { hidden, opened } }) => {
    boxes.property('checked', (kind) => !hidden.includes(kind));
    element('refold').hidden = opened.length === 0;
  };
}
