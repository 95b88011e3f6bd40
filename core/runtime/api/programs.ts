import type { IrVariable } from '../../lang/ir.js';
import { FilesRead, filesRead } from '../../machine/host/files.js';
import { decodeUtf8, encodeUtf8, readString } from '../../machine/libc/strings.js';
import type { Steps } from '../../machine/thread.js';
import { ApiError, reject } from '../api-error.js';
import { forbidInCallback } from '../callbacks.js';
import { constant, type ConstantName } from '../constants.js';
import { parseBuildOptions, type BuildOptions } from '../programs/build-options.js';
import type { Unit } from '../programs/builder.js';
import { Program, instantiateOnDevice, kernelsOf, type Product } from '../programs/program.js';
import type { SourceString } from '../programs/source-text.js';
import { answer } from './answer.js';
import type { Call, Notify } from './call.js';
import { creates, query, releases, retains, status, type ApiTable } from './entry.js';

export function programAt(call: Call, handle: number): Program {
  return call.object(Program, handle, 'CL_INVALID_PROGRAM');
}

export function executableOf(program: Program): Program['modules'][number] {
  return program.modules[0] ?? reject('CL_INVALID_PROGRAM_EXECUTABLE', `${program.name} has not been built`);
}

function sourceString({ thread, name }: Call, address: number, length: number): SourceString {
  if (address === 0) reject('CL_INVALID_VALUE', 'a string of the source is NULL');
  // Programs count the closing null byte in, and runtimes stop at it.
  const text = readString(thread, address, length || Infinity, `passed to ${name}`);
  const object = thread.memory.objectAt(address);
  const variable = object?.storage === 'static' ? (object.details as IrVariable | undefined) : undefined;
  return { text, variable, offset: address - (object?.address ?? 0) };
}

function devicesAt(call: Call, count: number, list: number, all: readonly number[]): readonly number[] {
  if ((count === 0) !== (list === 0))
    reject('CL_INVALID_VALUE', 'the list of devices must be NULL exactly when its count is 0');
  return count === 0 ? all : call.list(list, count).map((device) => call.device(device, all));
}

/** The arguments that building, compiling and linking share. */
interface Request {
  readonly devices: readonly number[];
  readonly optionText: string;
  readonly options: BuildOptions;
  readonly notify: Notify | undefined;
}

function requestOf(
  call: Call,
  all: readonly number[],
  notifyIndex: number,
  badOption: ConstantName,
): Request {
  const [, count, list, text] = call.args.map(Number);
  const notify = call.optionalNotify(notifyIndex);
  if (!notify) forbidInCallback(call.thread, `makes a blocking call of ${call.name}`);
  const optionText = text === 0 ? '' : call.string(text);
  return {
    devices: devicesAt(call, count, list, all),
    optionText,
    options: parseBuildOptions(decodeUtf8(optionText), badOption),
    notify,
  };
}

function unitOf(program: Program, { options }: Request, headers: Unit['headers']): Unit {
  if (!program.source) reject('CL_INVALID_OPERATION', `${program.name} has no source`);
  if (program.kernels.some(({ references }) => references > 0))
    reject('CL_INVALID_OPERATION', `${program.name} still has kernel objects`);
  return { source: program.source, options, headers };
}

/** Gives the error, if the units do not compile. */
function* produce(
  call: Call,
  program: Program,
  request: Request,
  units: readonly Unit[],
  product: Product,
  failure: ConstantName,
): Steps<ApiError | undefined> {
  const { module, log, included } = call.runtime.builder.build(units, product === 'EXECUTABLE');
  for (const file of included) call.thread.execution.stateOf(FilesRead).all.add(file);
  for (const device of request.devices) {
    const instance =
      module && product === 'EXECUTABLE' ? instantiateOnDevice(call.thread, module) : undefined;
    program.builds.set(device, {
      optionText: request.optionText,
      log,
      units,
      product: module && product,
      instance,
    });
  }
  if (request.notify) yield* request.notify.run(call.thread, program.handle);
  return module ? undefined : new ApiError(failure, log.trimEnd(), 'program-build');
}

function* link(
  call: Call,
  context: number,
  _count: number,
  _list: number,
  _options: number,
  count: number,
  list: number,
): Steps<number> {
  const owner = call.context(context);
  const request = requestOf(call, owner.devices, 6, 'CL_INVALID_LINKER_OPTIONS');
  if (count === 0 || list === 0) reject('CL_INVALID_VALUE', 'the list of programs is empty');
  const units = call.list(list, count).flatMap((handle) => {
    const input = programAt(call, handle);
    const build = input.builds.get(request.devices[0]);
    return build?.product && build.product !== 'EXECUTABLE'
      ? build.units
      : reject('CL_INVALID_OPERATION', `${input.name} is no compiled object or library`);
  });
  const program = new Program(call.thread, call.nameFor('program'), owner, request.devices, undefined, '');
  const product = request.options.switches.has('-create-library') ? 'LIBRARY' : 'EXECUTABLE';
  const error = yield* produce(call, program, request, units, product, 'CL_LINK_PROGRAM_FAILURE');
  // The program needs the handle to read the log.
  if (error) throw new ApiError(error.code, error.reason, error.rule, program.handle);
  return program.handle;
}

