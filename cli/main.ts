import { runCommandLine } from './commands.js';

void runCommandLine(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
