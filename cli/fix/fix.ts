import type { FixFlags } from '../explain/commands.js';
export async function runFix(_p: string, _f: FixFlags): Promise<2> {
  return 2;
}
