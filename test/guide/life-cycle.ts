import { expect } from 'vitest';
import { onTheWire } from './each-grid.js';

/** Creates, lists, changes and deletes an object through GraphQL, and checks each step by REST. */
export async function expectLifeCycle({ data, read, list }, { type, input, change }) {
  const plural = `${type[0].toLowerCase()}${type.slice(1)}s`;
  const listedIds = async () => (await list(plural, 'id')).map(({ id }) => id);
  const expectStored = async (id: string, fields: object) => {
    const wire = onTheWire(fields);
    expect(await read(id, Object.keys(wire).join())).toMatchObject(wire);
  };

  const { created } = await data(
    `mutation ($input: Create${type}Input!) { created: create${type}(input: $input) { id } }`,
    { input },
  );
  await expectStored(created.id, input);
  expect(await listedIds()).toContain(created.id);

  const { updated } = await data(
    `mutation ($id: ID, $change: Update${type}Input!) {
      updated: update${type}(id: $id, input: $change) { id }
    }`,
    { id: created.id, change },
  );
  await expectStored(updated.id, { ...input, ...change });

  const { deleted } = await data(`mutation ($id: ID) { deleted: delete${type}(id: $id) { id } }`, {
    id: updated.id,
  });
  expect(deleted.id).toBe(updated.id);
  await expect(read(updated.id)).rejects.toThrow('Client.Ibap.Data.NotFound');
  expect(await listedIds()).not.toContain(updated.id);
}
