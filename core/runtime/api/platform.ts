/** Platforms, devices and contexts. */
import { reject } from '../api-error.js';
import { forbidInCallback } from '../callbacks.js';
import { constant, flagsOf, hasFlag, isWithin, type ConstantName } from '../constants.js';
import { Context } from '../context.js';
import { answer } from './answer.js';
import type { Call } from './call.js';
import { VERSION, deviceInfo } from './device-info.js';
import { creates, query, releases, retains, returnsPointer, status, type ApiTable } from './entry.js';

/** NULL means the only one. */
function checkPlatform({ runtime }: Call, platform: number): void {
  if (platform !== 0 && platform !== runtime.platform)
    reject('CL_INVALID_PLATFORM', 'the handle names no platform');
}

function checkListing(room: number, target: number, countTarget: number): void {
  if (target !== 0 && room === 0) reject('CL_INVALID_VALUE', 'the list has room for no entry');
  if (target === 0 && countTarget === 0) reject('CL_INVALID_VALUE', 'both the list and the count are NULL');
}

function devicesOfType({ runtime }: Call, type: number): number[] {
  const types = flagsOf(
    'CL_DEVICE_TYPE_DEFAULT',
    'CL_DEVICE_TYPE_CPU',
    'CL_DEVICE_TYPE_GPU',
    'CL_DEVICE_TYPE_ACCELERATOR',
    'CL_DEVICE_TYPE_CUSTOM',
  );
  if (type !== constant('CL_DEVICE_TYPE_ALL') && (type === 0 || !isWithin(type, types)))
    reject('CL_INVALID_DEVICE_TYPE', `${type} is no type of device`);
  if (hasFlag(type, 'CL_DEVICE_TYPE_GPU')) return [...runtime.devices.keys()];
  return hasFlag(type, 'CL_DEVICE_TYPE_DEFAULT') ? [0] : [];
}

function noDevice(): never {
  return reject('CL_DEVICE_NOT_FOUND', 'the simulated platform has only GPUs');
}

/** The values of a property list, by name. `code` is the error for a name that is unknown or given twice. */
export function namedProperties(
  list: readonly number[],
  names: readonly ConstantName[],
  code: ConstantName,
): Map<ConstantName, number> {
  const values = new Map<ConstantName, number>();
  for (let at = 0; at + 1 < list.length; at += 2) {
    const name =
      names.find((it) => constant(it) === list[at]) ??
      reject(code, `0x${list[at].toString(16)} is no property of this call`);
    if (values.has(name)) reject(code, `${name} is given twice`);
    values.set(name, list[at + 1]);
  }
  return values;
}

function createContext(call: Call, properties: number, devices: readonly number[]): number {
  forbidInCallback(call.thread, 'creates a context');
  const list = call.properties(properties);
  const named = namedProperties(
    list,
    ['CL_CONTEXT_PLATFORM', 'CL_CONTEXT_INTEROP_USER_SYNC'],
    'CL_INVALID_PROPERTY',
  );
  if ((named.get('CL_CONTEXT_PLATFORM') ?? call.runtime.platform) !== call.runtime.platform)
    reject('CL_INVALID_PLATFORM', 'CL_CONTEXT_PLATFORM names no platform');
  if (devices.length === 0) noDevice();
  const context = new Context(
    call.thread,
    call.nameFor('context'),
    [...new Set(devices)],
    call.runtime.senses,
  );
  context.properties = list;
  return context.handle;
}

export function platformCalls(): ApiTable {
  return {
    clGetPlatformIDs: query((call, room, target, countTarget) => {
      checkListing(room, target, countTarget);
      call.put(target, 'ptr', call.runtime.platform);
      call.put(countTarget, 'u32', 1);
    }),
    clGetPlatformInfo: query((call, platform) => {
      checkPlatform(call, platform);
      answer(call, {
        CL_PLATFORM_PROFILE: 'FULL_PROFILE',
        CL_PLATFORM_VERSION: VERSION,
        CL_PLATFORM_NAME: 'fenceline',
        CL_PLATFORM_VENDOR: 'fenceline',
        CL_PLATFORM_EXTENSIONS: '',
      });
    }),
    clGetDeviceIDs: query((call, platform, type, room, target, countTarget) => {
      checkPlatform(call, platform);
      checkListing(room, target, countTarget);
      const devices = devicesOfType(call, type);
      // Programs read the count of a failed search, which runtimes do set.
      call.put(countTarget, 'u32', devices.length);
      if (devices.length === 0) noDevice();
      call.putList(
        target,
        devices.slice(0, room).map((device) => call.runtime.devices[device]),
      );
    }),
    clGetDeviceInfo: query((call, device) => answer(call, deviceInfo(call.runtime, call.device(device)))),
    clRetainDevice: status((call, device) => void call.device(device)),
    clReleaseDevice: status((call, device) => void call.device(device)),
    clUnloadCompiler: status(() => {}),
    clUnloadPlatformCompiler: status((call, platform) => checkPlatform(call, platform || -1)),
    clGetExtensionFunctionAddress: returnsPointer(() => 0),
    clGetExtensionFunctionAddressForPlatform: returnsPointer(() => 0),

    clCreateContext: creates((call, properties, count, devices) => {
      if (count === 0 || devices === 0) reject('CL_INVALID_VALUE', 'the list of devices is empty');
      call.optionalNotify(3);
      return createContext(
        call,
        properties,
        call.list(devices, count).map((device) => call.device(device)),
      );
    }),
    clCreateContextFromType: creates((call, properties, type) => {
      call.optionalNotify(2);
      return createContext(call, properties, devicesOfType(call, type));
    }),
    clRetainContext: retains(Context, 'CL_INVALID_CONTEXT'),
    clReleaseContext: releases(Context, 'CL_INVALID_CONTEXT'),
    clGetContextInfo: query((call, handle) => {
      const { references, devices, properties } = call.context(handle);
      answer(call, {
        CL_CONTEXT_REFERENCE_COUNT: references,
        CL_CONTEXT_NUM_DEVICES: devices.length,
        CL_CONTEXT_DEVICES: devices.map((device) => call.runtime.devices[device]),
        CL_CONTEXT_PROPERTIES: properties,
      });
    }),
  };
}
