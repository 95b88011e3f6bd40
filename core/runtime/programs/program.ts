import type { IrFunction } from '../../lang/ir.js';
import type { SourceFile } from '../../lang/source.js';
import type { CompiledModule, ModuleInstance } from '../../machine/codegen/module.js';
import type { Thread } from '../../machine/thread.js';
import type { ConstantName } from '../constants.js';
import type { Context } from '../context.js';
import { Handle } from '../handle.js';
import type { Unit } from './builder.js';
import type { Kernel } from './kernel.js';

export type Product = 'COMPILED_OBJECT' | 'LIBRARY' | 'EXECUTABLE';

/** What the last build, compile or link left for one device. */
export interface DeviceBuild {
  readonly optionText: string;
  readonly log: string;
  readonly units: readonly Unit[];
  /** Absent when it failed. */
  readonly product?: Product;
  /** For an executable: the device's own copy of the program's variables. */
  readonly instance?: ModuleInstance;
}

export class Program extends Handle {
  /** By device. */
  readonly builds = new Map<number, DeviceBuild>();
  readonly kernels: Kernel[] = [];

  /** A linked program has no source. `text` is the source as a byte string. */
  constructor(
    thread: Thread,
    name: string,
    readonly context: Context,
    readonly devices: readonly number[],
    readonly source: SourceFile | undefined,
    readonly text: string,
  ) {
    super(thread, name);
  }

  /** The executables, one for each device that has one. */
  get modules(): CompiledModule[] {
    return [...this.builds.values()].flatMap(({ instance }) => (instance ? [instance.module] : []));
  }

  statusOn(device: number): ConstantName {
    const build = this.builds.get(device);
    return build === undefined ? 'CL_BUILD_NONE' : build.product ? 'CL_BUILD_SUCCESS' : 'CL_BUILD_ERROR';
  }
}

export function kernelsOf({ ir }: CompiledModule): IrFunction[] {
  return ir.functions.filter(({ kernel }) => kernel);
}

/** A device's copy of a program's variables, which is no shared virtual memory. */
export function instantiateOnDevice(thread: Thread, module: CompiledModule): ModuleInstance {
  const instance = module.instantiate(thread);
  for (const address of instance.addresses) {
    const object = thread.memory.objectAt(address);
    if (object) object.hasSvmAtomics = false;
  }
  return instance;
}
