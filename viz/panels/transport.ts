/** Step, step back, play and scrub. */
import { select } from 'd3-selection';
import { currentNode, stopAt, stopsOf } from '../state/context.js';
import type { UserEvent } from '../state/machine.js';
import { element, type Page, type Panel } from './panel.js';

const PLAY = 'M2 3L11 9L2 15Z';
const PAUSE = 'M1 4H5V14H1ZM7 4H11V14H7Z';

const BUTTONS: readonly (readonly [id: string, icon: string, event: UserEvent])[] = [
  ['to-start', 'M0 4H2V14H0ZM7 4L2 9L7 14ZM12 4L7 9L12 14Z', { type: 'scrub', stop: 0 }],
  ['back', 'M8 4L1 9L8 14ZM9 4H11V14H9Z', { type: 'step', by: -1 }],
  ['play', PLAY, { type: 'play' }],
  ['forward', 'M1 4H3V14H1ZM4 4L11 9L4 14Z', { type: 'step', by: 1 }],
  ['to-end', 'M0 4L5 9L0 14ZM5 4L10 9L5 14ZM10 4H12V14H10Z', { type: 'scrub', stop: Infinity }],
];

export function transportPanel({ send }: Page): Panel {
  for (const [id, icon, event] of BUTTONS) {
    const button = select(`#${id}`).on('click', () => send(event));
    button
      .append('svg')
      .attr('viewBox', '0 0 12 18')
      .attr('aria-hidden', true)
      .append('path')
      .attr('d', icon);
  }
  const scrub = element<HTMLInputElement>('scrub');
  scrub.oninput = () => send({ type: 'scrub', stop: scrub.valueAsNumber });

  return (state) => {
    const { drawing, cursor } = state.context;
    const isPlaying = state.matches({ execution: { shown: { cursor: 'playing' } } });
    select('#play')
      .attr('aria-label', isPlaying ? 'Pause' : 'Play')
      .select('path')
      .attr('d', isPlaying ? PAUSE : PLAY);
    const [stop, last] = drawing ? [stopAt(drawing, cursor), stopsOf(drawing).length - 1] : [0, 0];
    scrub.max = String(last);
    scrub.valueAsNumber = stop;
    scrub.ariaValueText = `${stop} of ${last}: ${(drawing && currentNode(drawing, cursor)?.label) ?? 'the start'}`;
    element('position').textContent = `${stop} / ${last}`;
  };
}
