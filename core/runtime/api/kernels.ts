/** Making kernels, and their queries. */
import type { IrFunction, Parameter } from '../../lang/ir.js';
import { decodeUtf8 } from '../../machine/libc/strings.js';
import { reject } from '../api-error.js';
import { constant, type ConstantName } from '../constants.js';
import { DEVICE_LIMITS } from '../platform.js';
import { Kernel, localMemoryOf } from '../programs/kernel.js';
import { kernelsOf, type Program } from '../programs/program.js';
import { answer } from './answer.js';
import { creates, query, releases, retains, status, type ApiTable } from './entry.js';
import { kernelAt, parameterOf } from './kernel-arguments.js';
import { executableOf, programAt } from './programs.js';

function signatureOf({ parameters }: IrFunction): string {
  return parameters.map(({ typeName, target }) => `${target?.space} ${typeName}`).join();
}

/** Builds for several devices may differ, and a kernel must be the same in all. */
function isInEveryBuild({ modules }: Program, code: IrFunction): boolean {
  return modules.every((module) =>
    kernelsOf(module).some((it) => it.name === code.name && signatureOf(it) === signatureOf(code)),
  );
}

function qualifiersOf({ kind, target, isRestrict }: Parameter): number {
  if (kind === 'pipe') return constant('CL_KERNEL_ARG_TYPE_PIPE');
  return (
    (target?.isConst || target?.space === 'constant' ? constant('CL_KERNEL_ARG_TYPE_CONST') : 0) |
    (target?.isVolatile ? constant('CL_KERNEL_ARG_TYPE_VOLATILE') : 0) |
    (isRestrict ? constant('CL_KERNEL_ARG_TYPE_RESTRICT') : 0)
  );
}

function spaceOf({ kind, target }: Parameter): ConstantName {
  const space = kind === 'pipe' || kind === 'image' ? 'global' : (target?.space ?? 'private');
  return `CL_KERNEL_ARG_ADDRESS_${space.toUpperCase()}`;
}

export function kernelCalls(): ApiTable {
  return {
    clCreateKernel: creates((call, handle, text) => {
      const program = programAt(call, handle);
      const kernels = kernelsOf(executableOf(program));
      const name =
        text === 0 ? reject('CL_INVALID_VALUE', 'the name is NULL') : decodeUtf8(call.string(text));
      const code =
        kernels.find((it) => it.name === name) ??
        reject('CL_INVALID_KERNEL_NAME', `${program.name} has no kernel named ${name}`);
      if (!isInEveryBuild(program, code))
        reject('CL_INVALID_KERNEL_DEFINITION', `kernel ${name} differs between devices`);
      return new Kernel(call.thread, program, code).handle;
    }),
    clCreateKernelsInProgram: status((call, handle, room, target, countTarget) => {
      const program = programAt(call, handle);
      const kernels = kernelsOf(executableOf(program)).filter((code) => isInEveryBuild(program, code));
      if (target !== 0) {
        if (room < kernels.length)
          reject('CL_INVALID_VALUE', `there are ${kernels.length} kernels, and room for ${room}`);
        call.putList(
          target,
          kernels.map((code) => new Kernel(call.thread, program, code).handle),
        );
      }
      call.put(countTarget, 'u32', kernels.length);
    }),
    clCloneKernel: creates((call, handle) => {
      const original = kernelAt(call, handle);
      const clone = new Kernel(call.thread, original.program, original.code);
      clone.change(call.thread, original.read(call.thread));
      return clone.handle;
    }),
    clRetainKernel: retains(Kernel, 'CL_INVALID_KERNEL'),
    clReleaseKernel: releases(Kernel, 'CL_INVALID_KERNEL'),
    clGetKernelInfo: query((call, handle) => {
      const { code, program, references } = kernelAt(call, handle);
      const required = code.kernel?.requiredGroupSize;
      answer(call, {
        CL_KERNEL_FUNCTION_NAME: code.name,
        CL_KERNEL_NUM_ARGS: code.parameters.length,
        CL_KERNEL_REFERENCE_COUNT: references,
        CL_KERNEL_CONTEXT: [program.context.handle],
        CL_KERNEL_PROGRAM: [program.handle],
        CL_KERNEL_ATTRIBUTES: required ? `reqd_work_group_size(${required.join()})` : '',
      });
    }),
    clGetKernelArgInfo: query((call, handle, index) => {
      const parameter = parameterOf(kernelAt(call, handle), index);
      answer(call, {
        CL_KERNEL_ARG_ADDRESS_QUALIFIER: constant(spaceOf(parameter)),
        CL_KERNEL_ARG_ACCESS_QUALIFIER: constant(
          `CL_KERNEL_ARG_ACCESS_${parameter.access?.toUpperCase() ?? 'NONE'}`,
        ),
        CL_KERNEL_ARG_TYPE_NAME: parameter.typeName,
        CL_KERNEL_ARG_TYPE_QUALIFIER: [qualifiersOf(parameter)],
        CL_KERNEL_ARG_NAME: parameter.name,
      });
    }),
    clGetKernelWorkGroupInfo: query((call, handle, device) => {
      const kernel = kernelAt(call, handle);
      const { code, program } = kernel;
      if (device !== 0 || program.devices.length > 1) call.device(device, program.devices);
      const required = code.kernel?.requiredGroupSize;
      answer(call, {
        CL_KERNEL_WORK_GROUP_SIZE: [
          required ? required[0] * required[1] * required[2] : DEVICE_LIMITS.groupSize,
        ],
        CL_KERNEL_COMPILE_WORK_GROUP_SIZE: required ?? [0, 0, 0],
        CL_KERNEL_LOCAL_MEM_SIZE: () => [
          localMemoryOf(code, executableOf(program).ir, kernel.read(call.thread)),
        ],
        CL_KERNEL_PREFERRED_WORK_GROUP_SIZE_MULTIPLE: [32],
        CL_KERNEL_PRIVATE_MEM_SIZE: [0],
      });
    }),
  };
}
