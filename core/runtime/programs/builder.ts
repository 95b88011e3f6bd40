import { findBuiltin } from '../../lang/builtins/registry.js';
import { compileUnits, type CompileOptions } from '../../lang/compile.js';
import type { IrModule } from '../../lang/ir.js';
import { InputError, UnsupportedError, type Site, type SourceFile } from '../../lang/source.js';
import { CompiledModule } from '../../machine/codegen/module.js';
import { folderOf, pathIn, type FileRead } from '../../machine/host/files.js';
import { checkLocalAtomicsWereForeseen } from '../../machine/host/local-atomics.js';
import { encodeUtf8 } from '../../machine/libc/strings.js';
import type { Machine } from '../../machine/machine.js';
import { kernelLibrary } from '../device-enqueue/library.js';
import type { BuildOptions } from './build-options.js';
import { traitsOf } from './kernel-traits.js';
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
  build(units: readonly Unit[], isExecutable: boolean): Build {
    const key =
      isExecutable +
      JSON.stringify(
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
    if (build === undefined) this.builds.set(key, (build = this.translate(units, isExecutable)));
    return build;
  }

  private translate(units: readonly Unit[], isExecutable: boolean): Build {
    const included: FileRead[] = [];
    try {
      const ir = compileUnits(
        units.map((unit) => ({ source: unit.source, options: this.optionsOf(unit, included) })),
      );
      if (isExecutable) checkAllIsDefined(ir);
      checkLocalAtomicsWereForeseen(this.machine, ir);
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

  private optionsOf(unit: Unit, included: FileRead[]): CompileOptions {
    const { version, defines, switches } = unit.options;
    return {
      dialect: 'opencl',
      openclVersion: version,
      defines,
      hasFloatConstants: switches.has('-cl-single-precision-constant'),
      include: (name, from, angled) => this.include(unit, name, from, angled, included),
    };
  }

  /** A file that we may not read is our refusal, and no failure of the build. */
  private read(path: string): string | undefined {
    try {
      return this.options.readText(path);
    } catch (error) {
      throw error instanceof InputError ? new UnsupportedError(error.message, error.site) : error;
    }
  }

  private include(
    { headers, options }: Unit,
    name: string,
    from: string,
    angled: boolean,
    included: FileRead[],
  ): SourceFile | undefined {
    const header = headers.get(name);
    if (header) return { ...header, name };
    for (const folder of [
      ...(angled ? [] : [folderOf(from)]),
      ...options.includeFolders,
      '',
      ...(this.options.includeFolders ?? []),
    ]) {
      const path = pathIn(folder, name);
      const text = this.read(path);
      if (text === undefined) continue;
      included.push({ name: path, text: encodeUtf8(text) });
      return { name: path, text };
    }
    return undefined;
  }
}

function checkAllIsDefined(ir: IrModule): void {
  const defined = new Set([...ir.functions, ...ir.variables].map(({ name }) => name));
  for (const kernel of ir.functions.filter(({ kernel }) => kernel)) {
    for (const name of traitsOf(kernel, ir).symbols) {
      // A built-in function that the machine lacks is our gap, which shows when it is reached.
      if (defined.has(name) || kernelLibrary.native(name) || !/^[a-z]\w*$/i.test(name)) continue;
      if (!findBuiltin(name, { dialect: 'opencl', openclVersion: 200 }))
        throw new InputError(
          `kernel ${kernel.name} needs '${name}', which is declared but never defined`,
          kernel.site,
        );
    }
  }
}
