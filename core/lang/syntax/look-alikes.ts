import { codeOf } from '../spelling.js';

/** What word processors and input methods put in place of ASCII, beyond what normalising undoes. */
const LOOK_ALIKES: readonly (readonly [string, string])[] = [
  ['“”„‟«»″〝〞', '"'],
  ['‘’‚‛′´`', "'"],
  ['‐‑‒–—―−', '-'],
  ['×∗⁎', '*'],
  ['÷∕⁄', '/'],
  ['、', ','],
  ['。', '.'],
  ['【〔', '['],
  ['】〕', ']'],
  ['〈《‹', '<'],
  ['〉》›', '>'],
  ['≤', '<='],
  ['≥', '>='],
  ['≠', '!='],
  ['→', '->'],
  ['∣¦', '|'],
  ['∼˜', '~'],
];

/** The error message for a character that has no place in C. */
export function describeStray(text: string): string {
  const [character] = text;
  if (character === '"' || character === "'")
    return `this ${character} has no closing ${character} on its line`;
  if (character[0] === '#') return "a '#' directive must be the first thing on its line";
  const code = codeOf(character);
  const shown = /\p{C}/u.test(character)
    ? code
    : character <= '~'
      ? `'${character}'`
      : `'${character}' (${code})`;
  const meant =
    LOOK_ALIKES.find(([alikes]) => alikes.includes(character))?.[1] ?? character.normalize('NFKC');
  const hint =
    meant !== character && /^[!-~]+$/.test(meant)
      ? `; did you mean ${meant === "'" ? `"'"` : `'${meant}'`}?`
      : '';
  return `unexpected character ${shown}${hint}`;
}
