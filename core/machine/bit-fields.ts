/** Bit-fields. An access races with any on its run of adjacent bit-fields, and with none on another member. */
import type { ScalarType, Value } from '../lang/ir.js';
import type { Thread } from './thread.js';
import { fromInteger } from './values.js';

export function loadBits(
  thread: Thread,
  address: number,
  type: ScalarType,
  shift: number,
  width: number,
): Value {
  let bits = 0n;
  let taint = 0;
  for (let byte = (shift + width - 1) >> 3; byte >= shift >> 3; byte--) {
    bits = (bits << 8n) | BigInt(thread.memory.load(thread, address + byte, 'u8'));
    taint |= thread.taint;
  }
  thread.taint = taint;
  bits >>= BigInt(shift & 7);
  return fromInteger(type.startsWith('i') ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits), type);
}

export function storeBits(
  thread: Thread,
  address: number,
  value: Value,
  shift: number,
  width: number,
  taint: number,
): void {
  const { memory } = thread;
  let mask = ((1n << BigInt(width)) - 1n) << BigInt(shift & 7);
  let bits = (BigInt(value) << BigInt(shift & 7)) & mask;
  for (let at = address + (shift >> 3); mask !== 0n; at++, mask >>= 8n, bits >>= 8n) {
    const old = memory.arena.bytes[memory.touch(thread, at, 1, true)];
    memory.store(thread, at, 'u8', (old & ~Number(mask & 0xffn)) | Number(bits & 0xffn), taint);
  }
}
