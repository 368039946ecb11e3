import type { Context, RulesByType, TypeRules } from '../context.js';
import { objectOf, show, textOf, type Json, type JsonObject } from '../json.js';
import { canonicalAddress, IPV4 } from '../net/address.js';
import { canonicalName } from '../net/dns-name.js';
import { rewriteRow } from '../objects/put-row.js';
import { createRow, deleteRows } from '../objects/rows.js';
import { conflictError, missingField } from '../refusal.js';
import { refName } from '../store/ref.js';
import type { Row } from '../store/table.js';

/** The objects that come and go with a member. */
const COMPANIONS = ['member:dns', 'member:dhcpproperties', 'restartservicestatus'];

function companionOf({ store }: Context, type: string, member: Row): Row[] {
  return store.table(type).rows.filter(({ data }) => data._member === member.data._serial);
}

function serviceStatus(context: Context, member: Row): Json {
  const service = (name: string, isOn: boolean): JsonObject =>
    member.data._joined
      ? {
          description: `${name} Service is ${isOn ? 'working' : 'inactive'}`,
          service: name,
          status: isOn ? 'WORKING' : 'INACTIVE',
        }
      : { service: name, status: 'UNKNOWN' };
  const isEnabled = (type: string, flag: string): boolean =>
    companionOf(context, type, member)[0]?.data[flag] === true;
  return [
    service('DHCP', isEnabled('member:dhcpproperties', 'enable_dhcp')),
    service('DNS', isEnabled('member:dns', 'enable_dns')),
    service('NTP', true),
    service('TFTP', false),
    { service: 'HSM', status: 'UNKNOWN' },
  ];
}

function nodeInfo(_context: Context, { data }: Row): Json {
  const running = [
    { description: 'Running', service: 'NODE_STATUS', status: 'WORKING' },
    { description: objectOf(data.vip_setting).address, service: 'ENET_LAN', status: 'WORKING' },
  ];
  const node = {
    ha_status: 'NOT_CONFIGURED',
    hwtype: data._joined ? 'IB-V825' : 'IB-UNKNOWN',
    paid_nios: false,
    physical_oid: show(data._serial),
    service_status: data._joined ? running : [],
  };
  return data.node_info ?? [node];
}

function companionRules(key: string, defaults: JsonObject): TypeRules {
  return {
    defaults,
    needsRestart: true,
    unschedulable: true,
    identify: (_context, data) => ({
      key: `${key}$${show(data._member)}`,
      name: refName(textOf(data.host_name)),
    }),
  };
}

export const MEMBER_RULES: RulesByType = {
  member: {
    defaults: {
      config_addr_type: 'IPV4',
      platform: 'INFOBLOX',
      service_type_configuration: 'ALL_V4',
      time_zone: 'UTC',
    },
    required: ['host_name'],
    unschedulable: true,
    prepare(context, data, before) {
      const host_name = canonicalName('host_name', data.host_name);
      if (data.config_addr_type !== 'IPV6') {
        if (data.vip_setting === undefined) throw missingField('vip_setting');
        canonicalAddress(IPV4, 'address', objectOf(data.vip_setting).address);
      }
      if (
        context.store
          .table('member')
          .where('host_name', host_name)
          .some((it) => it !== before)
      ) {
        throw conflictError(
          `Duplicate object '${host_name}' of type member exists in the database.`,
        );
      }
      return { ...data, host_name };
    },
    identify: (_context, data) => ({
      key: `one.virtual_node$${show(data._serial)}`,
      name: refName(textOf(data.host_name)),
    }),
    afterWrite(context, row) {
      const { host_name, vip_setting, ipv6_setting, _serial } = row.data;
      const shared = {
        host_name,
        member: host_name,
        ipv4addr: objectOf(vip_setting).address,
        ipv6addr: objectOf(ipv6_setting).virtual_ip,
        _member: _serial,
      };
      for (const type of COMPANIONS) {
        const [companion] = companionOf(context, type, row);
        if (companion) rewriteRow(context, companion, shared);
        else createRow(context, type, shared);
      }
    },
    beforeDelete(context, row) {
      if (row.data._serial === 0) throw conflictError('The Grid Master cannot be deleted.');
      deleteRows(
        context,
        COMPANIONS.flatMap((type) => companionOf(context, type, row)),
      );
    },
    computed: { service_status: serviceStatus, node_info: nodeInfo },
  },
  'member:dns': {
    ...companionRules('dns.member_dns_properties', { max_cached_lifetime: 86_400 }),
    storesWithoutUseFlag: true,
  },
  'member:dhcpproperties': companionRules('dns.member_dhcp_properties', {}),
  restartservicestatus: companionRules('one.restart_service_status', {
    dhcp_status: 'NO_REQUEST',
    dns_status: 'NO_REQUEST',
    reporting_status: 'DISABLED',
  }),
};
