import type { Report } from '../core/explore/report.js';

export const ExitStatus = { ok: 0, failed: 1, badInput: 2, cutShort: 3 } as const;
export type ExitStatus = (typeof ExitStatus)[keyof typeof ExitStatus];

const BY_PRECEDENCE = [ExitStatus.badInput, ExitStatus.failed, ExitStatus.cutShort];

export function statusOf({ findings, condition, incomplete }: Report): ExitStatus {
  const claimFails = condition?.holds === false && condition.quantifier !== 'exists';
  if (claimFails || findings.some(({ severity }) => severity === 'error')) return ExitStatus.failed;
  const isCutShort = incomplete.some(({ reason }) => reason !== 'random' && reason !== 'undefined-behaviour');
  return isCutShort ? ExitStatus.cutShort : ExitStatus.ok;
}

export function overallStatus(statuses: readonly ExitStatus[]): ExitStatus {
  return BY_PRECEDENCE.find((status) => statuses.includes(status)) ?? ExitStatus.ok;
}
