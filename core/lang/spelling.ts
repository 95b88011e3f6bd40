import { distance } from 'fastest-levenshtein';

const LONGEST_GUESS = 100;

/** The known name that a misspelt one probably stands for. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  if (name.length > LONGEST_GUESS) return undefined;
  let best: string | undefined;
  let bestDistance = Math.floor((name.length + 1) / 3) + 1;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < bestDistance && candidate !== name) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** The end of an error message: `; did you mean 'x'?`, or nothing. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const suggestion = nearest(name, known);
  return suggestion === undefined ? '' : `; did you mean '${suggestion}'?`;
}
