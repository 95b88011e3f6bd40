import type { ast } from 'peggy';
import type { Alphabet } from './alphabet.js';

export type Expression = ast.Expression | ast.Named;

/**
 * What an expression does at a symbol. With the first three it runs no action or predicate: it fails, matches
 * nothing, or matches just that symbol.
 */
export type Forecast = 'fails' | 'passes' | 'takes' | 'unknown';

/** Tells what the next symbol alone decides, so that a parser need not try. */
export class Foresight {
  private readonly known = new Map<Expression, Forecast[]>();

  constructor(
    private readonly rules: ReadonlyMap<string, Expression>,
    private readonly alphabet: Alphabet,
  ) {}

  /** The symbols at which the expression has one of these forecasts. */
  symbolsWhere(node: Expression, ...wanted: Forecast[]): number[] {
    return this.alphabet.symbols.filter((symbol) => wanted.includes(this.at(node, symbol)));
  }

  private at(node: Expression, symbol: number): Forecast {
    const forecasts = this.known.get(node) ?? [];
    this.known.set(node, forecasts);
    return (forecasts[symbol] ??= this.workOut(node, symbol));
  }

  private workOut(node: Expression, symbol: number): Forecast {
    switch (node.type) {
      case 'any':
        return symbol === this.alphabet.end ? 'fails' : 'takes';
      case 'class':
        return this.alphabet.matches(node, symbol) ? 'takes' : 'fails';
      case 'literal': {
        const [first, second] = this.alphabet.spell(node);
        return !first ? 'passes' : !first.includes(symbol) ? 'fails' : second ? 'unknown' : 'takes';
      }
      case 'rule_ref':
        return this.at(this.rules.get(node.name) as Expression, symbol);
      case 'sequence':
        for (const element of node.elements) {
          const forecast = this.at(element, symbol);
          if (forecast === 'takes' && element !== node.elements.at(-1)) return 'unknown';
          if (forecast !== 'passes') return forecast;
        }
        return 'passes';
      case 'choice':
        for (const alternative of node.alternatives)
          if (this.at(alternative, symbol) !== 'fails') return this.at(alternative, symbol);
        return 'fails';
      case 'semantic_and':
      case 'semantic_not':
      case 'library_ref':
        return 'unknown';
      default:
        return around(node, this.at(node.expression, symbol));
    }
  }
}

function around(node: Extract<Expression, { expression: unknown }>, inner: Forecast): Forecast {
  if (inner === 'unknown') return inner;
  switch (node.type) {
    case 'simple_and':
      return inner === 'fails' ? 'fails' : 'passes';
    case 'simple_not':
      return inner === 'fails' ? 'passes' : 'fails';
    case 'optional':
      return inner === 'fails' ? 'passes' : inner;
    case 'action':
      return inner === 'fails' ? 'fails' : 'unknown';
    case 'zero_or_more':
    case 'one_or_more':
    case 'repeated':
      return inner !== 'fails' ? 'unknown' : boundsOf(node).least > 0 ? 'fails' : 'passes';
    default:
      return inner;
  }
}

export function boundsOf(node: ast.Suffixed | ast.Repeated): { least: number; most: number } {
  if (node.type !== 'repeated') return { least: node.type === 'one_or_more' ? 1 : 0, most: Infinity };
  const { max, min } = node;
  const least = min ?? max;
  if (least.type !== 'constant' || max.type !== 'constant') throw new Error('a count must be a number');
  return { least: least.value ?? 0, most: max.value ?? Infinity };
}
