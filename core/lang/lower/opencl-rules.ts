/** What OpenCL C forbids in declarations that C allows. */
import { changed } from '../changed.js';
import { NEEDS_OPENCL_2 } from '../missing-names.js';
import { isOpenCl1 } from '../options.js';
import { type Token, fail } from '../preprocess/token.js';
import { HALF, innermost, qualified, unqualified } from '../types/basic.js';
import { describe } from '../types/names.js';
import { isBool } from '../types/queries.js';
import type { FunctionType, Type } from '../types/type.js';
import type { Context } from './context.js';
import type { Declared } from './declarations.js';

const handleName = (type: Type): string => (type.kind === 'opaque' ? type.name : '');

/** Pipes and images belong to the host, and a kernel can only pass them on. */
export const isOnlyParameter = (type: Type): boolean =>
  type.kind === 'pipe' || handleName(type).startsWith('image');

/** `use` is where the type stands, such as 'a member'. */
export function checkStorable(at: Token, type: Type, use: string): void {
  if (isOnlyParameter(type))
    fail(at, `'${describe(type)}' can only be the type of a parameter, not of ${use}`);
  if (type.kind === 'block') fail(at, `a block cannot be ${use}`);
}

export function checkMember(at: Token, type: Type, isBitField: boolean): void {
  const element = innermost(type);
  checkStorable(at, type, 'a member');
  if (isBitField) fail(at, 'OpenCL C has no bit-fields');
  if (element.space) fail(at, `a member cannot itself be in ${element.space} memory`);
  if (['event_t', 'sampler_t'].includes(handleName(element)))
    fail(at, `a member cannot have the type '${describe(element)}'`);
}

export function checkSignature(at: Token, { result, parameters }: FunctionType): void {
  checkStorable(at, result, 'a result');
  for (const { type, syntax } of parameters) {
    const place = syntax?.declarator.at ?? at;
    if (type.space && type.space !== 'private')
      fail(place, `a parameter cannot itself be in ${type.space} memory`);
    if (type.access && !isOnlyParameter(type)) fail(place, `only a pipe or an image can be ${type.access}`);
    if (type.kind === 'pipe' && type.access === 'read_write')
      fail(place, 'a pipe is either read_only or write_only, not read_write');
  }
}

export function checkKernel(cx: Context, name: Token, { result, parameters }: FunctionType): void {
  if (result.kind !== 'void') fail(name, `the kernel '${name.text}' must return void`);
  if (name.text === 'main') fail(name, "a kernel cannot be named 'main'");
  for (const { type, syntax } of parameters) {
    const at = syntax?.declarator.at ?? name;
    const space = type.kind === 'pointer' ? innermost(type.target).space : undefined;
    if (space === 'generic' || space === 'private')
      fail(at, "a kernel's pointer parameter must point to global, local or constant memory");
    if (type.kind === 'pointer' && type.target.kind === 'pointer' && isOpenCl1(cx.unit.options))
      fail(at, `a kernel's parameter points to a pointer${NEEDS_OPENCL_2}`);
    if (isBool(type) || unqualified(type) === HALF || ['event_t', 'reserve_id_t'].includes(handleName(type)))
      fail(at, `a kernel's parameter cannot have the type '${describe(type)}'`);
  }
}

/** Gives a variable its address space, and holds it to that space's rules. */
export function inAddressSpace(cx: Context, declared: Declared): Declared {
  const { name, type, words, initializer } = declared;
  if (words.includes('block')) fail(name, 'OpenCL C has no __block variables');
  if (words.includes('kernel')) fail(name, `'${name.text}' is not a function, so it cannot be a kernel`);
  if (type.kind === 'block') return declared;
  checkStorable(name, type, 'a variable');
  const isLasting = !cx.body || words.includes('static') || words.includes('extern');
  const handle = handleName(innermost(type));
  const space =
    innermost(type).space ?? (!isLasting ? 'private' : handle === 'sampler_t' ? 'constant' : 'global');
  const wrong = (rule: string): never => fail(name, `'${name.text}' is in ${space} memory, ${rule}`);
  if (space === 'generic') wrong('which only a pointer may point to');
  if (isLasting && (space === 'local' || space === 'private'))
    wrong('but a program-scope or static variable must be global or constant');
  if (space === 'global' && !isLasting) wrong('so it must be static or at program scope');
  if (space === 'global' && isOpenCl1(cx.unit.options))
    wrong(`but in OpenCL C 1.2 it must be constant${NEEDS_OPENCL_2}`);
  if (space === 'local' && initializer) wrong('so it cannot have an initialiser');
  if (space === 'constant' && !initializer && !words.includes('extern')) wrong('so it needs an initialiser');
  if (!isLasting && space !== 'private' && !(cx.body?.isKernel && cx.scope === cx.body.scope))
    wrong('so it must be declared in the outermost scope of a kernel');
  if (handle === 'event_t' && space !== 'private') wrong('but an event_t must be private');
  if (isLasting && ['clk_event_t', 'reserve_id_t'].includes(handle))
    wrong(`but a ${handle} cannot outlast its kernel`);
  return changed(declared, { type: qualified(type, { space }) });
}
