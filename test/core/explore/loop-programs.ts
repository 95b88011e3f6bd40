/**
 * Small pthread programs made of spins and retry loops. Each turn of each loop runs `TURN`, which the
 * program leaves undefined. Values stay within 0 to 3, so that they recur and spins often end.
 */
import fc from 'fast-check';

type Text = fc.Arbitrary<string>;

const oneOf = (...texts: string[]): Text => fc.constantFrom(...texts);
const order = (...names: string[]): Text => oneOf(...names.map((name) => `memory_order_${name}`));

/** What a template's `$names` stand for. A digit after a name asks for a further, independent one. */
const HOLES: Record<string, Text> = {
  at: oneOf('&x', '&x', '&x', '&x', '&y', '&y', 'heap'),
  n: oneOf('0', '1', '1', '2'),
  is: oneOf('==', '!=', '<', '>'),
  read: order('relaxed', 'acquire', 'seq_cst'),
  write: order('relaxed', 'release', 'seq_cst'),
  both: order('relaxed', 'relaxed', 'acquire', 'release', 'acq_rel', 'seq_cst'),
  cas: oneOf('STRONG', 'STRONG', 'WEAK'),
  next: oneOf('(v + 1) & 3', '(v + 1) & 3', 'v ^ 1', 'v | 1', 'v', '2', '2 / (v - 2) & 3'),
  aside: oneOf(
    ...Array<string>(10).fill(''),
    'sched_yield();',
    'atomic_thread_fence(memory_order_acquire);',
    'atomic_thread_fence(memory_order_seq_cst);',
    'LOAD(&y, memory_order_relaxed);',
    'LOAD(heap, memory_order_acquire);',
    'r = v;',
    'own[0] = v;',
    'own[v & 1] = 1;',
    'own[1] = data;',
    'if (v == 1) own[1] = data;',
    'if (v == 2) data = 0;',
    'if (v == 1) r = 1;',
    'assert(v != 2);',
    'free(malloc(4));',
  ),
};

const SPINS = [
  'while (LOAD($at, $read) $is $n) { TURN; $aside }',
  'while (!LOAD($at, $read)) TURN;',
  'do { TURN; $aside v = LOAD($at, $read); $aside2 } while (v $is $n); r = v;',
  'while (peek($at, $read) $is $n) { TURN; $aside }',
  'await($at, $n, $read);',
  'while (LOAD($at, $read) $is $n && LOAD($at2, $read2) $is2 $n2) TURN;',
  'while (LOAD($at, $read) $is $n || LOAD($at2, $read2) $is2 $n2) TURN;',
  'do { TURN; v = LOAD($at, $read); w = LOAD($at2, $read2); } while (v $is w); r = v;',
  'for (;;) { TURN; v = LOAD($at, $read); if (v $is $n) continue; w = LOAD($at2, $read2); $aside if (v == LOAD($at, $read3)) break; } r = w;',
  'while (atomic_exchange_explicit($at, $n, $both) == $n) { TURN; $aside }',
  'while (atomic_fetch_or_explicit($at, $n, $both) $is $n2) TURN;',
  'do { TURN; while (LOAD($at, $read) == $n) TURN; } while (atomic_exchange_explicit($at, $n, $both) == $n);',
  'for (v = $n; !$cas($at, &v, $n2, $both, $read); v = $n) { TURN; $aside }',
  'do { TURN; v = $n; } while (STRONG($at, &v, $n, $both, $read)); r = v;',
  'while (!swap($at, $n, $n2, $both)) TURN;',
  'for (;;) { TURN; v = LOAD($at, $read); if (v $is $n && $cas($at, &v, $next, $both, $read2)) break; } r = v;',
  'for (int i = 0; i < 2 && LOAD($at, $read) $is $n; i++) r++;',
  'do { TURN; pthread_mutex_lock(&mutex); v = guarded; pthread_mutex_unlock(&mutex); } while (!v && !LOAD($at, $read));',
  'while (LOAD($at, $read) $is $n) { TURN; guard(1); guard(0); }',
];

