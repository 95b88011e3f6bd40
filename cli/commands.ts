import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { runCheck } from './check.js';
import { type CheckFlags, type ReportFlags, addCheckOptions, addReportOptions } from './check-options.js';
import { ExitStatus } from './exit-status.js';
import { addExplainCommands } from './explain/commands.js';
import { asInputError } from './failure.js';
import { type FuzzFlags, addFuzzOptions } from './fuzz/options.js';
import { listLibrary, showTest } from './library.js';
import { ClosedOutput, standardError, standardOutput } from './output.js';
import { printable, printableLines } from './printable.js';
import { type ViewFlags, addViewOptions } from './view/options.js';

/** Runs the command that the arguments name, and gives its exit status. */
export async function runCommandLine(args: readonly string[]): Promise<ExitStatus> {
  let status: ExitStatus = ExitStatus.ok;
  const program = new Command('fenceline')
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => standardOutput.write(text),
      writeErr: (text) => standardError.write(printableLines(text)),
    });
  const check = program
    .command('check')
    .description('list the outcomes that the memory model allows, and find races and other errors')
    .argument(
      '<path...>',
      'a .litmus test, a .c host program, a folder of them, or a name from "fenceline list"',
    )
    .action(async (paths: string[], flags: CheckFlags) => {
      status = await runCheck(paths, flags);
    });
  addCheckOptions(check);
  addReportOptions(program.command('merge'))
    .description('make one report from the shards of "check --shard", in their format unless one is given')
    .argument('<shard...>', 'a file, a folder of them, or - for the standard input')
    .action(async (paths: string[], flags: ReportFlags) => {
      status = await (await import('./shards/merge.js')).runMerge(paths, flags);
    });
  addExplainCommands(program, (ended) => (status = ended));
  addFuzzOptions(program.command('fuzz'))
    .description('check laws of the models and of the checker on generated tests, or compare two models')
    .action(async (flags: FuzzFlags) => {
      status = (await import('./fuzz/index.js')).runFuzz(flags);
    });
  addViewOptions(program.command('view'))
    .description('write the interactive visualiser of a test or a program, as one HTML file')
    .action(async (path: string | undefined, flags: ViewFlags) => {
      status = (await import('./view/index.js')).runView(path, flags);
    });
  program.command('list').description('list the built-in litmus tests').action(listLibrary);
  program
    .command('show')
    .description('print the source of a built-in litmus test')
    .argument('<name>', 'a name from "fenceline list"')
    .action(showTest);

  try {
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof ClosedOutput) return status;
    if (error instanceof CommanderError) return error.exitCode === 0 ? ExitStatus.ok : ExitStatus.badInput;
    standardError.write(`error: ${printable(asInputError(error).message)}\n`);
    return ExitStatus.badInput;
  }
}