export function programCalls(): ApiTable {
  return {
    clCreateProgramWithSource: creates((call, handle, count, list, lengths) => {
      const { thread } = call;
      const context = call.context(handle);
      if (count === 0 || list === 0) reject('CL_INVALID_VALUE', 'the list of strings is empty');
      const sizes = lengths === 0 ? [] : call.list(lengths, count);
      const strings = call.list(list, count).map((address, i) => sourceString(call, address, sizes[i] ?? 0));
      const source = call.runtime.builder.sourceOf(strings, () => filesRead(thread.execution), thread.source);
      const text = strings.map((string) => string.text).join('');
      return new Program(thread, call.nameFor('program'), context, context.devices, source, text).handle;
    }),
    clRetainProgram: retains(Program, 'CL_INVALID_PROGRAM'),
    clReleaseProgram: releases(Program, 'CL_INVALID_PROGRAM'),
    clBuildProgram: status(function* (call, handle) {
      const program = programAt(call, handle);
      const request = requestOf(call, program.devices, 4, 'CL_INVALID_BUILD_OPTIONS');
      const error = yield* produce(
        call,
        program,
        request,
        [unitOf(program, request, new Map())],
        'EXECUTABLE',
        'CL_BUILD_PROGRAM_FAILURE',
      );
      if (error) throw error;
    }),
    clCompileProgram: status(function* (call, handle, _count, _list, _options, count, headers, names) {
      const program = programAt(call, handle);
      const request = requestOf(call, program.devices, 7, 'CL_INVALID_COMPILER_OPTIONS');
      if ((count === 0) !== (headers === 0) || (count === 0) !== (names === 0))
        reject('CL_INVALID_VALUE', 'the headers and their names must be NULL exactly when their count is 0');
      const sources = call
        .list(headers, count)
        .map(
          (header) =>
            programAt(call, header).source ?? reject('CL_INVALID_OPERATION', 'a header has no source'),
        );
      // Of two headers with one name, the first counts.
      const named = new Map(
        call
          .list(names, count)
          .map((name, i) => [decodeUtf8(call.string(name)), sources[i]] as const)
          .reverse(),
      );
      const error = yield* produce(
        call,
        program,
        request,
        [unitOf(program, request, named)],
        'COMPILED_OBJECT',
        'CL_COMPILE_PROGRAM_FAILURE',
      );
      if (error) throw error;
    }),
    clLinkProgram: creates(link),
    clGetProgramInfo: query((call, handle) => {
      const program = programAt(call, handle);
      const kernelNames = (): string[] => kernelsOf(executableOf(program)).map(({ name }) => name);
      const binaries = (): never => call.thread.unsupported('program binaries (clGetProgramInfo)');
      answer(call, {
        CL_PROGRAM_REFERENCE_COUNT: program.references,
        CL_PROGRAM_CONTEXT: [program.context.handle],
        CL_PROGRAM_NUM_DEVICES: program.devices.length,
        CL_PROGRAM_DEVICES: program.devices.map((device) => call.runtime.devices[device]),
        CL_PROGRAM_SOURCE: program.text,
        CL_PROGRAM_BINARY_SIZES: binaries,
        CL_PROGRAM_BINARIES: binaries,
        CL_PROGRAM_NUM_KERNELS: () => [kernelNames().length],
        CL_PROGRAM_KERNEL_NAMES: () => kernelNames().join(';'),
      });
    }),
    clGetProgramBuildInfo: query((call, handle, deviceHandle) => {
      const program = programAt(call, handle);
      const device = call.device(deviceHandle, program.devices);
      const build = program.builds.get(device);
      const variables = build?.instance?.module.ir.variables.filter(({ space }) => space === 'global') ?? [];
      answer(call, {
        CL_PROGRAM_BUILD_STATUS: constant(program.statusOn(device)),
        CL_PROGRAM_BUILD_OPTIONS: build?.optionText ?? '',
        CL_PROGRAM_BUILD_LOG: encodeUtf8(build?.log ?? ''),
        CL_PROGRAM_BINARY_TYPE: constant(`CL_PROGRAM_BINARY_TYPE_${build?.product ?? 'NONE'}`),
        CL_PROGRAM_BUILD_GLOBAL_VARIABLE_TOTAL_SIZE: [variables.reduce((sum, { size }) => sum + size, 0)],
      });
    }),
  };
}
