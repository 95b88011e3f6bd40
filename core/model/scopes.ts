import { LOCAL } from './event.js';
import type { ModelName, Placement } from './vocabulary.js';

export const WORK_GROUP = 1;
export const DEVICE = 2;
export const ALL_SVM_DEVICES = 3;

export function hasScopes(model: ModelName): boolean {
  return model === 'opencl2' || model === 'opencl3.1';
}

/** The scope that counts. `hasSvmAtomics` is about the memory accessed, and is true for a fence. */
export function narrow(scope: number, regions: number, placement: Placement, hasSvmAtomics: boolean): number {
  if (regions === LOCAL) return Math.min(scope, WORK_GROUP);
  return hasSvmAtomics || placement.device === 'host' ? scope : Math.min(scope, DEVICE);
}

/** Whether one instance of the scope holds two different threads. */
export function holdsBoth(scope: number, a: Placement, b: Placement): boolean {
  if (scope === ALL_SVM_DEVICES) return true;
  if (scope === DEVICE) return a.device !== 'host' && a.device === b.device;
  return scope === WORK_GROUP && a.group !== undefined && a.group === b.group;
}

/** Whether operations of two different threads are inclusive. */
export function areInclusive(
  model: ModelName,
  scopeA: number,
  a: Placement,
  scopeB: number,
  b: Placement,
): boolean {
  return (scopeA === scopeB || model !== 'opencl2') && holdsBoth(Math.min(scopeA, scopeB), a, b);
}
