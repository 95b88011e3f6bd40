import { runCommandLine } from './commands.js';
import { WORKER_ARGUMENT } from './jobs/messages.js';

/** The build calls it too, to fill the code cache. */
export async function main(args: readonly string[]): Promise<void> {
  if (args[0] === WORKER_ARGUMENT) await (await import('./jobs/worker.js')).serve();
  process.exitCode = await runCommandLine(args);
}

void main(process.argv.slice(2));
