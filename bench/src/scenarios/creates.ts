import { search, type Call } from '../clients/wapi-client.js';
import { checkCount } from '../measure/same-data.js';
import { newHost } from '../processes/grid-data.js';
import { nearHandWritten, runRace } from './race.js';
import type { Scenario } from './scenario.js';

const INPUTS = Array.from({ length: 100 }, (_, number) => newHost(number));
const VARIABLES = Object.fromEntries(INPUTS.map((input, number) => [`h${number}`, input]));

function mutation(inputType: string, directive: string, field: (input: string) => string): string {
  const names = Object.keys(VARIABLES);
  const variables = names.map((name) => `$${name}: ${inputType}!`);
  const fields = names.map((name) => `${name}: ${field(`$${name}`)}`);
  return `mutation (${variables.join()}) ${directive} { ${fields.join('\n')} }`;
}

const MUTATION = mutation(
  'CreateHostInput',
  '@atomic',
  (input) => `createHost(input: ${input}) { host { ref name } }`,
);
const MESH_MUTATION = mutation(
  'Host_Input',
  '',
  (input) => `createHost(input: ${input}, _return_fields: "name") { _ref name }`,
);

function create(data: Call['data']): Call {
  return { method: 'POST', object: 'record:host', data, args: { _return_fields: 'name' } };
}

export const creates: Scenario = {
  name: 'creates',
  title: '100 creates',
  run: (setup) =>
    runRace(setup, {
      grid: {},
      showsIdle: true,
      rows: INPUTS.length,
      overRest: (_wapi, sendAll) => sendAll(INPUTS.map(create)),
      overMesh: async (client) =>
        Object.values(await client.data<object>(MESH_MUTATION, VARIABLES)),
      async overGateway(client) {
        const data = await client.data<Record<string, { host: unknown }>>(MUTATION, VARIABLES);
        return Object.values(data).map((payload) => payload.host);
      },
      async undo(wapi) {
        const made = await wapi.plain<{ _ref: string }[]>(search('record:host', 'name'));
        checkCount(made, INPUTS.length);
        await wapi.inOneRequest(made.map(({ _ref }) => ({ method: 'DELETE', object: _ref })));
      },
      checks: (relative) => [nearHandWritten(relative)],
    }),
};