const RETRIES = [
  'do { TURN; v = LOAD($at, $read); $aside } while (!$cas($at, &v, $next, $both, $read2)); r = v;',
  'do { TURN; v = LOAD($at, $read); } while (!$cas($at, &v, $next, $both, $read2)); r = v;',
  'v = LOAD($at, $read); $aside while (!$cas($at, &v, $next, $both, $read2)) { TURN; $aside2 } r += v;',
  'v = LOAD($at, $read); do { TURN; $aside } while (!$cas($at, &v, $next, $both, $read2)); r += v;',
  'v = w = LOAD($at, $read); while (!$cas($at, &v, $next, $both, $read2)) TURN; r = v != w;',
  'v = LOAD($at, $read); while (v $is $n && !$cas($at, &v, $next, $both, $read2)) TURN; r = v;',
  'for (;;) { TURN; v = LOAD($at, $read); if (v $is $n || $cas($at, &v, $next, $both, $read2)) break; $aside } r += v;',
  'v = $n; while (!$cas($at, &v, $next, $both, $read)) TURN; r = v;',
  'w = LOAD($at, $read); do { TURN; v = w; w = __sync_val_compare_and_swap((int *)$at, v, $next); } while (w != v); r = v;',
  'do { TURN; v = LOAD($at, $read); } while (!swap($at, v, $next, $both)); r = v;',
  'do { TURN; v = LOAD($at, $read); w = LOAD($at2, $read2); } while (!$cas($at, &v, w, $both, $read3)); r = v;',
  'own[0] = LOAD($at, $read); while (!$cas($at, own, (own[0] + 1) & 3, $both, $read2)) TURN; r = own[0];',
  'node = made($n); node->next = LOAD(&top, $read); while (!$cas(&top, &node->next, node, $both, $read2)) TURN;',
  'node = made($n); do { TURN; old = LOAD(&top, $read); node->next = old; } while (!$cas(&top, &old, node, $both, $read2));',
  'old = LOAD(&top, $read); while (old && !$cas(&top, &old, old->next, $both, $read2)) TURN; if (old) r = old->id;',
];

const WRITES = [
  'atomic_store_explicit($at, $n, $write);',
  'atomic_store_explicit($at, 1, $write);',
  'atomic_store_explicit($at, r & 3, $write);',
  'atomic_store_explicit($at, $n, $write); atomic_store_explicit($at2, $n2, $write2);',
  'atomic_fetch_xor_explicit($at, 1, $both);',
  'atomic_fetch_or_explicit($at, $n, $both);',
  'r = atomic_exchange_explicit($at, $n, $both);',
  'v = $n; r = $cas($at, &v, $n2, $both, $read);',
];

const OTHERS = [
  'r = LOAD($at, $read);',
  'r = LOAD($at, $read); atomic_store_explicit($at2, $n, $write);',
  'atomic_thread_fence($both);',
  'r = guard($n);',
  'if (pthread_mutex_trylock(&mutex)) r++; else pthread_mutex_unlock(&mutex);',
  'atomic_store_explicit(&lent, own, $write);',
];

/** Each has state, around an atomic access, that a rewound run must get back. */
const FRAMES = [
  'r += nested($at, $n, $read);',
  'r += paired($at, $read).second;',
  'r += total(2, LOAD($at, $read), LOAD($at2, $read2));',
  'r += (r ? peek : twice)($at, $read);',
  '{ int row[1 + LOAD($at, $read)]; row[0] = sizeof row; v = LOAD($at2, $read2); r += row[0] / 4 + v; }',
  'for (int i = 0; i < 2; i++) { int cell[1] = {i}; if (LOAD($at, $read) == $n) continue; r += cell[0]; }',
  '{ int *block = malloc(4); *block = r; if (LOAD($at, $read)) block = realloc(block, 8); v = LOAD($at2, $read2); r = *block + v; free(block); }',
  '{ int *block = malloc(4); *block = 1; if (LOAD($at, $read) == $n) free(block); v = LOAD($at2, $read2); if (v == $n2) r += *block; }',
  '{ char text[4] = "ab"; if (LOAD($at, $read)) memset(text, 0, 1); v = LOAD($at2, $read2); r += strlen(text) + v; }',
  '{ int unset; if (LOAD($at, $read) != 2) unset = 1; v = LOAD($at2, $read2); r += unset; }',
  'switch (LOAD($at, $read)) { case 0: r++; case 1: r += LOAD($at2, $read2); break; default: r = 0; }',
  'v = $n; switch (LOAD($at2, $read)) for (;;) { default: TURN; v = LOAD($at, $read2); case 1: if (STRONG($at, &v, 2, $both, $read3)) break; } r = v;',
  'mine += LOAD($at, $read); v = LOAD($at2, $read2); r += mine + v;',
  'errno = LOAD($at, $read); v = LOAD($at2, $read2); r += errno + v;',
  'printf("%d", LOAD($at, $read));',
  'if (LOAD($at, $read) == $n) putchar(33);',
  'if (LOAD($at, $read) == $n) exit(0);',
  'if (LOAD($at, $read) == $n) return NULL;',
  'if (LOAD($at, $read) == $n) pthread_exit(NULL);',
  '{ pthread_t child; void *got; pthread_create(&child, NULL, fetch, $at); v = LOAD($at2, $read); pthread_join(child, &got); r += v + (long)got; }',
];

/** Each is right only if something orders it. */
const HAZARDS = [
  'data = 1;',
  'r += data;',
  'atomic_init($at, $n);',
  'r += *(int *)$at;',
  'free(heap);',
  '{ int *borrowed = LOAD(&lent, $read); if (borrowed) r += *borrowed; }',
  'assert(r != $n);',
];

