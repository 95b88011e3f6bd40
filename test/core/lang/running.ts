import { startProgramCheck } from '../../../core/check-program.js';

/** What a program with one execution prints, followed by anything that the check has against it. */
export function outputOf(text: string): string {
  const check = startProgramCheck({ name: 'test.c', text }, { timeout: 60 });
  while (!check.advance(1000));
  const { outcomes, findings, incomplete } = check.result();
  const complaints =
    findings.length > 0 ? findings.map(({ kind }) => kind) : incomplete.map(({ reason }) => reason);
  return outcomes.map(({ stdout }) => stdout).join('|') + complaints.map((word) => `<${word}>`).join('');
}
