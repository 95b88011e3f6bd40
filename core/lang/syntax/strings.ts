import { wrap } from '../constants.js';
import type { Value } from '../ir.js';
import { countUpTo } from '../preprocess/source-text.js';
import { type Token, fail } from '../preprocess/token.js';
import type { Site } from '../source.js';
import { CHAR, INT, UINT, USHORT } from '../types/basic.js';
import type { IntegerType } from '../types/type.js';

export interface StringLiteral {
  readonly element: IntegerType;
  /** Without the final zero. */
  readonly units: number[];
  /** By index in `units`: the places from which the text runs on as it does in the source. */
  readonly origins: { at: number; site: Site }[];
}

const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]+)|u([\da-fA-F]{4})|U([\da-fA-F]{8})|([^]))/y;
const NAMED_ESCAPES: Readonly<Record<string, number>> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
};

function elementOf({ text }: Token): IntegerType {
  return text[0] === 'L' ? INT : text[0] === 'U' ? UINT : text[0] === 'u' && text[1] !== '8' ? USHORT : CHAR;
}

/** Joins adjacent string tokens. */
export function readString(pieces: readonly Token[]): StringLiteral {
  const element = pieces.map(elementOf).find((type) => type !== CHAR) ?? CHAR;
  const literal: StringLiteral = { element, units: [], origins: [] };
  for (const piece of pieces) append(literal, piece);
  return literal;
}

export function characterTypeOf(token: Token): IntegerType {
  return elementOf(token) === CHAR ? INT : elementOf(token);
}

export function readCharacter(token: Token): Value {
  const { element, units } = readString([token]);
  if (units.length === 0) fail(token, 'a character constant cannot be empty');
  if (element !== CHAR || units.length === 1) return wrap(element.scalar, units[units.length - 1]);
  return units.reduce((value, unit) => (value << 8) | unit, 0);
}

function append(literal: StringLiteral, token: Token): void {
  const { text } = token;
  const quote = text.search(/["']/);
  const isRaw = text[quote - 1] === 'R';
  const start = (isRaw ? text.indexOf('(') : quote) + 1;
  const end = text.length - (start - quote);
  const jumps = jumpsOf(token);
  let runsOn = false;
  for (let at = start; at < end;) {
    const site =
      jumps.get(at) ?? (runsOn || token.parts ? undefined : token.source.siteAt(token.offset + at));
    if (site) literal.origins.push({ at: literal.units.length, site });
    const point = text.codePointAt(at) as number;
    runsOn = point >= 32 && point < 128 && point !== 92;
    if (point === 92 && !isRaw) at = appendEscape(literal, token, at);
    else {
      if (point !== 13 || text[at + 1] !== '\n') appendCodePoint(literal, point === 13 ? 10 : point);
      at += point > 0xffff ? 2 : 1;
    }
  }
}

/** By offset in the token: where its text goes on elsewhere, after a continued line or in a `#` argument. */
function jumpsOf({ parts, source, offset, text }: Token): Map<number, Site> {
  if (parts) return new Map(parts.map(({ at, token }) => [at, token.site]));
  const { splices } = source;
  const within = splices.slice(countUpTo(splices, offset), countUpTo(splices, offset + text.length));
  return new Map(within.map((splice) => [splice - offset, source.siteAt(splice)]));
}

function appendEscape(literal: StringLiteral, token: Token, at: number): number {
  ESCAPE.lastIndex = at;
  const [escape, octal, hexadecimal, short, long, other] = ESCAPE.exec(token.text) as RegExpExecArray;
  if (octal || hexadecimal) {
    const value = octal ? parseInt(octal, 8) : parseInt(hexadecimal.slice(-8), 16);
    literal.units.push(value % 2 ** (8 * literal.element.size));
  } else if (other) {
    if ('xuU'.includes(other)) fail(token, `'\\${other}' lacks its hexadecimal digits`);
    appendCodePoint(literal, NAMED_ESCAPES[other] ?? other.charCodeAt(0));
  } else {
    const point = parseInt(short ?? long, 16);
    if (point > 0x10ffff) fail(token, `'${escape}' is not a character`);
    appendCodePoint(literal, point);
  }
  return at + escape.length;
}

function appendCodePoint({ element, units }: StringLiteral, point: number): void {
  if (point < 128 || element.size === 4) {
    units.push(point);
    return;
  }
  const character = String.fromCodePoint(point);
  if (element.size === 1) units.push(...new TextEncoder().encode(character));
  else units.push(...character.split('').map((half) => half.charCodeAt(0)));
}
