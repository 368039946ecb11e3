import { expect, it } from 'vitest';
import { ADMIN, basic, graphql, setUpFiles } from '../files/served-gateway.js';
import { times } from '../wapi/scripted-grid.js';

const QUERY = '{ networkView(name: "default") { name } }';
const ANSWER = { data: { networkView: { name: 'default' } } };

async function setUp(users = []) {
  const gateway = { auth: { mode: 'grid' } };
  const { simulator, url } = await setUpFiles({ simulator: { empty: true, users }, gateway });
  const ask = (credentials) => graphql(url, QUERY, {}, basic(credentials));
  const count = (status: number) => simulator.calls.filter((call) => call.status === status).length;
  return { simulator, ask, count };
}

it('keeps a logged-in caller working and renewing through a flood of wrong passwords', async () => {
  const { simulator, ask, count } = await setUp();
  await ask(ADMIN);
  const flood = times(200, (index) =>
    ask({ username: `user${index % 7}`, password: `guess${index}` }),
  );
  await Promise.race(flood);

  expect(await ask(ADMIN)).toEqual(ANSWER);
  simulator.expireSessions();
  expect(await Promise.all(times(20, () => ask(ADMIN)))).toEqual(times(20, () => ANSWER));

  const codes = (await Promise.all(flood)).map(({ errors }) => errors[0].extensions.code);
  expect(new Set(codes)).toEqual(new Set(['UNAUTHENTICATED', 'LIMIT_EXCEEDED']));
  expect(await ask(ADMIN)).toEqual(ANSWER);
  expect(count(403)).toBe(0);
});

it('lets many users log in at once', async () => {
  const users = times(30, (index) => ({ name: `user${index}`, password: 'secret' }));
  const { ask, simulator } = await setUp(users);
  const answers = users.map(({ name, password }) => ask({ username: name, password }));
  expect(await Promise.all(answers)).toEqual(users.map(() => ANSWER));
  expect(simulator.openSessions).toBe(30);
});
