import { setFlagsFromString } from 'node:v8';

/** Many small tests make much code warm and none hot. Optimising it all costs a third of the time, for no gain. */
export function optimiseLater(): void {
  setFlagsFromString('--interrupt-budget=600000');
}
