import { getOperationAST, parse } from 'graphql';
import { expect, it } from 'vitest';
import { examplesFor } from '../../src/server/explorer/examples.js';
import { isVacuous } from '../docs/graphql-examples.js';
import { gatewayForTest } from '../support/gateway.js';
import { clientOf, follow, mount } from './streams.js';

it('each tab of the explorer shows something on the demo grid', async () => {
  const { gateway } = await gatewayForTest();
  const client = clientOf('events', (await mount(gateway)).url);
  const shown = [];
  for (const example of examplesFor(gateway.schema)) {
    const { data, errors } = await follow(client, example).result(1);
    expect(errors, example).toBeUndefined();
    expect(Object.values(data).some(isVacuous), example).toBe(false);
    shown.push(getOperationAST(parse(example)).name.value);
  }
  expect(shown.join(' ')).toBe(
    'FindHost NetworkLeases WhoHasAddress LookUp BusyNetworks UnownedHosts WatchLeases AllocateHost',
  );
});
