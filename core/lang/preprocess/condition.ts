import { foldBinary, foldComparison, wrap } from '../constants.js';
import type { Value } from '../ir.js';
import type { Expression } from '../syntax/ast.js';
import { readCharacter } from '../syntax/strings.js';
import { readNumber } from '../syntax/numbers.js';
import { ARITHMETIC_OPERATORS, COMPARISONS } from '../syntax/operators.js';
import { parseExpression } from '../syntax/parser.js';
import { type Token, fail } from './token.js';

interface Integer {
  readonly value: Value;
  readonly type: 'i64' | 'u64';
}

/** The truth of an `#if` line whose names have all been replaced by numbers. */
export function holds(tokens: readonly Token[], directive: Token): boolean {
  const end = (tokens.at(-1) ?? directive).replacedBy('end', '');
  return evaluate(parseExpression([...tokens, end]), true).value !== 0;
}

const truth = (isTrue: boolean): Integer => ({ value: Number(isTrue), type: 'i64' });
const commonType = (a: Integer, b: Integer): Integer['type'] => (a.type === 'u64' ? a.type : b.type);

function evaluate(node: Expression, isLive: boolean): Integer {
  switch (node.kind) {
    case 'number': {
      const { type, value } = readNumber(node.at);
      if (type.kind !== 'integer') break;
      return { value, type: type.scalar === 'u64' || /u/i.test(node.at.text) ? 'u64' : 'i64' };
    }
    case 'character':
      return { value: readCharacter(node.at), type: 'i64' };
    case 'unary': {
      const { value, type } = evaluate(node.operand, isLive);
      if (node.at.text === '!') return truth(value === 0);
      if (node.at.text === '+') return { value, type };
      if (node.at.text === '-') return { value: wrap(type, -BigInt(value)), type };
      if (node.at.text === '~') return { value: wrap(type, ~BigInt(value)), type };
      break;
    }
    case 'conditional': {
      const condition = evaluate(node.condition, isLive);
      const isTrue = condition.value !== 0;
      const ifTrue = node.ifTrue ? evaluate(node.ifTrue, isLive && isTrue) : condition;
      const ifFalse = evaluate(node.ifFalse, isLive && !isTrue);
      const type = commonType(ifTrue, ifFalse);
      return { value: wrap(type, (isTrue ? ifTrue : ifFalse).value), type };
    }
    case 'binary':
      return evaluateBinary(node.at, evaluate(node.left, isLive), node.right, isLive);
  }
  return fail(node.at, `'${node.at.text}' cannot stand in the condition of an #if`);
}

function evaluateBinary(at: Token, left: Integer, rightNode: Expression, isLive: boolean): Integer {
  if (at.text === '&&' || at.text === '||') {
    const isDecided = (left.value !== 0) === (at.text === '||');
    const right = evaluate(rightNode, isLive && !isDecided);
    return truth((isDecided ? left : right).value !== 0);
  }
  const right = evaluate(rightNode, isLive);
  const type = at.text === '<<' || at.text === '>>' ? left.type : commonType(left, right);
  const [a, b] = [wrap(type, left.value), wrap(type, right.value)];
  const comparison = COMPARISONS.get(at.text);
  if (comparison) return truth(foldComparison(comparison, a, b));
  const value = foldBinary(ARITHMETIC_OPERATORS.get(at.text) ?? 'add', type, a, b);
  if (value === undefined && isLive) fail(at, 'division by zero in the condition of an #if');
  return { value: value ?? 0, type };
}
