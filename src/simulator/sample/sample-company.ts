import type { Context } from '../context.js';
import { createRow, updateRow } from '../objects/rows.js';
import { addMember, GRID_MASTER } from './new-grid.js';
import { addSampleDns } from './sample-dns.js';
import { addSampleNetworks, DHCP_MEMBER } from './sample-networks.js';

function addDefinitions(context: Context): void {
  const type = 'extensibleattributedef';
  for (const site of context.store.table(type).where('name', 'Site').slice()) {
    updateRow(context, site, { flags: 'I' });
  }
  createRow(context, type, { name: 'Owner', type: 'STRING', comment: 'The team to ask' });
  createRow(context, type, { name: 'Cost Center', type: 'INTEGER' });
  createRow(context, type, { name: 'Tags', type: 'STRING', flags: 'V' });
  createRow(context, type, { name: 'Review Date', type: 'DATE' });
  const list_values = ['Production', 'Staging', 'Test'].map((value) => ({ value }));
  createRow(context, type, { name: 'Environment', type: 'ENUM', list_values });
}

function addTrafficControl(context: Context): void {
  const { store } = context;
  const servers = ['203.0.113.10', '203.0.113.11'].map((host, position) => ({
    server: createRow(context, 'dtc:server', { name: `shop-${position + 1}`, host }).ref,
    ratio: 1,
  }));
  const monitors = store.table('dtc:monitor:icmp').rows.map(({ ref }) => ref);
  const pool = createRow(context, 'dtc:pool', {
    name: 'shop',
    lb_preferred_method: 'ROUND_ROBIN',
    servers,
    monitors,
  });
  const zones = store.table('zone_auth').where('fqdn', 'example.com');
  createRow(context, 'dtc:lbdn', {
    name: 'shop',
    lb_method: 'GLOBAL_AVAILABILITY',
    patterns: ['shop.example.com'],
    pools: [{ pool: pool.ref, ratio: 1 }],
    auth_zones: zones.filter(({ data }) => data.view === 'external').map(({ ref }) => ref),
  });
  store.linkingTypes.add('dtc:pool').add('dtc:lbdn');
}

function addNamedAcl(context: Context): void {
  const access_list = [{ address: '172.16.0.0/24', permission: 'ALLOW' }];
  const { ref } = createRow(context, 'namedacl', { name: 'name-servers', access_list });
  for (const zone of [...context.store.table('zone_auth').where('fqdn', 'dev.example.com')]) {
    updateRow(context, zone, { allow_transfer: [{ _ref: ref }], use_allow_transfer: true });
  }
  context.store.linkingTypes.add('zone_auth');
}

export function addSampleCompany(context: Context): void {
  addMember(context, 'ns2.example.com', '172.16.0.11');
  addMember(context, DHCP_MEMBER, '172.16.0.12');
  for (const settings of context.store
    .table('member:dhcpproperties')
    .where('host_name', DHCP_MEMBER)
    .slice()) {
    updateRow(context, settings, { enable_dhcp: true });
  }
  createRow(context, 'networkview', {
    name: 'lab',
    comment: 'Reuses addresses of the default view',
  });
  createRow(context, 'view', { name: 'external', comment: 'What the internet sees' });
  addDefinitions(context);
  addSampleNetworks(context);
  addSampleDns(context);
  addNamedAcl(context);
  addTrafficControl(context);
  createRow(context, 'admingroup', { name: 'helpdesk' });
  createRow(context, 'permission', {
    group: 'helpdesk',
    resource_type: 'NETWORK_VIEW',
    permission: 'READ',
  });
  createRow(context, 'vdiscoverytask', {
    name: 'vcenter',
    driver_type: 'VMWARE',
    fqdn_or_ip: 'vcenter.example.com',
    member: GRID_MASTER,
  });
}
