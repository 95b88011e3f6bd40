const BITS = 5;
const MASK = (1 << BITS) - 1;
const NO_TIMES = new Array<number>(0);
const NO_CHILDREN = new Array<Clock>(0);

/**
 * An immutable vector clock: for each thread's slot, the latest time of that thread that is known.
 * It is a trie, so that the clocks of a hundred thousand work-items share all that they agree on.
 */
export class Clock {
  static readonly EMPTY = new Clock(0, 0, NO_TIMES, NO_CHILDREN, 0);

  private constructor(
    private readonly shift: number,
    /**
     * The index of its first time or child. All lie in one block of 32, but that may be any block, so no node
     * is needed only to lead to another.
     */
    readonly first: number,
    readonly times: number[],
    private readonly children: Clock[],
    /** The builder that may still change this node in place, or 0. */
    private readonly builder: number,
  ) {}

  get(slot: number): number {
    return this.shift === 0 ? this.time(slot) : this.getBelow(slot);
  }

  /** Apart from `get`, which V8 would not inline if it recursed. */
  private getBelow(slot: number): number {
    const index = slot >> this.shift;
    return this.child(index).get(slot - (index << this.shift));
  }

  raise(slot: number, time: number, builder = 0): Clock {
    if (this === Clock.EMPTY) return Clock.single(slot, time, builder);
    const index = slot >> this.shift;
    if ((index ^ this.first) > MASK) return this.join(Clock.single(slot, time, 0));
    const isOwned = builder !== 0 && this.builder === builder && index >= this.first;
    const first = Math.min(this.first, index);
    if (this.shift === 0) {
      if (this.time(index) >= time) return this;
      const times = isOwned ? this.times : this.copyTimes(first, Math.max(this.end, index + 1));
      while (times.length < index - first) times.push(0);
      times[index - first] = time;
      return isOwned ? this : new Clock(0, first, times, NO_CHILDREN, builder);
    }
    const child = this.child(index);
    const raised = child.raise(slot - (index << this.shift), time, builder);
    if (raised === child) return this;
    const children = isOwned ? this.children : this.copyChildren(first, Math.max(this.end, index + 1));
    while (children.length < index - first) children.push(Clock.EMPTY);
    children[index - first] = raised;
    return isOwned ? this : new Clock(this.shift, first, NO_TIMES, children, builder);
  }

  private static single(slot: number, time: number, builder: number): Clock {
    const times = new Array<number>(1);
    times[0] = time;
    return new Clock(0, slot, times, NO_CHILDREN, builder);
  }

  /** The leaf that holds the slot, if the builder may change it in place. */
  ownedLeaf(slot: number, builder: number): Clock | undefined {
    if (this.builder !== builder) return undefined;
    return this.shift === 0
      ? this
      : this.child(slot >> this.shift).ownedLeaf(slot % (1 << this.shift), builder);
  }

  /** The later time of each slot. It is `this` when `other` adds nothing. */
  join(other: Clock): Clock {
    if (other === this || other === Clock.EMPTY) return this;
    if (this === Clock.EMPTY) return other;
    if (this.shift !== other.shift || (this.first ^ other.first) > MASK) return this.joinUnlike(other);
    return this.shift === 0 ? this.joinLeaves(other) : this.joinBranches(other);
  }

  /** One lies under a child of the other, or they lie apart. A branch has two children or more, so it adds to a child. */
  private joinUnlike(other: Clock): Clock {
    const distance = this.start ^ other.start;
    let shift = Math.max(this.shift, other.shift);
    if (distance >> shift <= MASK)
      return this.shift === shift ? this.joinChild(other) : other.joinChild(this);
    while (distance >> shift > MASK) shift += BITS;
    const children = new Array<Clock>(1);
    children[0] = this.asChild(shift);
    return new Clock(shift, this.start >> shift, NO_TIMES, children, 0).joinChild(other);
  }

  private joinChild(other: Clock): Clock {
    const { shift } = this;
    const index = other.start >> shift;
    const mine = this.child(index);
    const joined = mine.join(other.asChild(shift));
    if (joined === mine) return this;
    const first = Math.min(this.first, index);
    const children = this.copyChildren(first, Math.max(this.end, index + 1));
    children[index - first] = joined;
    return new Clock(shift, first, NO_TIMES, children, 0);
  }

  /** A child counts slots from its own place in its parent, which has this shift. */
  private asChild(shift: number): Clock {
    const first = this.first & ((1 << (shift - this.shift)) - 1);
    return first === this.first ? this : new Clock(this.shift, first, this.times, this.children, 0);
  }

