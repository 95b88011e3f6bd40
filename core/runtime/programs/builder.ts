import { compile } from '../../lang/compile.js';
import type { IrModule } from '../../lang/ir.js';
import { InputError, UnsupportedError, type Site, type SourceFile } from '../../lang/source.js';
import { CompiledModule } from '../../machine/codegen/module.js';
import { folderOf, pathIn, type FileRead } from '../../machine/host/files.js';
import { encodeUtf8 } from '../../machine/libc/strings.js';
import type { Machine } from '../../machine/machine.js';
import { kernelLibrary } from '../device-enqueue/library.js';
import type { BuildOptions } from './build-options.js';
import { sourceFileOf, type SourceString } from './source-text.js';

export interface BuilderOptions {
  /** The host program, whose string literals may hold kernels. */
  readonly host: IrModule;
  /** Reads a file as the program's `fopen` would find it. */
  readText(path: string): string | undefined;
  /** The command line's `-I` folders, where a kernel's `#include` looks last. */
  readonly includeFolders?: readonly string[];
}

/** A source with all that its translation depends on. */
export interface Unit {
  readonly source: SourceFile;
  readonly options: BuildOptions;
  /** By the name that an `#include` gives. */
  readonly headers: ReadonlyMap<string, SourceFile>;
}

/** `module` is absent when the build has failed. */
export interface Build {
  readonly module?: CompiledModule;
  readonly log: string;
  /** The files that it included. */
  readonly included: readonly FileRead[];
}

/** Builds each program once, since the search runs the host's code again for each execution. */
export class Builder {
  private readonly sources = new Map<string, SourceFile>();
  private readonly sourceIds = new Map<SourceFile, number>();
  private readonly builds = new Map<string, Build>();

  constructor(
    private readonly machine: Machine,
    private readonly options: BuilderOptions,
  ) {}

  sourceOf(strings: readonly SourceString[], files: () => readonly FileRead[], call: Site): SourceFile {
    const key = [
      `${call.file}:${call.line}`,
      ...strings.flatMap(({ text, variable }) => [variable?.name, text]),
    ].join('\0');
    let source = this.sources.get(key);
    if (source === undefined) {
      this.sources.set(key, (source = sourceFileOf(strings, files(), this.options.host, call)));
      this.sourceIds.set(source, this.sourceIds.size);
    }
    return source;
  }

  /** Compiles the units and links them. */
  build(units: readonly Unit[]): Build {
    const key = JSON.stringify(
      units.map(({ source, options, headers }) => [
        this.sourceIds.get(source),
        options.version,
        [...options.defines],
        options.includeFolders,
        [...options.switches],
        [...headers].map(([name, header]) => [name, this.sourceIds.get(header)]),
      ]),
    );
    let build = this.builds.get(key);
    if (build === undefined) this.builds.set(key, (build = this.translate(units)));
    return build;
  }

  private translate(units: readonly Unit[]): Build {
    const included: FileRead[] = [];
    try {
      const [{ options }] = units;
      const ir = compile(units.length === 1 ? [units[0].source] : units.map(withItsDefines), {
        dialect: 'opencl',
        openclVersion: units.map((unit) => unit.options.version).sort()[units.length - 1],
        defines: units.length === 1 ? options.defines : undefined,
        include: (name, from, angled) => this.include(units, name, from, angled, included),
      });
      return { module: new CompiledModule(this.machine, ir, kernelLibrary), log: '', included };
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof UnsupportedError) throw error;
      const { site, message } = error;
      return {
        log: `${site ? `${site.file}:${site.line}:${site.column}: ` : ''}error: ${message}\n`,
        included,
      };
    }
  }

  private include(
    units: readonly Unit[],
    name: string,
    from: string,
    angled: boolean,
    included: FileRead[],
  ): SourceFile | undefined {
    for (const { headers } of units) if (headers.has(name)) return headers.get(name);
    const folders = units.flatMap(({ options }) => options.includeFolders);
    for (const folder of [
      ...(angled ? [] : [folderOf(from)]),
      ...folders,
      '',
      ...(this.options.includeFolders ?? []),
    ]) {
      const path = pathIn(folder, name);
      const text = this.options.readText(path);
      if (text === undefined) continue;
      included.push({ name: path, text: encodeUtf8(text) });
      return { name: path, text };
    }
    return undefined;
  }
}

/** Units that are linked have each their own macros. */
function withItsDefines({ source, options }: Unit): SourceFile {
  const prefix = [...options.defines].map(([name, value]) => `#define ${name} ${value}\n`).join('');
  const { name, text, origin } = source;
  return {
    name,
    text: prefix + text,
    origin: origin && ((offset) => origin(Math.max(offset - prefix.length, 0))),
  };
}
