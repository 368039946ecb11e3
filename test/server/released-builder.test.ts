import { expect, test } from 'vitest';
import { gatewayForTest } from '../support/gateway.js';

const objects = 'record:host*,view';

function extensionNames(schema) {
  const types = Object.values(schema.getTypeMap());
  const fields = types.flatMap((type) =>
    Object.values(type.getFields?.() ?? type.getValues?.() ?? {}),
  );
  const parts = [...types, ...fields, ...fields.flatMap(({ args = [] }) => args)];
  return new Set(parts.flatMap(({ extensions }) => Object.keys(extensions)));
}

test("the schema keeps the gateway's own extensions, and none that would keep Pothos's builder alive", async () => {
  const { gateway } = await gatewayForTest({ gateway: { objects } });
  expect([...extensionNames(gateway.schema)].sort()).toEqual(['ownMutation', 'semanticNonNull']);
});

test("a user's union can still name its member by a Pothos ref", async () => {
  const extendSchema = (builder) => {
    const note = builder
      .objectRef('Note')
      .implement({ fields: (t) => ({ text: t.exposeString('text') }) });
    const type = builder.unionType('Remark', { types: [note], resolveType: () => note });
    builder.queryField('remark', (t) => t.field({ type, resolve: () => ({ text: 'a' }) }));
  };
  const grid = await gatewayForTest({ gateway: { objects, extendSchema } });
  expect(await grid.data('{ remark { ... on Note { text } } }')).toEqual({ remark: { text: 'a' } });
  expect(extensionNames(grid.gateway.schema)).toContain('pothosConfig');
});

test('a plugin can mark one field through its extensions', async () => {
  const { gateway } = await gatewayForTest({ gateway: { objects } });
  const { name, comment } = gateway.schema.getType('HostWhere').getFields();
  name.extensions.marked = true;
  expect([name.extensions, comment.extensions]).toEqual([{ marked: true }, {}]);
});