  private joinLeaves(other: Clock): Clock {
    if (this.coversLeaf(other)) return this;
    if (other.coversLeaf(this)) return other;
    const first = Math.min(this.first, other.first);
    const theirs = other.times;
    const start = other.first - first;
    const times = this.copyTimes(
      first,
      Math.max(this.first + this.times.length, other.first + theirs.length),
    );
    for (let at = 0; at < theirs.length; at++)
      if (theirs[at] > times[start + at]) times[start + at] = theirs[at];
    return new Clock(0, first, times, NO_CHILDREN, 0);
  }

  /** It looks from the end, since the newest threads are those that clocks differ in. */
  private coversLeaf({ first, times }: Clock): boolean {
    for (let at = times.length - 1; at >= 0; at--) if (times[at] > this.time(first + at)) return false;
    return true;
  }

  private joinBranches(other: Clock): Clock {
    const first = Math.min(this.first, other.first);
    const end = Math.max(this.end, other.end);
    let children: Clock[] | undefined;
    let isTheirs = true;
    for (let index = first; index < end; index++) {
      const mine = this.child(index);
      const theirs = other.child(index);
      const joined = mine === theirs ? mine : mine.join(theirs);
      isTheirs &&= joined === theirs;
      if (joined !== mine) (children ??= this.copyChildren(first, end))[index - first] = joined;
    }
    if (children === undefined) return this;
    return isTheirs ? other : new Clock(this.shift, first, NO_TIMES, children, 0);
  }

  /** The first slot that it may hold. */
  private get start(): number {
    return this.first << this.shift;
  }

  private get end(): number {
    return this.first + this.times.length + this.children.length;
  }

  private time(index: number): number {
    const at = index - this.first;
    return at >= 0 && at < this.times.length ? this.times[at] : 0;
  }

  private child(index: number): Clock {
    const at = index - this.first;
    return at >= 0 && at < this.children.length ? this.children[at] : Clock.EMPTY;
  }

  // Copies have no room to spare. An array that grows by itself takes several times as much.
  private copyTimes(first: number, end: number): number[] {
    const { times } = this;
    const copy = new Array<number>(end - first);
    let at = 0;
    for (const start = this.first - first; at < start; at++) copy[at] = 0;
    for (let from = 0; from < times.length; from++) copy[at++] = times[from];
    while (at < copy.length) copy[at++] = 0;
    return copy;
  }

  private copyChildren(first: number, end: number): Clock[] {
    const copy = new Array<Clock>(end - first);
    for (let index = first; index < end; index++) copy[index - first] = this.child(index);
    return copy;
  }
}

let lastToken = 0;

/** Gathers many threads into one clock without a copy for each. */
export class ClockBuilder {
  /** What later arrivals know. Apart from the raised times it shares nodes with their clocks, so joins are short. */
  private others = Clock.EMPTY;
  private lastJoined = Clock.EMPTY;
  /** Marks the nodes that it has made since its last result. It is 0 while there are none. */
  private token = 0;
  /** The leaf that was last raised, since neighbours mostly arrive in order. */
  private leaf: Clock | undefined = undefined;
  private leafIndex = -1;

  constructor(private clock = Clock.EMPTY) {}

  add(known: Clock, slot: number, time: number): void {
    if (known !== this.lastJoined) {
      if (this.token === 0) this.clock = this.clock.join(known);
      else this.others = this.others.join(known);
      this.lastJoined = known;
    }
    const { leaf } = this;
    const at =
      leaf !== undefined && slot >> BITS === this.leafIndex ? (slot & MASK) - (leaf.first & MASK) : -1;
    if (leaf !== undefined && at >= 0 && at <= leaf.times.length) {
      if (at === leaf.times.length || leaf.times[at] < time) leaf.times[at] = time;
    } else if (this.leafIndex < 0) {
      // Most meetings have one arrival.
      this.clock = this.clock.raise(slot, time);
      this.leafIndex = slot >> BITS;
    } else {
      this.clock = this.clock.raise(slot, time, (this.token ||= ++lastToken));
      this.leaf = this.clock.ownedLeaf(slot, this.token);
      this.leafIndex = slot >> BITS;
    }
  }

  result(): Clock {
    this.clock = this.clock.join(this.others);
    this.others = Clock.EMPTY;
    this.token = 0;
    this.leaf = undefined;
    return this.clock;
  }
}
