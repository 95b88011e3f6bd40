import type { Site } from '../../core/lang/source.js';
import type { PageState, UserEvent } from '../state/machine.js';

/** What a panel may ask of the page. */
export interface Page {
  send(event: UserEvent): void;
  showSource(site: Site): void;
}

/** A part of the page. It is called with each new state. */
export type Panel = (state: PageState) => void;

/** Makes a function that tells whether any of its arguments differs from the last time. */
export function watcher(): (...values: unknown[]) => boolean {
  let known: unknown[] | undefined;
  return (...values) => {
    const isSame = known !== undefined && values.every((value, i) => value === known![i]);
    known = values;
    return !isSame;
  };
}

export function element<Kind extends Element = HTMLElement>(id: string): Kind {
  return document.querySelector<Kind>(`#${id}`)!;
}
