/** Finds the flags of fences, barriers and allocations. They are only ever added to. */
import type { Knob, Spot } from './knob.js';
import { LEVELS, type Aspect } from './levels.js';
import { callsIn, type Listing, type Span } from './listing.js';
import type { Macros } from './macros.js';

const FENCES = /barrier|work_group_barrier|atomic_work_item_fence|(?:read_|write_)?mem_fence/;
/** By bit. */
const FENCE_FLAGS = ['CLK_LOCAL_MEM_FENCE', 'CLK_GLOBAL_MEM_FENCE'];
const SVM_FLAGS = ['CL_MEM_SVM_FINE_GRAIN_BUFFER', 'CL_MEM_SVM_ATOMICS'];
const ONLY_MEMORY_FLAGS = /^[(\s]*CL_MEM_\w+(?:[()\s]*\|[(\s]*CL_MEM_\w+)*[)\s]*$/;

export function flagSpots(listing: Listing, macros: Macros): Spot[] {
  const expanded = ({ start, end }: Span): string => macros.expand(listing.code.slice(start, end));
  const fences = callsIn(listing.code, FENCES)
    .filter(({ start }) => listing.sideAt(start) !== 'c')
    .flatMap(({ args: [flags] }) => flagSpot(listing, flags, expanded(flags), 'fence flags', FENCE_FLAGS));
  if (listing.isQuoted) return fences;
  const allocations = callsIn(listing.code, /\w+/).flatMap(({ name, args }) => {
    // The program's own wrapper of clSVMAlloc gets the flags of one allocation.
    const isFlags = (arg: Span, at: number): boolean =>
      name === 'clSVMAlloc'
        ? at === 1
        : !/^cl[A-Z]/.test(name) &&
          ONLY_MEMORY_FLAGS.test(expanded(arg)) &&
          /svm/i.test(name + expanded(arg));
    return args
      .filter(isFlags)
      .flatMap((arg) => flagSpot(listing, arg, expanded(arg), 'allocation flags', SVM_FLAGS));
  });
  return [...fences, ...allocations, ...accessSpots(listing)];
}

function flagSpot(
  { file, code }: Listing,
  { start, end }: Span,
  value: string,
  aspect: Aspect,
  flags: readonly string[],
): Spot[] {
  const text = code.slice(start, end);
  // Nothing can follow a declaration or a conditional without changing its meaning.
  if (text === '' || /\?|\w\s+\w/.test(text)) return [];
  const bits = flags.reduce((sum, flag, bit) => sum + (value.includes(flag) ? 1 << bit : 0), 0);
  const levels = LEVELS[aspect];
  const current = levels.find((level) => level.bits === bits) ?? { name: 'atomics alone', bits, weight: 0 };
  const knob: Knob = { aspect, file, offset: start, current, levels, isBroad: /\b[a-z]/.test(value) };
  return [
    {
      knobs: [knob],
      edits([level]) {
        const added = flags.filter((_, bit) => level.bits & ~bits & (1 << bit)).join(' | ');
        return [
          text === '0' ? { file, start, end, text: added } : { file, start: end, end, text: ` | ${added}` },
        ];
      },
    },
  ];
}

function accessSpots({ file, code }: Listing): Spot[] {
  const levels = LEVELS['access flag'];
  return [...code.matchAll(/(?<!(?:&|[=!]=|\bcase|\bdefine)[(\s]{0,8})\bCL_MEM_(?:READ|WRITE)_ONLY\b/g)].map(
    ({ 0: text, index: start }) => ({
      knobs: [{ aspect: 'access flag', file, offset: start, current: levels[0], levels }],
      edits: () => [{ file, start, end: start + text.length, text: 'CL_MEM_READ_WRITE' }],
    }),
  );
}
