import fc from 'fast-check';
import { SCOPES } from '../../core/model/vocabulary.js';
import type { Placement, Region, Scope } from '../../core/model/vocabulary.js';
import type { AtomicOrder } from './generated-test.js';

export type Operation = 'load' | 'store' | 'update' | 'fence';

const ALL_ORDERS: readonly AtomicOrder[] = ['relaxed', 'acquire', 'release', 'acq_rel', 'seq_cst'];
export const LEGAL_ORDERS: Record<Operation, readonly AtomicOrder[]> = {
  load: ['relaxed', 'acquire', 'seq_cst'],
  store: ['relaxed', 'release', 'seq_cst'],
  update: ALL_ORDERS,
  fence: ALL_ORDERS,
};

/** Shrinks through the earlier values, where `constantFrom` would try only the first. */
function ranked<Value>(values: readonly Value[]): fc.Arbitrary<Value> {
  return fc.noBias(fc.nat(values.length - 1)).map((index) => values[index]);
}

/** An order that the language allows for an operation. It shrinks to relaxed. */
export function orders(operation: Operation = 'update'): fc.Arbitrary<AtomicOrder> {
  return ranked(LEGAL_ORDERS[operation]);
}

/** It shrinks to the widest scope. */
export function scopes(): fc.Arbitrary<Scope> {
  return ranked(SCOPES.toReversed());
}

/** The flags of a fence or barrier. */
export function regionSets(): fc.Arbitrary<readonly Region[]> {
  return fc.constantFrom<readonly Region[]>(['global', 'local'], ['global'], ['local']);
}

/** One of two work-groups of a device, a work-group of a second device, or the host. It shrinks to the first. */
export function placements({ host = true }: { readonly host?: boolean } = {}): fc.Arbitrary<Placement> {
  const groups: Placement[] = [
    { device: 0, group: 0 },
    { device: 0, group: 1 },
    { device: 1, group: 2 },
  ];
  return fc.constantFrom<Placement>(...groups, ...(host ? [{ device: 'host' } as const] : []));
}
