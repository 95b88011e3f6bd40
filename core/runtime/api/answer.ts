/** The answers of the `clGet*Info` calls. */
import { writeString } from '../../machine/libc/strings.js';
import { reject } from '../api-error.js';
import { constant, type ConstantName } from '../constants.js';
import type { Call } from './call.js';

/** A number or boolean takes four bytes. An array holds 8-byte values: sizes, handles, bit fields. A string is bytes. */
export type Answer = number | boolean | string | readonly number[];
export type Answers = Readonly<Record<ConstantName, Answer | (() => Answer)>>;

/** Answers the query that the call's last four arguments hold: its name, the room, the target, and where the size goes. */
export function answer(call: Call, answers: Answers, taint = 0): void {
  const [wanted, room, target, sizeTarget] = call.args.slice(-4).map(Number);
  const name = (Object.keys(answers) as ConstantName[]).find((key) => constant(key) === wanted);
  if (name === undefined)
    reject('CL_INVALID_VALUE', `0x${wanted.toString(16)} is no query of this call in OpenCL 2.0`);
  const known = answers[name];
  const value = typeof known === 'function' ? known() : known;
  const size =
    typeof value === 'string' ? value.length + 1 : typeof value === 'object' ? 8 * value.length : 4;
  if (target !== 0) {
    if (room < size) reject('CL_INVALID_VALUE', `${name} takes ${size} bytes, and there is room for ${room}`);
    if (typeof value === 'string') writeString(call.thread, target, value);
    else if (typeof value === 'object') call.putList(target, value);
    else call.put(target, 'i32', Number(value) | 0, taint);
  }
  call.put(sizeTarget, 'u64', size);
}
