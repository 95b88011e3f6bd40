import { startLitmusCheck } from '../../litmus/check.js';

export function check(source, options = {}) {
  const running = startLitmusCheck(source, options);
  while (!running.advance(1000));
  return running.result();
}

export function verdictOf({ findings, condition, complete }) {
  const errors = new Set(findings.filter(({ severity }) => severity === 'error').map(({ kind }) => kind));
  if (errors.size > 0) return [...errors].sort().join().replace('data-race', 'race');
  if (!complete) return 'incomplete';
  if (condition.quantifier === 'exists') return condition.holds ? 'allowed' : 'forbidden';
  return condition.holds ? 'holds' : 'fails';
}
