/** JavaScript for scalar operations. Operands are names or literals, so they may be repeated. */
import { SIZE_OF, type BinaryOperator, type Comparison, type ScalarType, type Value } from '../../lang/ir.js';
import { isFloat } from '../values.js';

const SYMBOLS: Readonly<Record<BinaryOperator | Comparison, string>> = {
  add: '+',
  sub: '-',
  mul: '*',
  div: '/',
  rem: '%',
  and: '&',
  or: '|',
  xor: '^',
  shl: '<<',
  shr: '>>',
  eq: '===',
  ne: '!==',
  lt: '<',
  le: '<=',
  gt: '>',
  ge: '>=',
};

export function literal(value: Value): string {
  const text = typeof value === 'bigint' ? `${value}n` : Object.is(value, -0) ? '-0' : String(value);
  return text.startsWith('-') ? `(${text})` : text;
}

function isBig(text: string): boolean {
  return /^\(?-?\d+n/.test(text);
}

/** Brings a number into the range of a type of at most 32 bits, or of a floating type. */
function wrap(text: string, type: ScalarType): string {
  const unused = 32 - 8 * SIZE_OF[type];
  if (isFloat(type)) return type === 'f32' ? `Math.fround(${text})` : text;
  if (unused === 0) return type === 'i32' ? `(${text})|0` : `(${text})>>>0`;
  return type.startsWith('i') ? `(${text})<<${unused}>>${unused}` : `(${text})&${2 ** (32 - unused) - 1}`;
}

export function binary(operator: BinaryOperator, type: ScalarType, a: string, b: string): string {
  const symbol = SYMBOLS[operator];
  if (isFloat(type)) return wrap(`${a}${symbol}${b}`, type);
  if (SIZE_OF[type] === 8) return wideBinary(operator, type, a, b);
  if (operator === 'mul') return wrap(`Math.imul(${a},${b})`, type);
  if (operator !== 'shl' && operator !== 'shr') return wrap(`${a}${symbol}${b}`, type);
  const count = `(${isBig(b) ? `Number(${b}&63n)` : b}&${8 * SIZE_OF[type] - 1})`;
  return wrap(`${a}${operator === 'shr' && type === 'u32' ? '>>>' : symbol}${count}`, type);
}

/** Tries numbers, and falls back on bigints when an operand or the result is too large. */
function wideBinary(operator: BinaryOperator, type: ScalarType, a: string, b: string): string {
  const exact = `exactly('${operator}','${type}',${a},${b})`;
  if (isBig(a) || isBig(b)) return exact;
  const numbers = `typeof ${a}==='number'&&typeof ${b}==='number'`;
  const safe = Number.MAX_SAFE_INTEGER;
  const checked = (text: string): string =>
    `${numbers}&&(w=${text})<=${safe}&&w>=${type === 'i64' ? -safe : 0}?w+0:${exact}`;
  const small = `${numbers}&&(${a}|0)===${a}&&(${b}|0)===${b}`;
  switch (operator) {
    case 'div':
      return checked(`(${a}-${a}%${b})/${b}`);
    case 'shl':
      return checked(`${a}*2**(${b}&63)`);
    case 'shr':
      return `${small}&&${b}>>>5===0?${a}>>${b}:${checked(`Math.floor(${a}/2**(${b}&63))`)}`;
    case 'and':
      return `${numbers}&&(${b}&0x7fffffff)===${b}||${small}?${a}&${b}:${exact}`;
    case 'or':
    case 'xor':
      return `${small}?${a}${SYMBOLS[operator]}${b}:${exact}`;
    default:
      return checked(`${a}${SYMBOLS[operator]}${b}`);
  }
}

export function negation(type: ScalarType, a: string): string {
  return isFloat(type) ? `-${a}` : binary('sub', type, '0', a);
}

export function comparison(operator: Comparison, a: string, b: string): string {
  return `${a}${SYMBOLS[operator]}${b}?1:0`;
}

export function conversion(from: ScalarType, type: ScalarType, a: string): string {
  if (from === type) return a;
  if (isFloat(from)) return isFloat(type) || SIZE_OF[type] < 8 ? wrap(a, type) : `fromFloat(${a},'${type}')`;
  const slow = `fromInteger(${a},'${type}')`;
  if (isBig(a)) return slow;
  const isWide = SIZE_OF[from] === 8;
  if (isFloat(type) || SIZE_OF[type] < 8)
    return isWide ? `typeof ${a}==='number'?${wrap(a, type)}:${slow}` : wrap(a, type);
  if (type === 'i64') return isWide ? `typeof ${a}==='number'?${a}:${slow}` : a;
  return from.startsWith('i') ? `${a}>=0?${a}:${slow}` : a;
}
