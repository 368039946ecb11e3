import type { Context } from '../context.js';
import type { JsonObject } from '../json.js';
import { createRow } from '../objects/rows.js';
import { GRID_MASTER } from './new-grid.js';
import { macOf, OFFICE_NETWORKS, OWNERS, pick, siteOf } from './sample-networks.js';

const ROLES = ['app', 'db', 'cache', 'web', 'build'];
const HOSTS_IN_EACH_NETWORK = 20;

function addZones(add: Add): void {
  const grid_primary = [{ name: GRID_MASTER, stealth: false }];
  const elsewhere = [{ name: 'ns.example.net', address: '198.51.100.53' }];
  add('zone_auth', { fqdn: 'example.com', grid_primary, comment: 'Internal names' });
  add('zone_auth', {
    fqdn: 'example.com',
    view: 'external',
    grid_primary,
    comment: 'Public names',
  });
  add('zone_auth', { fqdn: 'dev.example.com', grid_primary });
  add('zone_auth', { fqdn: 'lab.example.com', view: 'default.lab', grid_primary });
  add('zone_auth', { fqdn: '10.0.0.0/16', zone_format: 'IPV4', grid_primary });
  add('zone_auth', { fqdn: '192.168.10.0/24', zone_format: 'IPV4', grid_primary });
  add('zone_auth', {
    fqdn: '203.0.113.0/26',
    zone_format: 'IPV4',
    prefix: '0-63',
    view: 'external',
  });
  add('zone_auth', { fqdn: '2001:db8::/48', zone_format: 'IPV6', grid_primary });
  add('zone_forward', { fqdn: 'partner.example.net', forward_to: elsewhere });
  add('zone_delegated', { fqdn: 'cloud.example.com', delegate_to: elsewhere });
  add('zone_stub', { fqdn: 'supplier.example.net', stub_from: elsewhere });
}

function addOfficeHosts(add: Add): void {
  for (let network = 1; network <= OFFICE_NETWORKS; network++) {
    const site = siteOf(network);
    for (let slot = 0; slot < HOSTS_IN_EACH_NETWORK; slot++) {
      const role = pick(ROLES, slot);
      const [number, last] = [(network - 1) * HOSTS_IN_EACH_NETWORK + slot + 1, slot + 10];
      add('record:host', {
        name: `${role}-${String(number).padStart(4, '0')}.example.com`,
        ipv4addrs: [
          {
            ipv4addr: `10.0.${network}.${last}`,
            mac: slot === 0 ? macOf(network, last) : undefined,
          },
        ],
        ipv6addrs:
          network <= 4 && role === 'web' ? [{ ipv6addr: `2001:db8:0:${network}::${last}` }] : [],
        extattrs: { Site: { value: site }, Owner: { value: pick(OWNERS, number) } },
      });
    }
  }
}

function addRecords(add: Add): void {
  const host = (name: string, ipv4addr: string, rest: JsonObject = {}): void => {
    add('record:host', { name, ipv4addrs: [{ ipv4addr }], ...rest });
  };
  const extattrs = { Site: { value: 'Oslo' }, Tags: { value: ['public', 'monitored'] } };
  host('www.example.com', '10.0.1.80', { aliases: ['intranet'], comment: 'Front page', extattrs });
  host('www.example.com', '203.0.113.10', { view: 'external', extattrs });
  host('ci.dev.example.com', '10.0.2.80', { ttl: 300, use_ttl: true });
  host('bench.example.com', '192.168.10.10');
  host('bench.lab.example.com', '192.168.10.10', { view: 'default.lab' });

  for (const [view, ipv4addr] of [
    ['default', '10.0.1.81'],
    ['external', '203.0.113.25'],
  ]) {
    add('record:a', { name: 'mail.example.com', ipv4addr, view });
    add('record:ptr', { ptrdname: 'mail.example.com', ipv4addr, view });
    add('record:mx', {
      name: 'example.com',
      mail_exchanger: 'mail.example.com',
      preference: 10,
      view,
    });
    add('record:txt', { name: 'example.com', text: 'v=spf1 mx -all', view });
    add('record:cname', { name: 'webmail.example.com', canonical: 'mail.example.com', view });
  }
  add('record:aaaa', { name: 'mail.example.com', ipv6addr: '2001:db8:0:1::81' });
  add('record:ptr', { ptrdname: 'mail.example.com', ipv6addr: '2001:db8:0:1::81' });
  add('record:srv', {
    name: '_imaps._tcp.example.com',
    target: 'mail.example.com',
    port: 993,
    priority: 0,
    weight: 1,
  });
  add('record:ns', {
    name: 'example.com',
    nameserver: 'ns2.example.com',
    addresses: [{ address: '172.16.0.11', auto_create_ptr: false }],
  });
}

function addPolicyZone(add: Add): void {
  const rp_zone = 'rpz.example';
  add('zone_rp', { fqdn: rp_zone, comment: 'Block list' });
  add('record:rpz:cname', { name: `malware.test.${rp_zone}`, canonical: '', rp_zone });
  add('record:rpz:cname', { name: `tracker.test.${rp_zone}`, canonical: '*', rp_zone });
  add('record:rpz:a', { name: `phishing.test.${rp_zone}`, ipv4addr: '10.0.1.80', rp_zone });
}

type Add = (type: string, data: JsonObject) => void;

export function addSampleDns(context: Context): void {
  const add: Add = (type, data) => void createRow(context, type, data);
  for (const part of [addZones, addOfficeHosts, addRecords, addPolicyZone]) part(add);
}
