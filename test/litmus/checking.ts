import { startLitmusCheck } from '../../litmus/check.js';
import { finished } from '../searching.js';

export function check(source, options = {}) {
  return finished(startLitmusCheck(source, options));
}

export function verdictOf({ findings, condition, complete }) {
  const errors = new Set(findings.filter(({ severity }) => severity === 'error').map(({ kind }) => kind));
  if (errors.size > 0) return [...errors].sort().join().replace('data-race', 'race');
  if (!complete) return 'incomplete';
  if (condition.quantifier === 'exists') return condition.holds ? 'allowed' : 'forbidden';
  return condition.holds ? 'holds' : 'fails';
}