function filled(template: string): Text {
  const hole = /\$([a-z]+)\d?/g;
  const holes = [...template.matchAll(hole)].map(([name, kind]) => [name, HOLES[kind]] as const);
  return fc.record(Object.fromEntries(holes)).map((texts) => template.replace(hole, (name) => texts[name]));
}

const anyOf = (templates: string[]): Text => fc.oneof(...templates.map(filled));
const guard = anyOf(['', '', '', '', 'if (r $is $n)', 'if (LOAD($at, $read) == $n)']);

const statement = fc
  .tuple(
    guard,
    fc.oneof(
      { weight: 4, arbitrary: anyOf(WRITES) },
      { weight: 2, arbitrary: anyOf(OTHERS) },
      { weight: 3, arbitrary: anyOf(SPINS) },
      { weight: 3, arbitrary: anyOf(RETRIES) },
      { weight: 3, arbitrary: anyOf(FRAMES) },
      { weight: 2, arbitrary: anyOf(HAZARDS) },
    ),
  )
  .map(([condition, text]) => (condition ? `${condition} { ${text} }` : text));

const worker = fc.record({
  statements: fc.array(statement, { minLength: 1, maxLength: 3 }),
  fate: fc.constantFrom(
    'joined',
    'joined',
    'joined',
    'joined',
    'joined',
    'twins',
    'half-joined twins',
    'unjoined',
  ),
});

const PRELUDE = `#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define LOAD atomic_load_explicit
#define STRONG atomic_compare_exchange_strong_explicit
#define WEAK atomic_compare_exchange_weak_explicit
struct node { int id; struct node *next; };
_Atomic(struct node *) top;
atomic_int x, y, *heap, sum;
int data, guarded, results[3];
_Thread_local int mine;
int *_Atomic lent;
pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
int peek(atomic_int *at, memory_order order) { return LOAD(at, order); }
int guard(int n) { pthread_mutex_lock(&mutex); int old = guarded; guarded = n; pthread_mutex_unlock(&mutex); return old; }
int twice(atomic_int *at, memory_order order) { return peek(at, order) + peek(at, order); }
int nested(atomic_int *at, int depth, memory_order order) { int kept[1] = {depth}; return (depth ? nested(at, depth - 1, order) : peek(at, order)) + kept[0]; }
struct pair { int first, second; } paired(atomic_int *at, memory_order order) { struct pair it = {peek(at, order)}; it.second = it.first + peek(at, order); return it; }
int total(int count, ...) { va_list list; va_start(list, count); int it = va_arg(list, int) + y; it += va_arg(list, int); va_end(list); return it; }
void *fetch(void *at) { return (void *)(long)atomic_exchange((atomic_int *)at, 1); }
void await(atomic_int *at, int n, memory_order order) { while (LOAD(at, order) != n) TURN; }
int swap(atomic_int *at, int from, int to, memory_order order) { return STRONG(at, &from, to, order, memory_order_relaxed); }
struct node *made(int id) { struct node *node = malloc(sizeof *node); node->id = id; return node; }`;

const LAST_STATE =
  'printf(" %d %d ", x, y); for (struct node *node = top; node; node = node->next) printf("%d", node->id);';

export const loopPrograms: Text = fc
  .record({
    workers: fc.array(worker, { minLength: 2, maxLength: 3 }),
    heap: oneOf('calloc(1, 4)', 'calloc(1, 4)', 'calloc(1, 4)', 'malloc(4)'),
    ending: oneOf(LAST_STATE, LAST_STATE, ''),
  })
  .map(({ workers, heap, ending }) => {
    const functions = workers.map(
      ({ statements, fate }, i) => `void *run${i}(void *arg) {
  int r = 0, v = 0, w = 0, own[2] = {0}; struct node *node, *old;
  ${statements.join('\n  ')}
  ${fate === 'joined' ? `results[${i}] = r + 8 * own[0];` : 'if (r) sum += r * r;'}
  return NULL;
}`,
    );
    const threads = workers.flatMap((it, i) => (it.fate.endsWith('twins') ? [i, i] : [i]));
    const starts = threads.map((i, n) => `pthread_create(&threads[${n}], NULL, run${i}, NULL);`);
    const joins = threads.map((i, n) => {
      const { fate } = workers[i];
      const isLeft = fate === 'unjoined' || (fate === 'half-joined twins' && threads[n + 1] === i);
      return isLeft ? '' : `pthread_join(threads[${n}], NULL);`;
    });
    // A load that is not needed would keep the last stores from being unread.
    const sum = workers.every(({ fate }) => fate === 'joined') ? '0' : 'sum';
    return `${PRELUDE}
${functions.join('\n')}
int main(void) {
  pthread_t threads[${threads.length}];
  heap = ${heap};
  ${starts.join(' ')}
  ${joins.join(' ')}
  printf("%d %d %d %d", results[0], results[1], results[2], ${sum});
  ${ending}
}
`;
  });
