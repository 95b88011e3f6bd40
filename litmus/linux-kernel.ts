import { type Site, type SourceFile, UnsupportedError } from '../core/lang/source.js';
import { lineIndex } from './line-index.js';
import { type LitmusTest, withoutComments } from './syntax.js';

const PRIMITIVE =
  /\b(?:atomic_t|spinlock_t|srcu_struct|(?:(?:READ|WRITE|ACCESS)_ONCE|smp_\w+|s?rcu_\w+|synchronize_s?rcu\w*|spin_(?:lock|unlock|trylock|is_locked)|(?:cmp)?xchg(?:_relaxed|_acquire|_release)?|lockless_dereference)(?=\s*\())\b/g;

/** Tests for the Linux kernel's memory model have the `C` header too, but its primitives are not C11's. */
export function refuseLinuxKernelTest(test: LitmusTest, source: SourceFile): void {
  if (source.text.search(PRIMITIVE) < 0) return;
  const refuse = (name: string, site: Site): never => {
    throw new UnsupportedError(
      `'${name}' belongs to the Linux kernel's memory model, which is not supported; use C11 or OpenCL atomics`,
      site,
    );
  };
  for (const { type, site } of test.initial)
    for (const [name] of type?.matchAll(PRIMITIVE) ?? []) refuse(name, site);
  const ownNames = new Set(test.helpers.flatMap(({ text }) => withoutComments(text).match(/\w+/g) ?? []));
  for (const name of test.defines.keys()) ownNames.add(name.split('(')[0]);
  for (const { code } of test.threads)
    for (const match of withoutComments(code.text).matchAll(PRIMITIVE))
      if (!ownNames.has(match[0])) refuse(match[0], lineIndex(source)(code.offset + match.index));
}
