import type { StateValue } from '../core/explore/report.js';
import type { FindingKind } from '../core/machine/finding.js';
import type { CheckOptions } from './types.js';

/**
 * For a litmus test: a proposition such as `1:r0=1 /\ x=2`, or some values by name.
 * For a host program: its whole standard output, or an object with that, its exit status or both.
 */
export type ExpectedOutcome =
  string | Readonly<Record<string, StateValue>> | { readonly stdout?: string; readonly exit?: number };

export interface FindingOptions extends CheckOptions {
  /** Kinds of finding that do not count, such as `progress`. */
  readonly ignore?: readonly FindingKind[];
}
