import type { Context } from '../context.js';
import { createRow, updateRow } from '../objects/rows.js';

export const GRID_MASTER = 'gm.example.com';

export function addMember(context: Context, name: string, address: string): void {
  createRow(context, 'member', {
    host_name: name,
    platform: 'VNIOS',
    vip_setting: { address, gateway: '172.16.0.1', subnet_mask: '255.255.255.0', primary: true },
    _joined: true,
  });
  for (const settings of context.store.table('member:dns').where('host_name', name).slice()) {
    updateRow(context, settings, { enable_dns: true });
  }
}

const ROLES = {
  'DNS Admin': ['VIEW', 'GRID_DNS_PROPERTIES'],
  'DHCP Admin': ['NETWORK_VIEW', 'GRID_DHCP_PROPERTIES'],
};

/** What a grid holds before anyone has configured it. */
export function addNewGrid(context: Context): void {
  for (const type of ['grid', 'grid:dns', 'grid:dhcpproperties']) createRow(context, type, {});
  createRow(context, 'networkview', { name: 'default', is_default: true });
  addMember(context, GRID_MASTER, '172.16.0.10');

  for (const name of ['Building', 'Country', 'Region', 'Site', 'State', 'VLAN']) {
    createRow(context, 'extensibleattributedef', { name, type: 'STRING' });
  }
  for (const kind of ['icmp', 'http']) createRow(context, `dtc:monitor:${kind}`, { name: kind });

  createRow(context, 'admingroup', { name: 'admin-group', superuser: true });
  createRow(context, 'adminuser', { name: 'admin', admin_groups: ['admin-group'] });
  for (const [role, resources] of Object.entries(ROLES)) {
    createRow(context, 'adminrole', { name: role });
    for (const resource_type of resources) {
      createRow(context, 'permission', { role, resource_type, permission: 'WRITE' });
    }
  }
}
