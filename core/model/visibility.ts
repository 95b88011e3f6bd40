/** Visibility: a plain read reads a write that happens before it. Coherence makes that the latest one. */
import { happensBefore } from './happens-before.js';
import type { Location } from './location.js';
import type { Violation } from './violation.js';

export function visibilityViolation({ accesses }: Location): Violation | undefined {
  for (const read of accesses) {
    const { source } = read;
    if (read.order !== 'plain' || source === undefined || happensBefore(source, read)) continue;
    return {
      rule: 'visibility',
      edges: [
        { from: source, name: 'rf', to: read },
        { from: source, name: 'not-hb', to: read },
      ],
    };
  }
  return undefined;
}
