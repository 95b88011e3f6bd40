/** Keys that work anywhere outside the editor and the menus. Tab reaches every control besides. */
import { select } from 'd3-selection';
import { SWITCHES } from '../figure/figure.js';
import { element, type Page } from './panel.js';

const SCROLL = 120;

interface Shortcut {
  readonly keys: readonly string[];
  readonly name: string;
  readonly meaning: string;
  /** It gets the index of the key. */
  readonly act: (which: number) => void;
}

export function startKeys({ send }: Page): void {
  const dialog = element<HTMLDialogElement>('keys');
  const press =
    (...ids: string[]): Shortcut['act'] =>
    (which) =>
      element(ids[which]).click();
  const focus =
    (...selectors: string[]): Shortcut['act'] =>
    (which) =>
      document.querySelector<HTMLElement>(selectors[which])?.focus();
  const shortcuts: readonly Shortcut[] = [
    {
      keys: ['ArrowLeft', 'ArrowRight'],
      name: '← →',
      meaning: 'Step back, step',
      act: press('back', 'forward'),
    },
    {
      keys: ['Home', 'End'],
      name: 'Home, End',
      meaning: 'To the start, to the end',
      act: press('to-start', 'to-end'),
    },
    {
      keys: ['Shift+ArrowLeft', 'Shift+ArrowRight', 'Shift+ArrowUp', 'Shift+ArrowDown'],
      name: 'Shift and an arrow',
      meaning: 'Scroll the picture',
      act: (which) =>
        element('canvas').scrollBy({ [which < 2 ? 'left' : 'top']: which % 2 ? SCROLL : -SCROLL }),
    },
    { keys: ['p'], name: 'P', meaning: 'Play or pause', act: press('play') },
    {
      keys: ['k', 'j'],
      name: 'K, J',
      meaning: 'Previous, next row of the table',
      act: (which) => pickRow(which ? 1 : -1),
    },
    { keys: ['d'], name: 'D', meaning: 'Go to the choices of the next step', act: focus('#drive button') },
    { keys: ['e'], name: 'E', meaning: 'Go to the source; Tab leaves it', act: focus('.cm-content') },
    {
      keys: SWITCHES.map((_, i) => String(i + 1)),
      name: `1 to ${SWITCHES.length}`,
      meaning: `Show or hide ${SWITCHES.join(', ')}`,
      act: (which) => send({ type: 'switch', edges: SWITCHES[which] }),
    },
    {
      keys: ['-', '+', '='],
      name: '-, +',
      meaning: 'Zoom out, in',
      act: press('zoom-out', 'zoom-in', 'zoom-in'),
    },
    { keys: ['w'], name: 'W', meaning: 'Give the picture the whole width', act: press('wide') },
    { keys: ['x'], name: 'X', meaning: 'Save the picture as SVG', act: press('export') },
    { keys: ['t'], name: 'T', meaning: 'Light or dark', act: press('theme') },
    { keys: ['s'], name: 'S', meaning: 'Stop the search', act: () => send({ type: 'stop' }) },
    {
      keys: ['Escape'],
      name: 'Esc',
      meaning: 'Dismiss a refused step or a notice',
      act: () => send({ type: 'dismiss' }),
    },
    { keys: ['?'], name: '?', meaning: 'This list', act: press('help') },
  ];

  const rows = select(dialog).select('table').selectAll('tr').data(shortcuts).join('tr');
  rows.append('th').text(({ name }) => name);
  rows.append('td').text(({ meaning }) => meaning);
  element('help').onclick = () => dialog.showModal();
  document.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || dialog.open) return;
    if ((event.target as Element).closest('.cm-editor, select')) return;
    const key =
      event.key.length === 1 ? event.key.toLowerCase() : `${event.shiftKey ? 'Shift+' : ''}${event.key}`;
    const shortcut = shortcuts.find(({ keys }) => keys.includes(key));
    if (shortcut === undefined) return;
    event.preventDefault();
    shortcut.act(shortcut.keys.indexOf(key));
  };
}

function pickRow(by: number): void {
  const buttons = [...document.querySelectorAll<HTMLElement>('#report td button')];
  const next = buttons[buttons.findIndex(({ ariaCurrent }) => ariaCurrent === 'true') + by];
  next?.focus();
  next?.click();
}
