import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import importX, { createNodeResolver } from 'eslint-plugin-import-x';
import tseslint from 'typescript-eslint';

const LAYERS = ['cli', 'server', 'graphql', 'planning', 'model', 'wapi'];

// In each folder, imports point down its list.
const IMPORT_ORDER = {
  src: LAYERS,
  'src/cli': ['program.ts', 'commands', 'settings', 'doctor'],
  'src/server': [
    'create-gateway.ts',
    'create-yoga-server.ts',
    'subscriptions',
    'explorer',
    'idempotency',
    'in-process.ts',
    'plugins',
    'gateway-parts.ts',
    'results',
    'telemetry',
    'request-state.ts',
    'callers',
    'served-schema.ts',
    'execution',
    'caller.ts',
    'files',
    'redis',
    'errors',
    'options',
  ],
  'src/planning': ['live', 'writes', 'changes', 'lookups', 'reads', 'text'],
  'src/wapi': ['open-grid.ts', 'grid.ts', 'batching', 'sessions', 'protection', 'transport'],
};

function forbid(target, others, message) {
  return { target, from: others, message };
}

const upwards = Object.entries(IMPORT_ORDER).flatMap(([folder, names]) => {
  const paths = names.map((name) => `${folder}/${name}`);
  return paths
    .slice(1)
    .map((path, at) => forbid(path, paths.slice(0, at + 1), `Imports point down in ${folder}.`));
});

const layers = LAYERS.map((name) => `src/${name}`);
const apart = [
  // So that one mistake cannot be made on both sides of the wire, and cancel itself out.
  forbid('src/simulator', layers, 'The simulator shares no code with the gateway.'),
  forbid(layers.slice(1), ['src/simulator'], 'The gateway shares no code with the simulator.'),
  forbid('src/clients', [...layers, 'src/simulator'], 'A browser loads this: no server code.'),
];

const noGraphql = {
  group: ['graphql', 'graphql/*', 'graphql-*', '@pothos/*', '!./**', '!../**'],
  message: 'This layer knows no GraphQL.',
};

export default defineConfig(
  { ignores: ['**/dist', '**/node_modules', '**/generated', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.js', '**/*.mjs'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
  },
  {
    // Tests have no annotations, so an unused parameter is how a default tells its signature.
    files: ['test/**'],
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      'import-x/no-restricted-paths': [
        'error',
        { basePath: fileURLToPath(new URL('.', import.meta.url)), zones: [...upwards, ...apart] },
      ],
      '@typescript-eslint/consistent-type-assertions': ['error', { assertionStyle: 'never' }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'max-lines': ['error', { max: 320 }],
    },
  },
  {
    files: ['src/model/**', 'src/wapi/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [noGraphql] }] },
  },
);
