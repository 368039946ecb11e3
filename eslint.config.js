import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// Imports point down this list. The simulator stands apart, so that one mistake cannot be made on
// both sides of the wire and cancel itself out.
const LAYERS = ['cli', 'server', 'graphql', 'planning', 'model', 'wapi'];
const GRAPHQL_PACKAGES = ['graphql', 'graphql/*', 'graphql-*', '@pothos/*', '!./**', '!../**'];

function forbidImports(folder, folders, extraPatterns = []) {
  const patterns = folders.map((name) => ({
    regex: `^(\\.\\./)+${name}/`,
    message: `src/${folder} may not import from src/${name}.`,
  }));
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [...patterns, ...extraPatterns] }] },
  };
}

const noGraphql = [{ group: GRAPHQL_PACKAGES, message: 'This layer knows no GraphQL.' }];
const layerRules = LAYERS.slice(1).map((layer, index) =>
  forbidImports(
    layer,
    [...LAYERS.slice(0, index + 1), 'simulator'],
    layer === 'model' || layer === 'wapi' ? noGraphql : [],
  ),
);

export default defineConfig(
  { ignores: ['dist', '**/node_modules', '**/generated', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.js', '**/*.mjs'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
  },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/consistent-type-assertions': ['error', { assertionStyle: 'never' }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'max-lines': ['error', { max: 320 }],
    },
  },
  layerRules,
  forbidImports('simulator', LAYERS),
);
