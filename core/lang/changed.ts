/** A copy with some fields changed. V8 gives each `{ ...a, b }` a shape of its own, which slows all its readers. */
export function changed<T extends object>(original: T, ...changes: Partial<T>[]): T {
  return Object.assign({}, original, ...changes) as T;
}
