export const MODEL_NAMES = ['opencl2', 'opencl3.1', 'rc11', 'sc'] as const;
export type ModelName = (typeof MODEL_NAMES)[number];

/** From the strictest level to the weakest. */
export const CAUSALITY_LEVELS = ['strict', 'load-buffering', 'thin-air'] as const;
export type Causality = (typeof CAUSALITY_LEVELS)[number];

export type Order = 'plain' | 'relaxed' | 'acquire' | 'release' | 'acq_rel' | 'seq_cst';

/** From the narrowest scope to the widest. */
export const SCOPES = ['work_item', 'work_group', 'device', 'all_svm_devices'] as const;
export type Scope = (typeof SCOPES)[number];

export type Region = 'global' | 'local';

/** Where a thread runs. Work-group numbers are unique across devices and launches. */
export interface Placement {
  readonly device: number | 'host';
  /** Absent for a thread that is no work-item. */
  readonly group?: number;
}

/** A number, or a bigint when it is not a safe integer. */
export type Value = number | bigint;

export interface Site {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}
