import { TERMINAL_COLOURS } from './terminal-colours.js';

/** picocolors opens `process.stdout` as it loads, which is slow. The command's bundle waits for the first call: see scripts/lazy-modules.ts. */
export function loadTerminalColours(): typeof TERMINAL_COLOURS {
  return TERMINAL_COLOURS;
}
