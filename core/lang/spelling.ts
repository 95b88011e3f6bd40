import { distance } from 'fastest-levenshtein';

const LONGEST_GUESS = 100;

/** The known name that a misspelt one probably stands for. */
function nearest(name: string, known: Iterable<string>): string | undefined {
  if (name.length > LONGEST_GUESS) return undefined;
  let best: string | undefined;
  let bestDistance = Math.floor((name.length + 1) / 3) + 1;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const edits = editsBetween(name.toLowerCase(), candidate.toLowerCase());
    if (edits < bestDistance && candidate !== name) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** Swapping two neighbours is one edit. */
function editsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  if (edits !== 2) return edits;
  const at = a.split('').findIndex((letter, i) => letter !== b[i]);
  return at >= 0 && a.slice(0, at) + a.charAt(at + 1) + a[at] + a.slice(at + 2) === b ? 1 : 2;
}

/** The end of an error message: `; did you mean 'x'?`, or nothing. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const suggestion = nearest(name, known);
  if (suggestion === undefined) return '';
  // A Cyrillic or Greek letter can make the two look the same.
  const odd = [...name].find((letter) => letter > '~' && !suggestion.includes(letter));
  return `; did you mean '${suggestion}'?${odd ? ` Its '${odd}' is ${codeOf(odd)}` : ''}`;
}

export function codeOf(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}
