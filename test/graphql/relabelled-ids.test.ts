import { expect, it } from 'vitest';
import { replayingGateway } from '../support/replay.js';
import { field, objectType } from '../support/seeds.js';

const snapshot = {
  formatVersion: 1,
  wapiVersion: '2.13.7',
  objects: { thing: objectType('thing', [field('name', 'string')]) },
};

// The simulator finds a key only under its own type, but a grid may go by the key alone.
it.each(['thing(id: "thing/YQ") { name }', 'node(id: "thing/YQ") { ... on Thing { name } }'])(
  'gives null for %s when the grid answers with an object of another type',
  async (selection) => {
    const { replay } = await replayingGateway(snapshot);
    const answerTo = (_ref: string) => replay({ _ref, name: 'a' }, `{ found: ${selection} }`);
    expect(await answerTo('thing/YQ:a')).toEqual({ data: { found: { name: 'a' } } });
    expect(await answerTo('adminuser/YQ:a')).toEqual({ data: { found: null } });
  },
);
