import type { ast } from 'peggy';

const ASCII = 128;

/**
 * The symbols on which a parser decides: one for each ASCII character, one for each span of the others that no
 * rule tells apart, and one for the end of the text.
 */
export class Alphabet {
  /** The first code unit of each span. */
  readonly spans: readonly number[];
  readonly symbols: readonly number[];
  readonly end: number;

  constructor(classes: readonly ast.CharacterClass[]) {
    const edges = classes.flatMap(rangesOf).flatMap(([first, last]) => [first, last + 1]);
    this.spans = [...new Set([ASCII, ...edges.filter((code) => code > ASCII && code <= 0xffff)])].sort(
      (a, b) => a - b,
    );
    this.end = ASCII + this.spans.length;
    this.symbols = Array.from({ length: this.end + 1 }, (_, symbol) => symbol);
  }

  matches(node: ast.CharacterClass, symbol: number): boolean {
    if (symbol === this.end) return false;
    const codes =
      symbol >= ASCII ? [this.spans[symbol - ASCII]] : node.ignoreCase ? inBothCases(symbol) : [symbol];
    const isListed = rangesOf(node).some(([first, last]) =>
      codes.some((code) => code >= first && code <= last),
    );
    return isListed !== node.inverted;
  }

  /** For each character of a literal, the symbols that match it. */
  spell({ value, ignoreCase }: ast.Literal): number[][] {
    return [...value].map((character) => {
      const code = character.charCodeAt(0);
      if (code >= ASCII) throw new Error(`the literal '${value}' is not ASCII; write a class`);
      return ignoreCase ? inBothCases(code) : [code];
    });
  }
}

function inBothCases(code: number): number[] {
  const character = String.fromCharCode(code);
  return [...new Set([character.toLowerCase(), character.toUpperCase()])].map((text) => text.charCodeAt(0));
}

function rangesOf({ parts, unicode, ignoreCase }: ast.CharacterClass): [number, number][] {
  return parts.map((part) => {
    if (unicode || (typeof part !== 'string' && !Array.isArray(part)))
      throw new Error('a class of code points is not supported');
    const [first, last = first] = [part].flat().map((character) => character.charCodeAt(0));
    if (ignoreCase && last >= ASCII) throw new Error('only a class of ASCII characters can ignore case');
    return [first, last];
  });
}
