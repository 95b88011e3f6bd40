import type { Span } from './listing.js';

/** A replacement in a file's text. It never adds or removes a line, so findings keep their lines. */
export interface Edit extends Span {
  readonly file: string;
  readonly text: string;
}

export function inOrder<Item extends Span>(edits: readonly Item[]): Item[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

export function applyEdits(text: string, edits: readonly (Span & { readonly text: string })[]): string {
  let [result, next] = ['', 0];
  for (const edit of inOrder(edits)) {
    result += text.slice(next, edit.start) + edit.text;
    next = edit.end;
  }
  return result + text.slice(next);
}
