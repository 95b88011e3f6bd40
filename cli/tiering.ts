import { setFlagsFromString } from 'node:v8';

/** Many small tests make much code warm and none hot. Optimising it all would cost more time than it saves. */
export function optimiseLater(): void {
  // Later versions of V8 lack the flag, and complain on standard error.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=200000');
}
