/** Queues, markers and barriers. */
import { reject } from '../api-error.js';
import { forbidInCallback } from '../callbacks.js';
import { constant, flagsOf, hasFlag, isWithin } from '../constants.js';
import { DEVICE_LIMITS } from '../platform.js';
import { Queue, enqueue } from '../queues/queue.js';
import { checkUserEventsAreSet } from '../queues/user-event.js';
import { answer } from './answer.js';
import { requireSameContext, type Call } from './call.js';
import { commandCall, eventsAt, hostQueue, submit } from './commands.js';
import { creates, query, retains, status, type ApiTable } from './entry.js';
import { namedProperties } from './platform.js';

const MARKER = { type: 'CL_COMMAND_MARKER', name: 'a marker' } as const;
const BARRIER = { type: 'CL_COMMAND_BARRIER', name: 'a barrier' } as const;

function hostProperties(): number {
  return flagsOf('CL_QUEUE_OUT_OF_ORDER_EXEC_MODE_ENABLE', 'CL_QUEUE_PROFILING_ENABLE');
}

function createQueue(call: Call, legal: number, bits: number, size: number | undefined): number {
  forbidInCallback(call.thread, 'creates a queue');
  const context = call.context(Number(call.args[0]));
  const device = call.device(Number(call.args[1]), context.devices);
  if (!isWithin(bits, legal))
    reject('CL_INVALID_VALUE', 'the properties have a bit that this call does not take');
  const isOutOfOrder = hasFlag(bits, 'CL_QUEUE_OUT_OF_ORDER_EXEC_MODE_ENABLE');
  const isOnDevice = hasFlag(bits, 'CL_QUEUE_ON_DEVICE');
  const isDefault = hasFlag(bits, 'CL_QUEUE_ON_DEVICE_DEFAULT');
  const refuse = (reason: string): never => reject('CL_INVALID_VALUE', reason, 'device-queue');
  if (isOnDevice && !isOutOfOrder) refuse('CL_QUEUE_ON_DEVICE needs CL_QUEUE_OUT_OF_ORDER_EXEC_MODE_ENABLE');
  if (!isOnDevice && isDefault) refuse('CL_QUEUE_ON_DEVICE_DEFAULT needs CL_QUEUE_ON_DEVICE');
  if (!isOnDevice && size !== undefined) refuse('CL_QUEUE_SIZE needs CL_QUEUE_ON_DEVICE');
  if (size !== undefined && size > DEVICE_LIMITS.deviceQueueSize)
    refuse(`CL_QUEUE_SIZE is above the device's limit of ${DEVICE_LIMITS.deviceQueueSize}`);
  const existing = isDefault ? context.defaultQueueOn(device) : undefined;
  existing?.retain(call.thread);
  const options = {
    isOutOfOrder,
    isDefault,
    isProfiled: hasFlag(bits, 'CL_QUEUE_PROFILING_ENABLE'),
    deviceSize: isOnDevice ? (size ?? DEVICE_LIMITS.preferredDeviceQueueSize) : undefined,
  };
  return (existing ?? new Queue(call.thread, call.nameFor('queue'), context, device, options)).handle;
}

function propertiesOf({ options, isOnDevice }: Queue): number {
  return (
    (options.isOutOfOrder ? constant('CL_QUEUE_OUT_OF_ORDER_EXEC_MODE_ENABLE') : 0) |
    (options.isProfiled ? constant('CL_QUEUE_PROFILING_ENABLE') : 0) |
    (isOnDevice ? constant('CL_QUEUE_ON_DEVICE') : 0) |
    (options.isDefault ? constant('CL_QUEUE_ON_DEVICE_DEFAULT') : 0)
  );
}

export function queueCalls(): ApiTable {
  return {
    clCreateCommandQueue: creates((call, _context, _device, bits) =>
      createQueue(call, hostProperties(), bits, undefined),
    ),
    clCreateCommandQueueWithProperties: creates((call, _context, _device, properties) => {
      const named = namedProperties(
        call.properties(properties),
        ['CL_QUEUE_PROPERTIES', 'CL_QUEUE_SIZE'],
        'CL_INVALID_VALUE',
      );
      const legal = hostProperties() | flagsOf('CL_QUEUE_ON_DEVICE', 'CL_QUEUE_ON_DEVICE_DEFAULT');
      return createQueue(call, legal, named.get('CL_QUEUE_PROPERTIES') ?? 0, named.get('CL_QUEUE_SIZE'));
    }),
    clRetainCommandQueue: retains(Queue, 'CL_INVALID_COMMAND_QUEUE'),
    clReleaseCommandQueue: status(function* (call, handle) {
      const queue = call.object(Queue, handle, 'CL_INVALID_COMMAND_QUEUE');
      checkUserEventsAreSet(call.thread, queue);
      yield* queue.flush(call.thread);
      queue.release(call.thread);
    }),
    clGetCommandQueueInfo: query((call, handle) => {
      const queue = call.object(Queue, handle, 'CL_INVALID_COMMAND_QUEUE');
      answer(call, {
        CL_QUEUE_CONTEXT: [queue.context.handle],
        CL_QUEUE_DEVICE: [call.runtime.devices[queue.device]],
        CL_QUEUE_REFERENCE_COUNT: queue.references,
        CL_QUEUE_PROPERTIES: [propertiesOf(queue)],
        CL_QUEUE_SIZE: () =>
          queue.options.deviceSize ?? reject('CL_INVALID_COMMAND_QUEUE', 'only a device queue has a size'),
      });
    }),
    // A polling loop may flush at each turn.
    clFlush: query(function* (call, queue) {
      yield* hostQueue(call, queue).flush(call.thread);
    }),
    clFinish: status(function* (call, queue) {
      forbidInCallback(call.thread, 'calls clFinish');
      yield* hostQueue(call, queue).finish(call.thread);
    }),

    clEnqueueMarkerWithWaitList: status(function* (call) {
      yield* submit(call, commandCall(call), MARKER);
    }),
    clEnqueueBarrierWithWaitList: status(function* (call) {
      yield* submit(call, commandCall(call), BARRIER);
    }),
    clEnqueueMarker: status(function* (call, handle, eventTarget) {
      const queue = hostQueue(call, handle);
      if (eventTarget === 0) reject('CL_INVALID_VALUE', 'the event is NULL', 'marker');
      yield* submit(call, { queue, hasHandle: true, eventTarget, isBlocking: false }, MARKER);
    }),
    clEnqueueBarrier: status(function* (call, handle) {
      yield* enqueue(call.thread, { queue: hostQueue(call, handle) }, BARRIER);
    }),
    clEnqueueWaitForEvents: status(function* (call, handle, count, list) {
      const queue = hostQueue(call, handle);
      if (count === 0 || list === 0) reject('CL_INVALID_VALUE', 'the list of events is empty', 'wait-list');
      const waitList = eventsAt(call, list, count, 'CL_INVALID_EVENT', 'wait-list');
      for (const event of waitList) requireSameContext(queue, event, 'wait-list');
      yield* enqueue(call.thread, { queue, waitList }, BARRIER);
    }),
  };
}
