import { isRefusal, rowsIn } from '../../wapi/batching/read.js';
import { listOf, objectOf, type Json, type JsonObject } from '../../wapi/json.js';
import { REPORT_IT, Untestable, type Check } from './check.js';
import { addressesOf } from './samples.js';
import type { TrialNetwork, TrialViews } from './trial-views.js';

const SHOW_STATE = { method: 'STATE:DISPLAY' };

/** An inline allocation, in the form in which the gateway sends it. */
function allocation(wapiType: string, terms: JsonObject, parameters: JsonObject = {}): JsonObject {
  return {
    _object_function: 'next_available_ip',
    _object: wapiType,
    _object_parameters: terms,
    _parameters: parameters,
    _result_field: 'ips',
  };
}

function nextIn(views: TrialViews, { cidr }: TrialNetwork): JsonObject {
  return allocation('network', { network: cidr, network_view: views.networkView });
}

function hostWith(views: TrialViews, ...addresses: Json[]): JsonObject {
  return { name: views.newName(), ipv4addrs: addresses.map((ipv4addr) => ({ ipv4addr })) };
}

function addressesIn(hosts: readonly Json[]): (Json | undefined)[] {
  return hosts.flatMap((host) => addressesOf(objectOf(host))).map(({ ipv4addr }) => ipv4addr);
}

/** What one member answers, and what `assign_state` keeps of it. */
async function keep(
  views: TrialViews,
  member: JsonObject,
  path: string,
): Promise<{ answer: JsonObject; kept: Json | undefined }> {
  const [answer, state] = await views.request([
    { ...member, assign_state: { kept: path } },
    SHOW_STATE,
  ]);
  return { answer: rowsIn(answer)[0] ?? {}, kept: objectOf(state).kept };
}

/** What `@atomic`, bulk writes and allocation rest on. */
export const TRANSACTION_CHECKS: readonly Check<TrialViews>[] = [
  {
    assumption: 'A failed /request undoes all its members',
    severity: 'fail',
    advice: `@atomic and bulk writes can be left half done, though they report ROLLED_BACK. Do not use them. ${REPORT_IT}`,
    async test(views) {
      const name = views.newName();
      const record = views.creation('record:cname', { name, canonical: views.newName() });
      const error = await views.request([record, record]).then(
        () => new Untestable('The grid took the same record twice.'),
        (thrown: unknown) => thrown,
      );
      if (!isRefusal(error)) throw error;
      if ((await views.findInside('record:cname', { name })).length > 0) return false;
      // Nothing was undone unless the first member, on its own, would have been made.
      await views.add('record:cname', objectOf(record.data));
      return true;
    },
  },
  {
    assumption: 'assign_state counts the entries of a list from 0',
    severity: 'fail',
    advice: `@use(take: "ips[1]") takes the wrong entry. ${REPORT_IT}`,
    async test(views) {
      const { address } = await views.addNetwork();
      const aliases = [views.newName(), views.newName()];
      const object = await views.add('record:host', { ...hostWith(views, address(1)), aliases });
      const member = { method: 'GET', object, args: { _return_fields: 'aliases' } };
      const { answer, kept } = await keep(views, member, 'aliases[1]');
      return kept !== undefined && kept === listOf(answer.aliases)[1];
    },
  },
  {
    assumption: "assign_state reads a function's result",
    severity: 'fail',
    advice: `@use cannot take an address from nextAvailableIp. ${REPORT_IT}`,
    async test(views) {
      const { id } = await views.addNetwork();
      const args = { _function: 'next_available_ip' };
      const { answer, kept } = await keep(
        views,
        { method: 'POST', object: id, data: { num: 2 }, args },
        'ips[1]',
      );
      return listOf(answer.ips).some((address) => address === kept);
    },
  },
  {
    assumption: "assign_state reads a write's return fields",
    severity: 'fail',
    advice: `@use cannot take a value from an earlier write. ${REPORT_IT}`,
    async test(views) {
      const name = views.newName();
      const { kept } = await keep(views, views.creation('record:txt', { name, text: 'x' }), 'name');
      return kept === name;
    },
  },
  {
    assumption: 'An allocation finds its network or range by a search',
    severity: 'fail',
    advice: `No write can allocate an address. ${REPORT_IT}`,
    async test(views) {
      const network = await views.addNetwork();
      const ends = { start_addr: network.address(100), end_addr: network.address(109) };
      await views.add('range', ends);
      const inRange = allocation('range', { ...ends, network_view: views.networkView });
      const host = await views.create(
        'record:host',
        hostWith(views, nextIn(views, network), inRange),
        ['ipv4addrs'],
      );
      return [1, 100].every((last) => addressesIn([host]).includes(network.address(last)));
    },
  },
  {
    assumption: '##STATE is replaced inside nested data',
    severity: 'fail',
    advice: `A transaction cannot allocate from a network that it has made. ${REPORT_IT}`,
    async test(views) {
      const { cidr, address } = await views.addNetwork();
      const terms = { network: '##STATE:cidr:##', network_view: views.networkView };
      const host = hostWith(views, allocation('network', terms, { exclude: ['##STATE:first:##'] }));
      const answers = await views.request([
        { method: 'STATE:ASSIGN', data: { cidr, first: address(1) } },
        { ...views.creation('record:host', host, 'ipv4addrs'), enable_substitution: true },
      ]);
      return addressesIn(answers.slice(-1))[0] === address(2);
    },
  },
  {
    assumption: 'Two allocations in one write get different addresses',
    severity: 'fail',
    advice: `A host cannot take two addresses from one network at once. ${REPORT_IT}`,
    async test(views) {
      const next = nextIn(views, await views.addNetwork());
      const host = await views.create('record:host', hostWith(views, next, next), ['ipv4addrs']);
      return new Set(addressesIn([host])).size === 2;
    },
  },
  {
    assumption: 'Two allocations in one /request get different addresses',
    severity: 'fail',
    advice: `@atomic and bulk writes can give one address twice. Do not allocate in them. ${REPORT_IT}`,
    async test(views) {
      const next = nextIn(views, await views.addNetwork());
      const create = (): JsonObject =>
        views.creation('record:host', hostWith(views, next), 'ipv4addrs');
      return new Set(addressesIn(await views.request([create(), create()]))).size === 2;
    },
  },
];
