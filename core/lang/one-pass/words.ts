/** What the words of a litmus thread mean before it declares anything. */
import { namedConstants } from '../builtins/registry.js';
import type { CompileOptions } from '../options.js';
import { predefinedMacros } from '../preprocess/predefined.js';
import type { Token } from '../preprocess/token.js';
import { codesOf } from '../syntax/token-codes.js';
import { INT, pointerTo, qualified } from '../types/basic.js';
import { predefinedTypes } from '../types/predefined.js';
import type { Qualifiers, Type } from '../types/type.js';
import { type Cursor, giveUp } from './cursor.js';

const QUALIFIERS = new Map<string, Qualifiers>([
  ['global', { space: 'global' }],
  ['local', { space: 'local' }],
  ['volatile', { isVolatile: true }],
]);

/** By the words before the star. */
const pointerTypes = new Map<string, Type>();

/** Reads a pointer to an integer, up to its star. */
export function readPointerType(cursor: Cursor, options: CompileOptions): Type {
  let spelling = cursor.next().text;
  while (!cursor.takes('*')) spelling += ` ${cursor.next().text}`;
  let type = pointerTypes.get(spelling);
  if (type === undefined)
    pointerTypes.set(spelling, (type = pointerTo(integerNamed(spelling.split(' '), options))));
  return type;
}

function integerNamed(words: string[], options: CompileOptions): Type {
  const name = words.pop() as string;
  const type = name === 'int' ? INT : predefinedTypes(options).get(name);
  const mostWords = words.includes('volatile') ? 2 : 1;
  if (type?.kind !== 'integer' || words.length > mostWords) giveUp();
  return words.reduce((target: Type, word) => qualified(target, QUALIFIERS.get(word) ?? giveUp()), type);
}

let reservedNames: ReadonlySet<string> | undefined;

/** Whether a name means nothing until it is declared. */
export function isOrdinary({ kind, text }: Token, options: CompileOptions): boolean {
  reservedNames ??= new Set(
    [
      QUALIFIERS,
      codesOf(options),
      predefinedMacros(options),
      predefinedTypes(options),
      namedConstants(options),
    ].flatMap((table) => [...table.keys()]),
  );
  return kind === 'name' && text[0] !== '_' && !reservedNames.has(text);
}
