/** Why a name that is no misspelling may be unknown. */
import { type CompileOptions, isOpenCl1 } from './options.js';
import { type Token, refuse } from './preprocess/token.js';
import { predefinedTypes } from './types/predefined.js';

export const NEEDS_OPENCL_2 = '; it needs the build option -cl-std=CL2.0';
export const IS_NOT_C = 'is C++, and only C can be checked';

const HEADERS: readonly (readonly [RegExp, string])[] = [
  [/^(?:bool|true|false)$/, 'stdbool.h'],
  [/^(?:NULL|size_t|ptrdiff_t)$/, 'stddef.h'],
  [/^(?:FILE|EOF|std(?:in|out|err))$/, 'stdio.h'],
  [/^u?int(?:8|16|32|64|ptr)_t$/, 'stdint.h'],
  [
    /^(?:atomic_(?:u?(?:int|long)|bool|flag)|memory_order_(?:relaxed|acquire|release|acq_rel|seq_cst))$/,
    'stdatomic.h',
  ],
  [/^pthread_(?:mutex_|cond_)?t$/, 'pthread.h'],
  [/^cl_(?:u?int|mem|platform_id|device_id|context|command_queue|program|kernel|event)$/, 'CL/cl.h'],
];

/** The end of the message for an unknown name, if there is a reason. Refuses those that are our gap. */
export function explainMissingName(name: Token, options: CompileOptions): string | undefined {
  const { text } = name;
  if (options.dialect === 'litmus' && /^(?:atomic(?:64|_long)?_t|spinlock_t)$/.test(text))
    refuse(name, `the Linux kernel's '${text}'`);
  if (/^(?:_Float\d+x?|__float\d+|__fp16|_Decimal\d+|__label__|__(?:real|imag)(?:__)?)$/.test(text))
    refuse(name, `'${text}'`);
  if (/^(?:class|namespace|using|template|nullptr|constexpr|new|delete)$/.test(text))
    return `; it ${IS_NOT_C}`;
  const header = options.dialect === 'c' && HEADERS.find(([pattern]) => pattern.test(text))?.[1];
  if (header) return `; is #include <${header}> missing?`;
  if (!isOpenCl1(options)) return undefined;
  const isNewer =
    /^(?:pipe|(?:__)?generic)$/.test(text) || predefinedTypes({ ...options, openclVersion: 200 }).has(text);
  return isNewer ? NEEDS_OPENCL_2 : undefined;
}
