import type { Context, RulesByType, TypeRules } from '../context.js';
import { numberOf, objectOf, textOf, type JsonObject } from '../json.js';
import { rewriteRow } from '../objects/put-row.js';
import { invalidValue } from '../refusal.js';
import { refName } from '../store/ref.js';
import { prepareTracking } from './change-tracking.js';
import { RESTART_FUNCTIONS } from './restarts.js';

const SECURITY_DEFAULTS: JsonObject = {
  admin_access_items: [],
  audit_log_rolling_enable: true,
  http_redirect_enable: false,
  lcd_input_enable: true,
  login_banner_enable: true,
  login_banner_text: 'This is a simulated grid.',
  remote_console_access_enable: false,
  security_access_enable: false,
  security_access_remote_console_enable: true,
  session_timeout: 600,
  ssh_perm_enable: true,
  support_access_enable: false,
  support_access_info: 'Not enabled',
};
const SESSION_TIMEOUTS = { least: 60, most: 31_536_000 };

function gridName({ store }: Context): string {
  return textOf(store.table('grid').rows[0]?.data.name);
}

function serviceSettings(key: string, defaults: JsonObject): TypeRules {
  return {
    defaults,
    needsRestart: true,
    unschedulable: true,
    identify: (context) => ({ key: `${key}$0`, name: refName(gridName(context)) }),
    computed: { grid: gridName },
  };
}

export const GRID_SETTING_RULES: RulesByType = {
  grid: {
    defaults: { name: 'Infoblox', time_zone: 'UTC' },
    prepare(_context, data, before) {
      const security_setting = { ...SECURITY_DEFAULTS, ...objectOf(data.security_setting) };
      const timeout = numberOf(security_setting.session_timeout);
      const { least, most } = SESSION_TIMEOUTS;
      if (timeout < least || timeout > most) {
        throw invalidValue('session_timeout', timeout, `Must be between ${least} and ${most}`);
      }
      return { ...data, security_setting, ...prepareTracking(data, before) };
    },
    identify: (_context, { name }) => ({ key: 'one.cluster$0', name: refName(textOf(name)) }),
    afterWrite(context) {
      for (const type of ['grid:dns', 'grid:dhcpproperties']) {
        for (const row of [...context.store.table(type).rows]) rewriteRow(context, row, {});
      }
    },
    computed: {
      // Declared a string, sent as an object.
      restart_status: ({ store }, { ref }) => ({
        failures: 0,
        needed_restart:
          store.table('grid:servicerestart:request:changedobject').rows.length > 0 ? 1 : 0,
        parent: ref,
        pending: 0,
      }),
    },
    functions: RESTART_FUNCTIONS,
  },
  'grid:dns': serviceSettings('dns.cluster_dns_properties', {
    default_ttl: 28_800,
    expire_after: 2_419_200,
    max_cached_lifetime: 86_400,
    negative_ttl: 900,
    refresh_timer: 10_800,
    retry_timer: 3600,
  }),
  'grid:dhcpproperties': serviceSettings('dns.cluster_dhcp_properties', {
    options: [{ name: 'dhcp-lease-time', num: 51, value: '43200', vendor_class: 'DHCP' }],
  }),
};
