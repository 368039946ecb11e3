import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test, vi } from 'vitest';
import { cli, ROOT, settingsFor } from '../cli/run-cli.js';
import { newGrid } from '../server/serve.js';
import { projectWith, runTool, setUpOf } from './clients-set-up.js';

vi.setConfig({ testTimeout: 240_000 });

const ENTRY = join(ROOT, 'src/clients/index.ts');

test('the module for clients imports nothing', () => {
  const { metafile } = buildSync({
    entryPoints: [ENTRY],
    bundle: true,
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs)).toHaveLength(1);
});

test("the manual's set-ups fit the types of Apollo Client and urql", async () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
    target: 'es2023',
    module: 'preserve',
    paths: { 'wapi-graphql/clients': [ENTRY] },
  };
  const ownOptions = `import type { CacheExchangeOpts } from '@urql/exchange-graphcache';
  cacheExchange(urqlCacheConfig<CacheExchangeOpts>({
    keys: { Ticket: () => null },
    updates: { Mutation: { createHost: (_result, _args, cache) => cache.invalidate('Host') } },
  }));`;
  const cwd = projectWith({
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'src/apollo.ts': setUpOf('Apollo Client'),
    'src/urql.ts': setUpOf('urql') + ownOptions,
  });
  await runTool('tsc', [], cwd);
});

test('for a client that throws on errors, codegen drops the null checks that errors alone need', async () => {
  const [option] = /nullability: \{.*?\}/.exec(readFileSync(join(ROOT, 'docs/clients.md'), 'utf8'));
  const env = { ...settingsFor(await newGrid()), WAPI_OBJECTS: 'record:host' };
  const cwd = projectWith({
    'schema.graphql': (await cli(['schema'], { env }).ended).stdout,
    'codegen.ts': setUpOf('Types for your own grid').replace(' config: {', ` config: { ${option},`),
    'src/hosts.graphql': `query Hosts { hosts { nodes { name comment } } }
      mutation Drop { deleteHost(id: "") { deletedId } }`,
  });
  await runTool('graphql-codegen', [], cwd);
  const types = readFileSync(join(cwd, 'src/generated/graphql.ts'), 'utf8');
  expect(types).toContain(
    'HostsQuery = { hosts: { nodes: Array<{ name: string, comment: string | null }> } };',
  );
  expect(types).toContain('DropMutation = { deleteHost: { deletedId: string | null } };');
});
