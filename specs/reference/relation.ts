const WORD = 32;

/** An immutable binary relation on `0 .. size - 1`, as rows of bits. A set is its identity relation. */
export class Relation {
  private readonly stride: number;
  private readonly words: number[];

  private constructor(readonly size: number) {
    this.stride = Math.ceil(size / WORD);
    this.words = new Array<number>(size * this.stride).fill(0);
  }

  static of(size: number, pairs: Iterable<readonly [number, number]>): Relation {
    const result = new Relation(size);
    for (const [from, to] of pairs) result.add(from, to);
    return result;
  }

  static where(size: number, holds: (from: number, to: number) => boolean): Relation {
    const result = new Relation(size);
    for (let from = 0; from < size; from++)
      for (let to = 0; to < size; to++) if (holds(from, to)) result.add(from, to);
    return result;
  }

  has(from: number, to: number): boolean {
    return (this.words[from * this.stride + Math.floor(to / WORD)] & (1 << to)) !== 0;
  }

  pairs(): [number, number][] {
    const pairs: [number, number][] = [];
    this.forEach((from, to) => pairs.push([from, to]));
    return pairs;
  }

  /** `this | other` */
  or(other: Relation): Relation {
    const result = new Relation(this.size);
    for (let i = 0; i < this.words.length; i++) result.words[i] = this.words[i] | other.words[i];
    return result;
  }

  /** `this & other` */
  and(other: Relation): Relation {
    const result = new Relation(this.size);
    for (let i = 0; i < this.words.length; i++) result.words[i] = this.words[i] & other.words[i];
    return result;
  }

  /** `this \ other` */
  minus(other: Relation): Relation {
    const result = new Relation(this.size);
    for (let i = 0; i < this.words.length; i++) result.words[i] = this.words[i] & ~other.words[i];
    return result;
  }

  /** `this ; other` */
  followedBy(other: Relation): Relation {
    const result = new Relation(this.size);
    this.forEach((from, middle) => result.addRow(from, other, middle));
    return result;
  }

  /** `this⁻¹` */
  inverse(): Relation {
    const result = new Relation(this.size);
    this.forEach((from, to) => result.add(to, from));
    return result;
  }

  /** `this?` */
  optional(): Relation {
    const result = this.or(this);
    for (let i = 0; i < this.size; i++) result.add(i, i);
    return result;
  }

  /** `this+` */
  plus(): Relation {
    const result = this.or(this);
    for (let middle = 0; middle < this.size; middle++)
      for (let from = 0; from < this.size; from++)
        if (result.has(from, middle)) result.addRow(from, result, middle);
    return result;
  }

  /** `this*` */
  star(): Relation {
    return this.plus().optional();
  }

  isEmpty(): boolean {
    return this.words.every((word) => word === 0);
  }

  private add(from: number, to: number): void {
    this.words[from * this.stride + Math.floor(to / WORD)] |= 1 << to;
  }

  private addRow(row: number, source: Relation, sourceRow: number): void {
    for (let i = 0; i < this.stride; i++)
      this.words[row * this.stride + i] |= source.words[sourceRow * this.stride + i];
  }

  private forEach(visit: (from: number, to: number) => void): void {
    for (let from = 0; from < this.size; from++)
      for (let i = 0; i < this.stride; i++)
        for (let bits = this.words[from * this.stride + i]; bits !== 0; bits &= bits - 1)
          visit(from, i * WORD + WORD - 1 - Math.clz32(bits & -bits));
  }
}

export function union(...relations: Relation[]): Relation {
  return relations.reduce((left, right) => left.or(right));
}

export function seq(...relations: Relation[]): Relation {
  return relations.reduce((left, right) => left.followedBy(right));
}

export function irreflexive(relation: Relation): boolean {
  for (let i = 0; i < relation.size; i++) if (relation.has(i, i)) return false;
  return true;
}

export function acyclic(relation: Relation): boolean {
  return irreflexive(relation.plus());
}
