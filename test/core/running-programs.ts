import { startProgramCheck } from '../../core/check-program.js';
import { finished } from '../searching.js';

const HEADERS = 'assert errno pthread semaphore stdatomic stdio stdlib string threads time unistd';
const PRELUDE = HEADERS.split(' ')
  .map((name) => `#include <${name}.h>\n`)
  .join('');

export function reportOn(text, options = {}, name = 'test.c') {
  return finished(startProgramCheck({ name, text }, { timeout: 60, ...options }));
}

/** Checks code that may use the usual headers. Its first line is line 1. */
export function check(code, options = {}) {
  const files = { readText: (path) => (path === 'code.c' ? code : undefined), readBytes: () => undefined };
  const report = reportOn(`${PRELUDE}#include "code.c"\n`, { files, ...options });
  return {
    report,
    outputs: report.outcomes.map(({ stdout, exit }) => (exit === 0 ? stdout : `${stdout}<${exit}>`)).sort(),
    findings: [...new Set(report.findings.map(({ kind, rule }) => `${kind} ${rule}`))].sort(),
    message: report.findings[0]?.message,
  };
}

export function checkMain(body, options = {}) {
  return check(`int main(void) { ${body} }`, options);
}

/** Main runs `before`, starts a thread for each body, joins them all, and runs `after`. */
export function checkThreads({ globals = '', before = '', after = '' }, bodies, options = {}) {
  const each = (write) => bodies.map(write).join('\n');
  return check(
    `${globals}
    ${each((body, i) => `void *run${i}(void *arg) { ${body} return NULL; }`)}
    int main(void) {
      ${before}
      ${each((_, i) => `pthread_t t${i}; pthread_create(&t${i}, NULL, run${i}, NULL);`)}
      ${each((_, i) => `pthread_join(t${i}, NULL);`)}
      ${after}
    }`,
    options,
  );
}

/** What a complete search of a correct program gives. */
export function clean(...outputs) {
  return { outputs, findings: [], report: { complete: true } };
}
