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
  // From a read to the reads that it feeds. `rf` into an update leads on to that update's readers
  // only if the update depends on itself, which an exchange does not.
  const feeds = (dependency: Relation): Relation => dependency.minus(id).or(seq(dependency, rf));

  if (acyclic(union(po, rf, barrier))) return 'strict';
  if (acyclic(feeds(data.or(addressAndControl)))) return 'load-buffering';
  const untried = R.minus(skeleton.set(readsTriedValue));
  return acyclic(seq(untried, feeds(data))) ? 'thin-air' : undefined;
}
