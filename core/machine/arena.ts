import { MOST_MEMORY } from './memory-object.js';

// A byte's marks. The first two are the bits of a taint.
export const HAS_DEPENDENCIES = 4;
export const HAS_LOCATION = 8;

/** The bytes of all objects, in one buffer that each execution uses again. */
export class Arena {
  bytes = new Uint8Array(1024);
  data = new DataView(this.bytes.buffer);
  marks = new Uint8Array(1024);
  private markWords = new DataView(this.marks.buffer);
  private top = 0;
  private freed = new Map<number, number[]>();

  reset(): void {
    this.top = 0;
    if (this.freed.size > 0) this.freed = new Map();
  }

  canHold(size: number): boolean {
    return (
      this.top + size <= MOST_MEMORY ||
      (size <= MOST_MEMORY && Boolean(this.freed.get(rounded(size))?.length))
    );
  }

  /** Zeroed space whose bytes have the mark. */
  take(size: number, mark: number): number {
    const length = rounded(size);
    let base = this.freed.size > 0 ? this.freed.get(length)?.pop() : undefined;
    if (base === undefined) {
      base = this.top;
      this.top += length;
      if (this.top > this.bytes.length) this.grow();
    }
    if (length > 64) {
      this.bytes.fill(0, base, base + length);
      this.marks.fill(mark, base, base + length);
    } else {
      for (let at = base; at < base + length; at += 4) {
        this.data.setInt32(at, 0);
        this.markWords.setInt32(at, mark * 0x01010101);
      }
    }
    return base;
  }

  giveBack(base: number, size: number): void {
    const length = rounded(size);
    if (base + length === this.top) this.top = base;
    else if (!this.freed.get(length)?.push(base)) this.freed.set(length, [base]);
  }

  /** The union of the marks of some bytes. */
  marksOf(at: number, size: number): number {
    let union = 0;
    let next = at;
    for (; next + 4 <= at + size; next += 4) union |= this.markWords.getInt32(next, true);
    for (; next < at + size; next++) union |= this.marks[next];
    return union === 0 ? 0 : (union | (union >> 8) | (union >> 16) | (union >> 24)) & 0xff;
  }

  mark(at: number, size: number, mark: number): void {
    if (size === 4) this.markWords.setInt32(at, mark * 0x01010101);
    else if (size > 16) this.marks.fill(mark, at, at + size);
    else for (let next = at; next < at + size; next++) this.marks[next] = mark;
  }

  private grow(): void {
    const length = Math.max(this.top, Math.min(this.bytes.length * 4, MOST_MEMORY));
    const [bytes, marks] = [new Uint8Array(length), new Uint8Array(length)];
    bytes.set(this.bytes);
    marks.set(this.marks);
    this.bytes = bytes;
    this.marks = marks;
    this.data = new DataView(bytes.buffer);
    this.markWords = new DataView(marks.buffer);
  }
}

function rounded(size: number): number {
  return (size + 7) & ~7;
}
