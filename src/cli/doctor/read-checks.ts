import { isRefusal, readPage, type Read, type Search } from '../../wapi/batching/read.js';
import { ROOT_SCHEMA_CALL } from '../../wapi/connection.js';
import { isJsonObject, type JsonObject } from '../../wapi/json.js';
import { parseRefIn, refIn } from '../../wapi/ref.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import { REPORT_IT, Untestable, type Check } from './check.js';
import { addressesOf, readAlone, readInBatch, sample, sampleHostAddress } from './samples.js';

const FALLS_BACK = 'Such reads will go one by one, which is slower but gives the same answers.';

function haveSameRefs(left: readonly JsonObject[], right: readonly JsonObject[]): boolean {
  return left.map(refIn).join('\n') === right.map(refIn).join('\n');
}

/** Whether a search gives the same rows in `/request` as on its own. */
async function worksInBatch(
  connection: SessionConnection,
  wapiType: string,
  search: Search,
): Promise<boolean> {
  const read: Read = { wapiType, fields: [], maxRows: 5 };
  try {
    await readInBatch(connection, [read]);
  } catch (error) {
    throw isRefusal(error) ? new Untestable(`/request is refused for ${wapiType}.`) : error;
  }
  const alone = await readAlone(connection, { ...read, search });
  const [batched = []] = await readInBatch(connection, [{ ...read, search }]);
  return haveSameRefs(alone, batched);
}

export const READ_CHECKS: readonly Check<SessionConnection>[] = [
  {
    assumption: 'A login is kept in a session cookie',
    severity: 'warn',
    advice:
      'Every call will log in, one at a time for each user. Let any proxy pass the ibapauth cookie, and reach the grid from one address.',
    async test(connection) {
      const { logins } = connection;
      await connection.send(ROOT_SCHEMA_CALL);
      return connection.logins === logins;
    },
  },
  {
    assumption: 'The grid answers schema version 2',
    severity: 'warn',
    advice: 'Structs will be JSON and functions absent. Upgrade to a NIOS with WAPI 2.6 or later.',
    async test(connection) {
      const query = [...(ROOT_SCHEMA_CALL.query ?? []), ['_schema_version', '2'] as const];
      const answer = await connection.send({ ...ROOT_SCHEMA_CALL, path: 'network', query });
      return isJsonObject(answer) && answer.schema_version === '2';
    },
  },
  {
    assumption: 'Reads can be batched in /request',
    severity: 'warn',
    advice:
      'Reads will go one by one, and @atomic will be refused. Use WAPI 2.1 or later, on the Grid Master, with an account that may POST /request.',
    async test(connection) {
      const { read, rows } = await sample(connection, 1);
      const answers = await readInBatch(connection, [read, { ...read, maxRows: 1 }]);
      const [all = [], first = []] = answers;
      return answers.length === 2 && all.length === rows.length && first.length === 1;
    },
  },
  {
    assumption: 'Search modifiers work in /request',
    severity: 'warn',
    advice: FALLS_BACK,
    async test(connection) {
      const { read } = await sample(connection, 1, ['networkview', 'view']);
      return (
        (await worksInBatch(connection, read.wapiType, [['name~', '.']])) &&
        worksInBatch(connection, read.wapiType, [['name~', '^no such name$']])
      );
    },
  },
  {
    assumption: 'Attribute searches work in /request',
    severity: 'warn',
    advice: FALLS_BACK,
    async test(connection) {
      const { rows } = await sample(connection, 1, ['extensibleattributedef']);
      const name = rows.find((row) => row.type === 'STRING')?.name;
      if (typeof name !== 'string') throw new Untestable('No text attribute was found.');
      return worksInBatch(connection, 'networkview', [[`*${name}`, 'no such value']]);
    },
  },
  {
    assumption: 'Paged and unpaged reads come in the same order',
    severity: 'fail',
    advice: `Paging through a list may skip or repeat objects. ${REPORT_IT}`,
    async test(connection) {
      const { read, rows } = await sample(connection, 3);
      const paged: JsonObject[] = [];
      let pageId: string | undefined;
      do {
        const page = await readPage(connection, { ...read, maxRows: 2 }, pageId);
        paged.push(...page.rows);
        pageId = page.rows.length > 0 ? page.nextPageId : undefined;
      } while (pageId !== undefined && paged.length < rows.length);
      return haveSameRefs(rows, paged.slice(0, rows.length));
    },
  },
  {
    assumption: 'A ref works without its display name',
    severity: 'fail',
    advice: `No id will be found. ${REPORT_IT}`,
    async test(connection) {
      const { read, rows } = await sample(connection, 1);
      const id = parseRefIn(rows[0])?.id;
      if (id === undefined) return false;
      const found = await readAlone(connection, { wapiType: read.wapiType, id, fields: [] });
      return haveSameRefs(found, rows.slice(0, 1));
    },
  },
  {
    assumption: "A host's addresses take dotted return fields",
    severity: 'fail',
    advice: `Most fields of Host.ipv4addrs will fail. ${REPORT_IT}`,
    async test(connection) {
      await sampleHostAddress(connection);
      const { read } = await sample(connection, 1, ['record:host']);
      const fields = ['ipv4addrs.ipv4addr', 'ipv4addrs.use_nextserver'];
      const addresses = (await readAlone(connection, { ...read, fields })).flatMap(addressesOf);
      return addresses.some((address) => address.use_nextserver !== undefined);
    },
  },
  {
    assumption: 'A host can be found by its address with a plain "="',
    severity: 'fail',
    advice: `"eq" on a host's ipv4addr, mac and alias will fail. ${REPORT_IT}`,
    async test(connection) {
      const address = await sampleHostAddress(connection);
      const search: Search = [['ipv4addr', address]];
      const read = { wapiType: 'record:host', search, fields: [], maxRows: 1 };
      const addresses = (await readAlone(connection, read)).flatMap(addressesOf);
      return addresses.some((each) => each.ipv4addr === address);
    },
  },
];
