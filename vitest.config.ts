import { createRequire } from 'node:module';
import { defineConfig } from 'vitest/config';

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
        test: { name: 'default', include: ['test/**/*.test.ts'], exclude: ['test/ci/**'] },
      },
      // Run by .ci/run, which provides the shared evidence, Redis and a browser.
      { extends: true, test: { name: 'ci', include: ['test/ci/**/*.test.ts'] } },
    ],
  },
});
