import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Whether there is a gcc for x86-64, whose sizes and layouts are the ones that we follow. */
export const hasGcc =
  spawnSync('gcc', ['-dumpmachine'], { encoding: 'utf8' }).stdout?.startsWith('x86_64') ?? false;

export function outputWithGcc(text: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'fenceline-gcc-'));
  try {
    const program = join(folder, 'program');
    execFileSync('gcc', ['-std=gnu11', '-w', '-fwrapv', '-xc', '-', '-o', program, '-latomic'], {
      input: text,
      stdio: 'pipe',
    });
    return execFileSync(program, { encoding: 'utf8' });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
