import type { HeavyRequest } from './heavy-requests.js';

function times<Made>(count: number, make: (number: number) => Made): Made[] {
  return Array.from({ length: count }, (_, number) => make(number));
}

function request(name: string, query: string, variables = {}): HeavyRequest {
  return { name, query, variables, isPastBound: false };
}

/** Requests that multiply through several arguments at once, or through their answers. */
export function knownCases(network: string): HeavyRequest[] {
  const names = times(1000, (number) => `n${number}.example.com`);
  const aliases = (field: string, prefix = 'a'): string =>
    times(990, (number) => `${prefix}${number}: ${field}`).join(' ');
  return [
    request(
      'two long patterns on one field',
      'query ($t: String) { hosts(where: { name: { startsWith: $t, endsWith: $t } }) { nodes { name } } }',
      { t: 'a'.repeat(30_000) },
    ),
    request(
      'a long "in" on a relation under a list',
      'query ($names: [String!]) { networks(first: 1000) { nodes { hosts(where: { name: { in: $names } }) { nodes { name } } } } }',
      { names },
    ),
    request(
      'the same as a literal, two lists deep',
      `{ hosts(first: 1000) { nodes { parentZone { hosts(where: { name: { in: ${JSON.stringify(names)} } }) { nodes { name } } } } } }`,
    ),
    request(
      'two long "in" lists, multiplied',
      'query ($names: [String!]) { hosts(where: { name: { in: $names }, comment: { in: $names } }) { nodes { name } } }',
      { names },
    ),
    request(
      'as many empty filters as a request may hold',
      'query ($where: NetworkWhere) { networks(where: $where) { nodes { id } } }',
      { where: { and: times(12, () => ({ and: times(10_000, () => ({})) })) } },
    ),
    request(
      'as many empty filters as a document may hold, under a list',
      `{ networkViews { nodes { networks(where: { and: [{ and: [${'{}'.repeat(7000)}] }, { and: [${'{}'.repeat(7000)}] }] }) { nodes { id } } } } }`,
    ),
    request(
      'a transaction that reserves a million addresses',
      `mutation @atomic { ${aliases(`nextAvailableIp(from: { network: "${network}" }, count: 1000, reserve: true) { ips }`)} }`,
    ),
    request('every alias on every row', `{ hosts(first: 1000) { nodes { ${aliases('name')} } } }`),
    request(
      'every alias on every row, with long names',
      `{ hosts(first: 1000) { nodes { ${aliases('name', 'a'.repeat(250))} } } }`,
    ),
    request(
      'every alias on every row, two lists deep',
      `{ hosts(first: 1000) { nodes { parentZone { hosts(first: 90) { nodes { ${aliases('name')} } } } } } }`,
    ),
    request(
      'a full page in every alias',
      `{ ${aliases('hosts(first: 1000) { nodes { name } }')} }`,
    ),
    request(
      'lists in lists in lists',
      `{ hosts(first: 1000) { nodes { ${'parentZone { hosts(first: 1000) { nodes { '.repeat(5)} name ${'} } }'.repeat(5)} } } }`,
    ),
    request(
      'an error in every alias of every row',
      `{ hosts(first: 1000) { nodes { parentZone { ${aliases('hosts(first: -1) { nodes { name } }')} } } } }`,
    ),
    request(
      'many errors in a long document',
      `${'\n'.repeat(400_000)}{ hosts(first: 1000) { nodes { parentZone { hosts(first: -1) { nodes { name } } } } } }`,
    ),
  ];
}
