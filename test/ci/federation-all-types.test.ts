import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { ROOT } from '../cli/run-cli.js';
import { gatewayForTest } from '../support/gateway.js';
import { compose } from './federation-supergraph.js';

vi.setConfig({ testTimeout: 240_000 });

test('the subgraph of all 273 types composes', async () => {
  const snapshot = JSON.parse(
    readFileSync(join(ROOT, '../shared/wapi/catalog-2.13.7.json'), 'utf8'),
  );
  const { gateway } = await gatewayForTest({ gateway: { federation: true, snapshot } });
  const { errors, supergraphSdl } = await compose(gateway, []);
  expect(errors).toBeUndefined();
  expect(supergraphSdl).toMatch(/type BfdTemplate [^{]*@join__type\(graph: GRID, key: "id"\)/);
});
