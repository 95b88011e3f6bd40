export interface Section {
  /** The Khronos unified API and OpenCL C specifications, ISO C11, or Lahav et al. (PLDI 2017). */
  readonly document: 'OpenCL API' | 'OpenCL C' | 'C11' | 'RC11';
  /** A heading, or for C11 a clause number. */
  readonly title: string;
}

/** In a rule's text "before" means happens-before, and "unordered" means that neither is before the other. */
export interface Rule {
  /** What a finding's `rule` holds. */
  readonly id: string;
  readonly text: string;
  /** Empty for a rule that is about the checker itself. */
  readonly sections: readonly Section[];
  /** The kinds of finding that a breach gives, besides the `api-error` of any error code. */
  readonly findings?: readonly string[];
  /** What a call that breaks it returns. */
  readonly errors?: readonly string[];
  /** The specification leaves part of it open, and this is how we read it. */
  readonly isOurReading?: boolean;
}

export const api = (title: string): Section => ({ document: 'OpenCL API', title });
export const openclC = (title: string): Section => ({ document: 'OpenCL C', title });
export const c11 = (title: string): Section => ({ document: 'C11', title });
