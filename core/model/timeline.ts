import { Clock } from './clock.js';
import { NONE, type Access, type Event } from './event.js';
import type { Location } from './location.js';
import type { Release } from './release-sequence.js';
import type { Placement } from './vocabulary.js';

/** One thread as the model sees it: its events, and what happens before its next one. */
export class Timeline {
  /** The time of its last event. */
  time = 0;
  /** Its accesses and seq_cst fences, and its other events too when the graph records them. */
  events: Event[] = [];
  /** Its first reads, which dependency masks refer to. */
  reads: Access[] | undefined = undefined;

  global = Clock.EMPTY;
  local = Clock.EMPTY;
  causes = Clock.EMPTY;
  /** Its latest release fence of each sort. */
  fences: readonly Event[] = NONE;
  /** Releasing writes that it has read since its last acquire fence. */
  observed: Access[] | undefined = undefined;
  /** The releases that it read before that, for a later fence of another scope. */
  observedGlobal: readonly Release[] = NONE;
  observedLocal: readonly Release[] = NONE;
  /** Its last write to each location, where that write lies in one of its own release sequences. */
  private lastReleasing: Access | undefined = undefined;
  private otherReleasing: Map<Location, Access> | undefined = undefined;

  constructor(
    readonly slot: number,
    readonly placement: Placement,
    /** The same object for this thread in each execution. */
    readonly identity: object,
  ) {}

  releasingWriteTo(location: Location): Access | undefined {
    return this.lastReleasing?.location === location
      ? this.lastReleasing
      : this.otherReleasing?.get(location);
  }

  noteWrite(write: Access): void {
    const { lastReleasing: last } = this;
    this.otherReleasing?.delete(write.location);
    if (last?.location === write.location) this.lastReleasing = undefined;
    if (write.heads.length === 0) return;
    if (last && last.location !== write.location)
      (this.otherReleasing ??= new Map()).set(last.location, last);
    this.lastReleasing = write;
  }

  /** Takes its own copy of what it changes in place, its events aside, so that a shallow copy of it stays as it is. */
  unshareLists(): void {
    this.observed = this.observed?.slice();
    this.otherReleasing &&= new Map(this.otherReleasing);
  }

  /** Lets go of what only its further events would need. */
  end(): void {
    this.fences = this.observedGlobal = this.observedLocal = NONE;
    this.observed = this.lastReleasing = this.otherReleasing = undefined;
  }

  /** Forgets all order, so that the events can be linked again. */
  rewind(): void {
    this.global = this.local = this.causes = Clock.EMPTY;
    this.end();
  }
}
