import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { testsToSkip } from './scripts/evidence.mjs';

export default defineConfig({
  // Vite would pick graphql's ES build while Node gives our dependencies its CommonJS one, and
  // graphql refuses types made by a second copy of itself.
  resolve: {
    alias: [{ find: /^graphql$/, replacement: createRequire(import.meta.url).resolve('graphql') }],
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      // `npm test`: needs nothing but Node.
      {
        extends: true,
        test: {
          name: 'default',
          include: ['test/**/*.test.ts'],
          exclude: ['test/ci/**'],
          // Loading and warming the gateway anew for each file would double the time, so files share
          // a worker's modules, and a test undoes whatever global it changes.
          isolate: false,
          maxWorkers: Math.min(availableParallelism(), 8),
        },
      },
      // Run by .ci/run, which provides the shared evidence, Redis and a browser.
      {
        extends: true,
        test: {
          name: 'ci',
          include: ['test/ci/**/*.test.ts'],
          exclude: testsToSkip(),
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
