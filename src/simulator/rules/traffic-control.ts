import type { RulesByType, TypeRules } from '../context.js';
import { show, type JsonObject } from '../json.js';
import { protoError } from '../refusal.js';
import { refName } from '../store/ref.js';

function named(key: string, required: string[], defaults?: JsonObject): TypeRules {
  return {
    defaults,
    required: ['name', ...required],
    identify: (_context, { name }) => ({
      key: `dns.idns_${key}$${show(name)}`,
      name: refName(show(name)),
    }),
  };
}

const MONITOR_KINDS = ['http', 'icmp', 'pdp', 'sip', 'snmp', 'tcp'];

export const TRAFFIC_CONTROL_RULES: RulesByType = {
  'dtc:server': named('server', ['host']),
  'dtc:lbdn': named('lbdn', ['lb_method'], { persistence: 0, priority: 1, types: ['A', 'AAAA'] }),
  'dtc:pool': {
    ...named('pool', ['lb_preferred_method'], { availability: 'ALL' }),
    // It reads NONE when unset, yet a real grid refused NONE on a write.
    computed: { lb_alternate_method: (_context, { data }) => data.lb_alternate_method ?? 'NONE' },
    prepare(_context, data) {
      if (data.lb_alternate_method === 'NONE')
        throw protoError('Invalid value for lb_alternate_method ("NONE")');
      return data;
    },
  },
  // `auto_created` is declared a string.
  ...Object.fromEntries(
    ['a', 'aaaa', 'cname'].map((kind) => [
      `dtc:record:${kind}`,
      { defaults: { auto_created: false } },
    ]),
  ),
  ...Object.fromEntries(
    MONITOR_KINDS.map((kind) => [
      `dtc:monitor:${kind}`,
      named(`monitor_${kind}`, kind === 'tcp' ? ['port'] : [], {
        interval: 5,
        timeout: 15,
        retry_up: 1,
        retry_down: 1,
      }),
    ]),
  ),
};
