import type { Context } from '../context.js';
import { epochSeconds, listOf, type JsonObject } from '../json.js';
import { createRow, updateRow } from '../objects/rows.js';
import { completeOption } from '../rules/ipam/dhcp-options.js';
import { completeStruct } from '../rules/structs.js';

const SITES = ['Oslo', 'Lisbon', 'Toronto', 'Singapore'];
export const OWNERS = ['Platform', 'Payments', 'Workplace'];
export const DHCP_MEMBER = 'dhcp1.example.com';
/** They are 10.0.1.0/24 to 10.0.60.0/24. */
export const OFFICE_NETWORKS = 60;

export function pick(choices: readonly string[], number: number): string {
  return choices[number % choices.length] ?? '';
}

export function siteOf(network: number): string {
  return pick(SITES, network - 1);
}

/** From the range for locally administered addresses. */
export function macOf(network: number, host: number): string {
  return `02:00:00:00:${[network, host].map((byte) => byte.toString(16).padStart(2, '0')).join(':')}`;
}

function addOfficeNetwork(
  context: Context,
  number: number,
  member: JsonObject,
  vlanView: string,
): void {
  const at = (host: number): string => `10.0.${number}.${host}`;
  const site = siteOf(number);
  const floor = Math.ceil(number / SITES.length);
  const vlan = { parent: vlanView, id: 100 + number, name: `${site.toLowerCase()}-${floor}` };
  createRow(context, 'network', {
    network: `${at(0)}/24`,
    comment: `${site}, floor ${floor}`,
    vlans: [{ vlan: createRow(context, 'vlan', vlan).ref }],
    members: [member],
    options: [completeOption({ name: 'routers', value: at(254) })],
    use_options: true,
    extattrs: {
      Site: { value: site },
      Owner: { value: pick(OWNERS, number) },
      'Cost Center': { value: 1000 + number },
    },
  });
  createRow(context, 'range', {
    start_addr: at(200),
    end_addr: at(219),
    member,
    comment: 'Laptops',
    options: [completeOption({ name: 'dhcp-lease-time', value: '28800' })],
    use_options: true,
  });
  createRow(context, 'fixedaddress', {
    ipv4addr: at(250),
    mac: macOf(number, 250),
    name: `printer-${number}`,
  });
  createRow(context, 'fixedaddress', {
    ipv4addr: at(254),
    match_client: 'RESERVED',
    comment: 'Router',
  });
  const starts = epochSeconds() - 3600;
  for (let host = 200; host < 203 + ((number * 5) % 12); host++) {
    createRow(context, 'lease', {
      address: at(host),
      hardware: macOf(number, host),
      client_hostname: `laptop-${number}-${host}`,
      served_by: member.ipv4addr,
      starts,
      ends: starts + 43_200,
    });
  }
}

function addVlanView(context: Context): string {
  const { ref } = createRow(context, 'vlanview', {
    name: 'offices',
    start_vlan_id: 101,
    end_vlan_id: 999,
  });
  createRow(context, 'vlanrange', {
    name: 'guests',
    vlan_view: ref,
    start_vlan_id: 900,
    end_vlan_id: 949,
  });
  context.store.linkingTypes.add('vlanrange').add('vlan').add('network');
  return ref;
}

function addSharedNetwork(context: Context): void {
  const networks = ['10.0.41.0/24', '10.0.45.0/24'].flatMap((network) =>
    context.store
      .table('network')
      .where('network', network)
      .map(({ ref }) => ref),
  );
  createRow(context, 'sharednetwork', { name: 'oslo-top-floors', networks });
  context.store.linkingTypes.add('sharednetwork');
}

function addGridOptions(context: Context): void {
  const resolvers = {
    name: 'domain-name-servers',
    num: 6,
    value: '172.16.0.10,172.16.0.11',
    vendor_class: 'DHCP',
  };
  for (const settings of [...context.store.table('grid:dhcpproperties').rows]) {
    updateRow(context, settings, { options: [...listOf(settings.data.options), resolvers] });
  }
}

export function addSampleNetworks(context: Context): void {
  const member = completeStruct(context, 'dhcpmember', { name: DHCP_MEMBER });
  createRow(context, 'networkcontainer', { network: '10.0.0.0/16', comment: 'Offices' });
  const vlanView = addVlanView(context);
  for (let number = 1; number <= OFFICE_NETWORKS; number++)
    addOfficeNetwork(context, number, member, vlanView);
  addSharedNetwork(context);
  addGridOptions(context);

  for (const [network_view, host] of [
    ['default', 1],
    ['lab', 2],
  ] as const) {
    const at = (last: number): string => `192.168.10.${last}`;
    createRow(context, 'network', {
      network: `${at(0)}/24`,
      network_view,
      comment: `Test bench (${network_view})`,
    });
    createRow(context, 'range', { start_addr: at(100), end_addr: at(149), network_view, member });
    createRow(context, 'fixedaddress', { ipv4addr: at(20), mac: macOf(host, 20), network_view });
    createRow(context, 'lease', {
      address: at(100),
      hardware: macOf(host, 100),
      client_hostname: `bench-${network_view}`,
      network_view,
    });
  }

  createRow(context, 'ipv6networkcontainer', { network: '2001:db8::/48', comment: 'Offices' });
  SITES.forEach((site, position) => {
    const prefix = `2001:db8:0:${position + 1}::`;
    const duid = `00:03:00:01:${macOf(position + 1, 250)}`;
    createRow(context, 'ipv6network', {
      network: `${prefix}/64`,
      comment: site,
      extattrs: { Site: { value: site } },
    });
    createRow(context, 'ipv6range', {
      start_addr: `${prefix}1000`,
      end_addr: `${prefix}1fff`,
      member,
    });
    createRow(context, 'ipv6fixedaddress', { ipv6addr: `${prefix}250`, duid });
    createRow(context, 'lease', {
      address: `${prefix}1000`,
      ipv6_duid: `00:03:00:01:${macOf(position + 1, 200)}`,
    });
  });
}
