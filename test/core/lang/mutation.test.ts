import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { CompileOptions } from '../../../core/lang/compile.js';
import { C_CASES } from './c-cases.js';
import { compileText, errorOf } from './running.js';

const C_PRELUDE = `#define P(x) f((long)(x))
#if defined P && 1 < 2
#define CALL(name, ...) __builtin_##name(__VA_ARGS__)
#endif
`;

const KERNEL = `typedef struct { int a[2]; float4 v; } item;
constant int table[2] = { 1, 2 };
int __attribute__((overloadable)) f(const int *p) { return *p; }
kernel void k(global item *g, local atomic_int *l, write_only pipe int p) {
  local int shared[4]; int i = get_local_id(0), seen = 0;
  g->v.xy = (float2)(table[i], 2).yx * (g[1].v > 0 ? 1.f : 2.f).lo; g->v[i] = f(shared) && i;
  atomic_compare_exchange_strong(l, &seen, 1); barrier(CLK_LOCAL_MEM_FENCE); write_pipe(p, &i);
  void (^child)(void) = ^{ g->a[i] = convert_int(g->v.x); };
  enqueue_kernel(get_default_queue(), CLK_ENQUEUE_FLAGS_NO_WAIT, ndrange_1D(1), child);
}`;

const ORIGINALS = Object.values(C_CASES)
  .map(({ before = '', body }) => `${C_PRELUDE}${before}\nint main(void) { ${body} }`)
  .map((text) => text.replace(/\b(?=va_|offsetof)/g, '__builtin_'));

const PIECES = [
  ...'{}()[];:,=*&^.?#"\'\\-\n\0\u201c0',
  ...`## ... -> ++ && /* 1e99 -1 99999999999999999999 1.5 "s" __proto__ constructor void int struct union enum typedef static extern
    const _Atomic sizeof typeof case default goto return if else for local pipe float4 kernel __auto_type (void)0 [0] {} ()`.split(
    /\s+/,
  ),
];

const edit = fc.record({
  at: fc.nat(),
  cut: fc.nat(2),
  piece: fc.oneof(fc.constantFrom('', ...PIECES), fc.nat()),
});

/** A number as a piece stands for one of the text's own tokens. */
function mutate(text, edits) {
  const tokens = text.match(/\w+ *|[^] */g);
  for (const { at, cut, piece } of edits)
    tokens.splice(
      at % tokens.length,
      cut,
      ` ${typeof piece === 'number' ? tokens[piece % tokens.length] : piece} `,
    );
  return tokens.join('');
}

it.each<[string, string[], Partial<CompileOptions>]>([
  ['C', ORIGINALS, {}],
  ['OpenCL C', [KERNEL], { dialect: 'opencl', openclVersion: 200 }],
])('compiles mutated %s or gives a located error', { timeout: 3_600_000 }, (_, originals, options) => {
  for (const text of originals) compileText(text, options);
  const counts = { compiled: 0, refused: 0 };
  const law = fc.property(
    fc.constantFrom(...originals),
    fc.noBias(fc.array(edit, { minLength: 1, maxLength: 3 })),
    (text, edits) => {
      const mutated = mutate(text, edits);
      const error = errorOf(() => compileText(mutated, options));
      if (error) expect(parseInt(error), error).toBeLessThanOrEqual(mutated.split('\n').length);
      counts[error ? 'refused' : 'compiled']++;
    },
  );
  fc.assert(law, {
    seed: Number(process.env.FENCELINE_SEED ?? 1),
    numRuns: Number(process.env.FENCELINE_RUNS ?? 600),
  });
  expect(Math.min(counts.compiled, counts.refused)).toBeGreaterThan(5);
});
