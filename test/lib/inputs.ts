import { litmus } from '../../lib/index.js';

export function passing(store = 'release', load = 'acquire') {
  return litmus('MP')
    .thread({ device: 0, group: 0 }, (t) => t.write('x', 1).store('y', 1, { order: store }))
    .thread({ device: 0, group: 1 }, (t) =>
      t.load('a', 'y', { order: load }).if('a', (t) => t.read('b', 'x')),
    );
}

/** Far too many executions to finish. */
export const ENDLESS = `OPENCL many
{}
P0[14]@wg 0, dev 0 (global atomic_int* x, int me) { int r = atomic_exchange(x, me + 1); }
locations [0:r]`;

/** Two threads add to a counter N times each. It loses updates from N = 3 on. */
export const COUNTER = `#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
atomic_int count;
void *work(void *unused) {
  for (int i = 0; i < N; i++)
    if (i < 2) count++; else count = count + 1;
  return NULL;
}
int main(void) {
  pthread_t other;
  pthread_create(&other, NULL, work, NULL);
  work(NULL);
  pthread_join(other, NULL);
  printf("%d", count);
}`;
