/** An input or option that is wrong, or that fenceline does not support. The command gives exit status 2 for these. */
export class FencelineError extends Error {
  override readonly name = 'FencelineError';

  constructor(
    message: string,
    /** `unsupported` is a gap or limit of fenceline, and no fault of the input. */
    readonly kind: 'invalid' | 'unsupported' = 'invalid',
    readonly site?: { readonly file: string; readonly line: number; readonly column: number },
  ) {
    super(message);
  }
}
