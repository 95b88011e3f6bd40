import { setImmediate } from 'node:timers/promises';
import { afterEach } from 'vitest';

// Vitest gives up on a worker that has not read its messages for a minute, which a file of blocking tests may take.
afterEach(() => setImmediate());
