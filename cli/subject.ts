/** From a path and the command line's flags to a program that is ready to run. */
import { dirname } from 'node:path';
import type { Subject } from '../core/explore/subject.js';
import { InputError } from '../core/lang/source.js';
import { type LitmusOptions, loadLitmus } from '../litmus/check.js';
import type { SubjectFlags } from './check-options.js';
import { watchHeap } from './heap-watch.js';
import { type Input, onlyInput } from './input/find.js';
import { readBytes } from './input/read.js';
import { Sandbox } from './input/sandbox.js';
import { Sources } from './input/sources.js';

export type Loader = (input: Input) => Subject;

export function searchOptionsOf(flags: SubjectFlags): LitmusOptions {
  const { model, causality, random, seed, timeout, unroll, without, svm } = flags;
  if (seed !== undefined && random === undefined)
    throw new InputError('--seed chooses among random runs, so it needs --random');
  return { model, causality, random, seed, timeout, unroll, without, svm };
}

/** For a command that takes one test or program. A text that `sources` holds stands in for its file. */
export async function loadSubject(
  path: string,
  flags: SubjectFlags,
  sources = new Sources(),
): Promise<Subject> {
  const input = onlyInput(path);
  return (await loaderFor([input], flags, sources))(input);
}

/** The C library and the OpenCL runtime are loaded only if one of the inputs needs them. */
export async function loaderFor(
  inputs: readonly Input[],
  flags: SubjectFlags,
  sources: Sources,
): Promise<Loader> {
  const { define: defines, include = [], link = [], arg: args, stdin, devices } = flags;
  const options = { defines, ...searchOptionsOf(flags) };
  const host = inputs.some(({ kind }) => kind === 'program') && (await import('../core/check-program.js'));
  watchHeap();
  return (input) => {
    if (input.kind === 'refused') throw new InputError(input.message);
    if (input.kind === 'built-in') return loadLitmus(sources.add(input.path, input.text), options);
    const source = sources.readCode(input.path);
    if (input.kind === 'litmus' || !host) return loadLitmus(source, options);
    return host.loadProgram(source, {
      includeFolders: include,
      link: link.map((path) => sources.read(path)),
      args,
      stdin: stdin === undefined ? undefined : readBytes(stdin),
      devices,
      files: new Sandbox(['.', ...[input.path, ...link].map(dirname), ...include], sources),
      ...options,
    });
  };
}
