import type { Causality } from '../../core/model/vocabulary.js';
import type { Event } from './events.js';
import type { Skeleton } from './execution.js';
import { acyclic, seq, union } from './relation.js';
import type { Relation } from './relation.js';

/**
 * The strictest level that allows an execution. No level does when a cycle of `rf` and data
 * dependencies carries none of the values that are tried there.
 */
export function strictestLevel(
  skeleton: Skeleton,
  rf: Relation,
  readsTriedValue: (event: Event) => boolean,
): Causality | undefined {
  const { id, R, po, barrier, data, addressAndControl } = skeleton;

  if (acyclic(union(po, rf, barrier))) return 'strict';
  // An update is one event, so a cycle may enter and leave it by `rf`, whatever it writes.
  if (acyclic(union(rf, data.minus(id), addressAndControl))) return 'load-buffering';

  // A value passes through an update only if the update depends on itself, which an exchange does not.
  const feeds = data.minus(id).or(seq(data, rf));
  const untried = R.minus(skeleton.set(readsTriedValue));
  return acyclic(seq(untried, feeds)) ? 'thin-air' : undefined;
}
