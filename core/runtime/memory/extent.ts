import type { MemoryObject } from '../../machine/memory-object.js';
import type { MemObject } from './mem-object.js';
import type { Storage } from './storage.js';

/** Some bytes of a storage, from `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export function overlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

export function covers(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export type KernelAccess = 'read-write' | 'read-only' | 'write-only';

/** What commands use and maps map: a buffer, a sub-buffer or an SVM allocation. */
export interface Extent extends Span {
  readonly name: string;
  readonly storage: Storage;
  /** What commands reach it through. */
  readonly object: MemoryObject;
  /** What a map of its first byte gives. */
  readonly hostAddress: number;
  readonly kernelAccess: KernelAccess;
  /** Present for a buffer. */
  readonly buffer?: MemObject;
  /** Present for a sub-buffer. */
  readonly parent?: Extent;
  /** The buffers that were live over some of its host memory when it was made. */
  readonly rivals?: readonly Extent[];
}
