import { expect, it } from 'vitest';
import { replayingGateway } from '../support/replay.js';
import { field, objectType } from '../support/seeds.js';

const snapshot = {
  formatVersion: 1,
  wapiVersion: '2.13.7',
  objects: { thing: objectType('thing', [field('name', 'string')]) },
};
const CREATE = 'mutation { createThing(input: { name: "a" }) { id thing { name } } }';
const THING = { _ref: 'thing/YQ:a', name: 'a' };

it.each([{ result: THING }, { result: [THING] }, THING])('takes the answer %j', async (answer) => {
  const { replay } = await replayingGateway(snapshot);
  expect(await replay(answer, CREATE, 201)).toEqual({
    data: { createThing: { id: 'thing/YQ', thing: { name: 'a' } } },
  });
});

it.each([
  [201, undefined],
  [201, { result: {} }],
  [400, { Error: 'AdmConError: boom', code: 'Server', text: '.com.example has no member .x' }],
])('does not call a write done or refused after HTTP %i with %j', async (status, answer) => {
  const { replay } = await replayingGateway(snapshot);
  const { errors } = await replay(answer, CREATE, status);
  expect(errors).toMatchObject([{ extensions: { code: 'OUTCOME_UNKNOWN' } }]);
});
