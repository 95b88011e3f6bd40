/** An input and its options, checked and read. */
import { statSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findInputs } from '../cli/input/find.js';
import { Sandbox } from '../cli/input/sandbox.js';
import { Sources } from '../cli/input/sources.js';
import { searchOptionsOf } from '../cli/subject.js';
import { loadProgram, type ProgramOptions } from '../core/check-program.js';
import type { SearchOptions } from '../core/explore/options.js';
import type { Subject } from '../core/explore/subject.js';
import { InputError, type SourceFile } from '../core/lang/source.js';
import { loadLitmus } from '../litmus/check.js';
import { Overlay, textOf } from './files.js';
import { guarded } from './guard.js';
import type { CheckOptions, Input } from './types.js';
import { CHECK_RULES, demand, validate } from './validate.js';

const UNNAMED = 'test.litmus';

const isUrl = (input: unknown): input is URL => typeof (input as URL | null)?.href === 'string';

function isInput(input: unknown): boolean {
  const { source, path } = Object(input) as Record<string, unknown>;
  return typeof input === 'string' || isUrl(input) || typeof source === 'string' || typeof path === 'string';
}

function pathOf(input: Input): string | undefined {
  if (typeof input === 'string' || 'source' in input) return undefined;
  if (!isUrl(input)) return input.path;
  if (input.protocol !== 'file:')
    throw new InputError(`'${input.href}' is no file: URL; only files are read`);
  return relative('.', fileURLToPath(input.href));
}

export class Job {
  readonly sources = new Sources();
  readonly source: SourceFile;
  readonly settings: ProgramOptions;

  constructor(
    readonly input: Input,
    readonly options: CheckOptions,
  ) {
    demand('the input', input, ['source text, a builder, a file URL or { path }', isInput]);
    validate(options, CHECK_RULES);
    const { includeFolders = [], link = [], defines = {}, args, stdin, svm, devices } = options;
    const path = this.guard(() => pathOf(input));
    const name = path ?? options.file ?? UNNAMED;
    const disk = new Sandbox(['.', ...[name, ...link].map(dirname), ...includeFolders], this.sources);
    const files = new Overlay(options.files, disk, this.sources);
    this.source = this.guard(() => {
      if (path !== undefined) return files.source(path) ?? this.read(path);
      const text = typeof input === 'string' ? input : (input as { source: string }).source;
      if (/^[^\s{}]+\.(c|litmus)$/i.test(text))
        throw new InputError(
          `a string is source text; to check the file '${text}', give { path: '${text}' }`,
        );
      return this.sources.add(name, textOf(text, name));
    });
    this.settings = this.guard(() => ({
      ...searchOptionsOf(options as SearchOptions),
      defines: new Map(Object.entries(defines).map(([macro, value]) => [macro, String(value)])),
      link: link.map((other) => files.source(other) ?? this.sources.read(other)),
      ...{ includeFolders, args, stdin, svm, devices, files },
    }));
  }

  get isProgram(): boolean {
    return /\.c$/i.test(this.source.name);
  }

  load(): Subject {
    return this.guard(() => (this.isProgram ? loadProgram : loadLitmus)(this.source, this.settings));
  }

  guard<Result>(work: () => Result): Result {
    return guarded(this.sources, work);
  }

  private read(path: string): SourceFile {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
      throw new InputError(`'${path}' is a folder; check its files one by one`);
    const [found] = findInputs([path]).inputs;
    if (found.kind === 'refused') throw new InputError(`${path}: ${found.message}`);
    return found.kind === 'built-in' ? this.sources.add(found.path, found.text) : this.sources.readCode(path);
  }
}
