// Gives a host an address and prints it. Run again, it prints the same address, so a deployment may
// repeat it after any failure, OUTCOME_UNKNOWN included.
import {
  RegisterHostDocument,
  type RegisterHostMutation,
  type RegisterHostMutationVariables,
} from './generated/graphql.js';

interface Answer {
  data?: RegisterHostMutation;
  errors?: { message: string; extensions: { code: string } }[];
}

const { GATEWAY_URL = 'http://127.0.0.1:4000/graphql', GATEWAY_TOKEN } = process.env;

async function send(body: object): Promise<Answer> {
  const response = await fetch(GATEWAY_URL, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      ...(GATEWAY_TOKEN && { authorization: `Bearer ${GATEWAY_TOKEN}` }),
    },
    body: JSON.stringify(body),
  }).catch(() => fail(`The gateway at ${GATEWAY_URL} did not answer.`));
  return response.json();
}

async function registerHost(variables: RegisterHostMutationVariables): Promise<Answer> {
  const answer = await send({ documentId: RegisterHostDocument.__meta__?.hash, variables });
  // A gateway without this service's manifest has run nothing, and asks for the text.
  const needsText = answer.errors?.[0]?.message === 'PersistedQueryNotFound';
  return needsText ? send({ query: RegisterHostDocument, variables }) : answer;
}

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

const [name, network] = process.argv.slice(2);
if (!name || !network) fail('Give a host name and a network: build-7.example.com 10.0.1.0/24');
const { data, errors: [error] = [] } = await registerHost({ name, network });
if (error) fail(`${error.extensions.code}: ${error.message}`);
const address = data?.upsertHost?.host?.ipv4addrs?.[0]?.ipv4addr;
console.log(address ?? fail('The grid has queued the request for approval.'));
