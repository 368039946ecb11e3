import { listOf, objectOf, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { REPORT_IT, Untestable, type Check } from './check.js';
import { addressesOf, readAlone } from './samples.js';
import { idIn, type TrialViews } from './trial-views.js';

const MISCOUNTS = 'alsoDeletes and cascade: false will count objects that a delete does not take.';

/** Defining attributes would be a write outside the views, so a check borrows two of the grid's. */
async function twoTextAttributes({ connection }: TrialViews): Promise<[string, string]> {
  const rows = await readAlone(connection, {
    wapiType: 'extensibleattributedef',
    search: [['type', 'STRING']],
    fields: ['name', 'flags', 'allowed_object_types'],
    maxRows: 100,
  });
  const [first, second] = rows
    // R marks one that is read-only, and C one that belongs to the cloud API.
    .filter(
      (row) =>
        listOf(row.allowed_object_types).length === 0 && !/[RC]/.test(textOf(row.flags) ?? ''),
    )
    .flatMap((row) => textOf(row.name) ?? []);
  if (first !== undefined && second !== undefined) return [first, second];
  throw new Untestable('The grid has no two text attributes that any object may have.');
}

/** What single creates, updates and deletes rest on. */
export const WRITE_CHECKS: readonly Check<TrialViews>[] = [
  {
    assumption: 'One update can add and remove attributes',
    severity: 'fail',
    advice: `Set and remove attributes in separate mutations. ${REPORT_IT}`,
    async test(views) {
      const [removed, added] = await twoTextAttributes(views);
      const extattrs = { [removed]: { value: 'x' } };
      const id = await views.add('record:txt', { name: views.newName(), text: 'x', extattrs });
      const edits = { 'extattrs+': { [added]: { value: 'x' } }, 'extattrs-': { [removed]: {} } };
      await views.write('PUT', id, edits);
      const held = objectOf((await views.read(id, ['extattrs'])).extattrs);
      return added in held && !(removed in held);
    },
  },
  {
    assumption: "One update can add and remove a host's addresses",
    severity: 'fail',
    advice: `Add and remove addresses in separate mutations. ${REPORT_IT}`,
    async test(views) {
      const { address } = await views.addNetwork();
      const [removed, added] = [[{ ipv4addr: address(1) }], [{ ipv4addr: address(2) }]];
      const id = await views.add('record:host', { name: views.newName(), ipv4addrs: removed });
      const edits = { 'ipv4addrs+': added, 'ipv4addrs-': removed };
      const host = await views.read(idIn(await views.write('PUT', id, edits)), ['ipv4addrs']);
      const [only, other] = addressesOf(host);
      return only?.ipv4addr === address(2) && !other;
    },
  },
  {
    assumption: 'A ref without its display name works inside data',
    severity: 'fail',
    advice: `No input can refer to another object. ${REPORT_IT}`,
    async test(views) {
      const { id } = await views.addNetwork();
      const data = { name: 'trial', networks: [{ _ref: id }] };
      const { networks } = await views.create('sharednetwork', data, ['networks']);
      return parseRefIn(listOf(networks)[0])?.id === id;
    },
  },
  {
    assumption: 'An empty text or list clears a field',
    severity: 'fail',
    advice: `null in an update will not clear its field. ${REPORT_IT}`,
    async test(views) {
      const { address } = await views.addNetwork();
      const id = await views.add('record:host', {
        name: views.newName(),
        comment: 'x',
        aliases: [views.newName()],
        ipv4addrs: [{ ipv4addr: address(1), mac: '02:00:00:00:00:01' }],
      });
      const [entry] = addressesOf(await views.read(id, ['ipv4addrs']));
      await views.write('PUT', idIn(entry), { mac: '', configure_for_dhcp: false });
      const changed = idIn(await views.write('PUT', id, { comment: '', aliases: [] }));
      const host = await views.read(changed, ['comment', 'aliases', 'ipv4addrs']);
      return !host.comment && listOf(host.aliases).length === 0 && !addressesOf(host)[0]?.mac;
    },
  },
  {
    assumption: 'A host without DNS lands in the network view that it names',
    severity: 'fail',
    advice: `Such hosts will be made in another network view. ${REPORT_IT}`,
    async test(views) {
      const { address } = await views.addNetwork();
      const { networkView: network_view } = views;
      const id = idIn(
        await views.write('POST', 'record:host', {
          name: network_view,
          configure_for_dns: false,
          network_view,
          ipv4addrs: [{ ipv4addr: address(1) }],
        }),
      );
      try {
        return (await views.read(id, ['network_view'])).network_view === network_view;
      } finally {
        // If it landed elsewhere, it would not go with the views.
        await views.write('DELETE', id);
      }
    },
  },
  {
    assumption: 'A DHCP option sent without use_option is active',
    severity: 'fail',
    advice: `Give useOption: true with routers, name servers and lease times. ${REPORT_IT}`,
    async test(views) {
      const { id, address } = await views.addNetwork();
      const routers = { name: 'routers', value: address(1) };
      await views.write('PUT', id, { options: [routers], use_options: true });
      const options = listOf((await views.read(id, ['options'])).options).map(objectOf);
      return options.some(({ name, use_option }) => name === routers.name && use_option !== false);
    },
  },
  {
    assumption: 'Deleting a network takes its ranges, fixed addresses and hosts along',
    severity: 'warn',
    advice: MISCOUNTS,
    async test(views) {
      const { id, address } = await views.addNetwork();
      const [name, start_addr, ipv4addr] = [views.newName(), address(100), address(2)];
      await views.add('range', { start_addr, end_addr: address(109) });
      await views.add('fixedaddress', { ipv4addr, match_client: 'RESERVED' });
      await views.add('record:host', { name, ipv4addrs: [{ ipv4addr: address(1) }] });
      await views.write('DELETE', id);
      const left = [
        ...(await views.findInside('range', { start_addr })),
        ...(await views.findInside('fixedaddress', { ipv4addr })),
        ...(await views.findInside('record:host', { name })),
      ];
      return left.length === 0;
    },
  },
  {
    assumption: 'Deleting a zone takes its subzones along',
    severity: 'warn',
    advice: MISCOUNTS,
    async test(views) {
      const parent = views.newName();
      const id = await views.add('zone_auth', { fqdn: parent });
      const fqdn = `sub.${parent}`;
      await views.add('zone_auth', { fqdn });
      await views.write('DELETE', id);
      return (await views.findInside('zone_auth', { fqdn })).length === 0;
    },
  },
  {
    assumption: 'The records that the grid makes itself have the creator SYSTEM',
    severity: 'warn',
    advice: 'cascade: false will refuse to delete a zone that holds only those.',
    async test(views) {
      const zone = views.newName();
      await views.add('zone_auth', { fqdn: zone });
      const rows = await views.findInside('allrecords', { zone }, ['creator']);
      if (rows.length === 0) throw new Untestable('The grid made no record in a new zone.');
      return rows.every(({ creator }) => creator === 'SYSTEM');
    },
  },
];
