/** The steps that could come next, for the user to choose among. */
import { select } from 'd3-selection';
import type { StepOffer } from '../../core/explain/trace.js';
import { counted } from '../words.js';
import { element, watcher, type Page, type Panel } from './panel.js';
import { placeOf } from './phrases.js';

const OFFERS_AT_ONCE = 24;

export function drivePanel({ send }: Page): Panel {
  const root = select<HTMLElement, unknown>('#drive').attr('tabindex', -1);
  const hasChanged = watcher();
  let most = OFFERS_AT_ONCE;

  const panel: Panel = (state) => {
    const { moment, drawing, selection } = state.context;
    const isKnown = state.matches({ execution: { shown: { moment: 'known' } } });
    root.attr('aria-busy', !isKnown);
    if (!isKnown || !hasChanged(moment, drawing!.trace, most)) return;
    const { threads, file, steps, isFinished } = drawing!.trace;
    element('moment').classList.toggle('idle', steps === 0 && isFinished);
    const hadFocus = root.node()!.contains(document.activeElement);
    root.selectChildren().remove();

    const offers = moment?.offers ?? [];
    const blocks = root.selectAll('div').data(offers.slice(0, most)).join('div').attr('class', 'offer');
    const heads = blocks.append('p');
    heads.append('strong').text(({ thread }) => `${threads[thread]?.name ?? `thread ${thread}`} `);
    heads.append('span').text(({ label, site }) => `${label}, ${placeOf(site, file)}`);
    blocks
      .selectAll('button')
      .data(({ thread, choices }: StepOffer) =>
        choices.map((it, choice) => ({ ...it, move: { thread, choice } })),
      )
      .join('button')
      .classed('forbidden', ({ forbidden }) => forbidden !== undefined)
      .attr('title', ({ forbidden }) => forbidden?.message ?? null)
      .text(({ label, forbidden }) => (forbidden ? `✕ ${label} (${forbidden.rule})` : label))
      .on('click', (_, { move }) => send({ type: 'move', move }));

    if (offers.length > most)
      root
        .append('button')
        .text(`Show more (${counted(offers.length - most, 'thread')} left)`)
        .on('click', () => {
          most += OFFERS_AT_ONCE;
          panel(state);
        });
    if (offers.length === 0) {
      const isForbidden = selection?.kind === 'forbidden';
      const text = isForbidden
        ? 'Drive the test yourself to meet the rule.'
        : steps > 0
          ? 'No thread can go on. Step back to choose differently.'
          : 'This execution has no choice in it: nothing is atomic.';
      root.append('p').attr('class', 'faint').text(text);
      if (isForbidden || steps > 0)
        root
          .append('button')
          .text('Drive from the start')
          .on('click', () => send({ type: 'select', selection: { kind: 'driven' } }));
    }
    if (hadFocus) (root.select<HTMLElement>('button').node() ?? root.node()!).focus();
  };
  return panel;
}
