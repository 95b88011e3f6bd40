/** Atomicity: an update reads the write just before it in modification order. */
import type { Access } from './event.js';
import type { Location } from './location.js';
import type { Violation } from './violation.js';

/** The update that reads this write. Nothing may come between the two. */
export function updateOf(write: Access): Access | undefined {
  const { writes } = write.location;
  const next = write.position + 1 < writes.length ? writes[write.position + 1] : undefined;
  return next?.source === write ? next : undefined;
}

export function atomicityViolation({ writes }: Location): Violation | undefined {
  for (const update of writes) {
    const between = writes[Math.max(update.position - 1, 0)];
    if (update.source === undefined || update.source === between) continue;
    return {
      rule: 'atomicity',
      edges: [
        { from: update, name: 'rb', to: between },
        { from: between, name: 'mo', to: update },
      ],
    };
  }
  return undefined;
}
