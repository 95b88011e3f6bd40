import type { Plugin } from 'esbuild';

/**
 * Keeps the OpenCL runtime out of the start-up of a litmus test that gives no command. Loading a test is
 * synchronous, so it cannot use `import()`, and only a bundle has `require`.
 */
export const lazyHostCommands: Plugin = {
  name: 'lazy-host-commands',
  setup: (build) =>
    build.onLoad({ filter: /run[\\/]lazy-host-commands\.ts$/ }, () => ({
      contents: `export const loadHostCommands = () => require('./host-commands.js').HostCommands;`,
    })),
};
