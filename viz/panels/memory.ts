/** For each location and thread, the values that coherence still lets the thread read. */
import { select } from 'd3-selection';
import type { LocationView } from '../../core/explain/trace.js';
import { abridged, isPipeCount } from '../figure/names.js';
import { counted } from '../words.js';
import { watcher, type Panel } from './panel.js';

const MOST_THREADS = 16;
const MOST_LOCATIONS = 32;
const MOST_VALUES = 8;

export function memoryPanel(): Panel {
  const root = select('#memory');
  const hasChanged = watcher();
  return (state) => {
    const { moment, drawing } = state.context;
    if (!state.matches({ execution: { shown: { moment: 'known' } } }) || !hasChanged(moment)) return;
    root.selectChildren().remove();
    if (moment === undefined) return;
    const say = (text: string): unknown => root.append('p').attr('class', 'faint').text(text);
    // No thread reads a pipe's counts by itself.
    const memory = moment.memory.filter(({ location }) => !isPipeCount(location));
    if (memory.length === 0) {
      say('No atomic location is in use.');
      return;
    }

    const locations = memory.slice(0, MOST_LOCATIONS);
    const threads = [...new Set(locations.flatMap(({ readers }) => readers.map(({ thread }) => thread)))];
    const rows = threads.slice(0, MOST_THREADS).map((thread) => ({
      name: drawing!.trace.threads[thread]?.name ?? `thread ${thread}`,
      cells: locations.map((view) =>
        valuesFrom(view, view.readers.find((it) => it.thread === thread)?.oldest),
      ),
    }));
    rows.push({ name: 'newest', cells: locations.map((view) => valuesFrom(view, view.writes.length - 1)) });

    const table = root.append('table');
    const names = ['', ...locations.map(({ location }) => abridged(location))];
    table.append('tr').selectAll('th').data(names).join('th').attr('scope', 'col').text(String);
    const lines = table.selectAll(null).data(rows).join('tr');
    lines
      .append('th')
      .attr('scope', 'row')
      .text(({ name }) => name);
    lines
      .selectAll('td')
      .data(({ cells }) => cells)
      .join('td')
      .text(String);
    if (threads.length > MOST_THREADS) say(`and ${counted(threads.length - MOST_THREADS, 'more thread')}`);
    if (memory.length > MOST_LOCATIONS)
      say(`and ${counted(memory.length - MOST_LOCATIONS, 'more location')}`);
  };
}

function valuesFrom({ writes }: LocationView, oldest: number | undefined): string {
  if (oldest === undefined) return '–';
  const values = [...new Set(writes.slice(oldest).map(({ value }) => value))];
  return (values.length > MOST_VALUES ? [values[0], '…', ...values.slice(2 - MOST_VALUES)] : values).join(
    ', ',
  );
}
