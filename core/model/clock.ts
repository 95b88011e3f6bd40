const BITS = 5;
const MASK = (1 << BITS) - 1;

/**
 * An immutable vector clock: for each thread's slot, the latest time of that thread that is known.
 * It is a trie, so that the clocks of a hundred thousand work-items share all that they agree on.
 */
export class Clock {
  static readonly EMPTY = new Clock(0, timesOf([], 0), [], undefined);

  private constructor(
    private readonly shift: number,
    private readonly times: number[],
    private readonly children: Clock[],
    /** The builder that may still change this node in place. */
    private readonly builder: object | undefined,
  ) {}

  get(slot: number): number {
    if (this.shift === 0) return slot < this.times.length ? this.times[slot] : 0;
    const index = slot >> this.shift;
    return index < this.children.length ? this.children[index].get(slot - (index << this.shift)) : 0;
  }

  raise(slot: number, time: number, builder?: object): Clock {
    if (slot >> this.shift > MASK) return this.lifted().raise(slot, time, builder);
    const isOwned = builder !== undefined && this.builder === builder;
    if (this.shift === 0) {
      if (this.get(slot) >= time) return this;
      const times = isOwned ? this.times : timesOf(this.times, Math.max(this.times.length, slot + 1));
      while (times.length < slot) times.push(0);
      times[slot] = time;
      return isOwned ? this : new Clock(0, times, this.children, builder);
    }
    const index = slot >> this.shift;
    const child = this.child(index);
    const raised = child.raise(slot - (index << this.shift), time, builder);
    if (raised === child) return this;
    const children = isOwned ? this.children : this.children.slice();
    while (children.length < index) children.push(Clock.EMPTY);
    children[index] = raised;
    return isOwned ? this : new Clock(this.shift, this.times, children, builder);
  }

  /** The times of the slots around this one, if the builder may change them in place. */
  ownedLeaf(slot: number, builder: object): number[] | undefined {
    if (this.builder !== builder) return undefined;
    return this.shift === 0
      ? this.times
      : this.child(slot >> this.shift).ownedLeaf(slot % (1 << this.shift), builder);
  }

  /** The later time of each slot. It is `this` when `other` adds nothing. */
  join(other: Clock): Clock {
    if (other === this || other === Clock.EMPTY) return this;
    if (this === Clock.EMPTY) return other;
    if (this.shift < other.shift) return this.lifted().join(other);
    if (this.shift > other.shift) return this.join(other.lifted());
    return this.shift === 0 ? this.joinLeaves(other) : this.joinBranches(other);
  }

  private joinLeaves(other: Clock): Clock {
    const mine = this.times;
    const theirs = other.times;
    let isAhead = mine.length > theirs.length;
    let isBehind = mine.length < theirs.length;
    const shared = isAhead ? theirs.length : mine.length;
    for (let i = 0; i < shared; i++) {
      if (mine[i] > theirs[i]) isAhead = true;
      else if (mine[i] < theirs[i]) isBehind = true;
    }
    if (!isBehind) return this;
    if (!isAhead) return other;
    const longer = mine.length > shared ? mine : theirs;
    const times = timesOf(longer, longer.length);
    for (let i = 0; i < shared; i++) times[i] = mine[i] > theirs[i] ? mine[i] : theirs[i];
    return new Clock(0, times, this.children, undefined);
  }

  private joinBranches(other: Clock): Clock {
    const children: Clock[] = [];
    let isMine = true;
    let isTheirs = true;
    for (let i = 0; i < this.children.length || i < other.children.length; i++) {
      const joined = this.child(i).join(other.child(i));
      isMine &&= joined === this.child(i);
      isTheirs &&= joined === other.child(i);
      children.push(joined);
    }
    return isMine ? this : isTheirs ? other : new Clock(this.shift, this.times, children, undefined);
  }

  private child(index: number): Clock {
    return index < this.children.length ? this.children[index] : Clock.EMPTY;
  }

  private lifted(): Clock {
    return new Clock(this.shift + BITS, Clock.EMPTY.times, [this], undefined);
  }
}

/** A copy with no room to spare. An array that grows by itself takes several times as much. */
function timesOf(times: readonly number[], length: number): number[] {
  const copy = new Array<number>(length);
  for (let i = 0; i < length; i++) copy[i] = i < times.length ? times[i] : 0;
  return copy;
}

/** Gathers many threads into one clock without a copy for each. */
export class ClockBuilder {
  /** What later arrivals know. Apart from the raised times it shares nodes with their clocks, so joins are short. */
  private others = Clock.EMPTY;
  private lastJoined = Clock.EMPTY;
  private token: object | undefined = undefined;
  /** The leaf that was last raised, since neighbours mostly arrive in order. */
  private leaf: number[] | undefined = undefined;
  private leafIndex = -1;

  constructor(private clock = Clock.EMPTY) {}

  add(known: Clock, slot: number, time: number): void {
    if (known !== this.lastJoined) {
      if (this.token === undefined) this.clock = this.clock.join(known);
      else this.others = this.others.join(known);
      this.lastJoined = known;
    }
    const { leaf } = this;
    if (leaf !== undefined && slot >> BITS === this.leafIndex && (slot & MASK) <= leaf.length) {
      if ((slot & MASK) === leaf.length || leaf[slot & MASK] < time) leaf[slot & MASK] = time;
    } else if (this.leafIndex < 0) {
      // Most meetings have one arrival.
      this.clock = this.clock.raise(slot, time);
      this.leafIndex = slot >> BITS;
    } else {
      this.clock = this.clock.raise(slot, time, (this.token ??= {}));
      this.leaf = this.clock.ownedLeaf(slot, this.token);
      this.leafIndex = slot >> BITS;
    }
  }

  result(): Clock {
    this.clock = this.clock.join(this.others);
    this.others = Clock.EMPTY;
    this.token = this.leaf = undefined;
    return this.clock;
  }
}
