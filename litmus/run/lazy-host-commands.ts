import { HostCommands } from './host-commands.js';

/** In the command's bundle this loads the runtime at the first call: see scripts/lazy-modules.ts. */
export function loadHostCommands(): typeof HostCommands {
  return HostCommands;
}
