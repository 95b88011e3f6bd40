/** Each register and byte has a taint: a set of bits that says where its value came from. */

export const INDETERMINATE = 1;
/** It was computed from a read that is an event. */
export const FROM_READ = 2;
/** The bits from here up name those reads, as a dependency mask of the model does. */
export const DEPENDENCY_SHIFT = 2;
