import picocolors from 'picocolors';

export const TERMINAL_COLOURS = picocolors.createColors(true);
