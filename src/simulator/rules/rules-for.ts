import type { TypeRules } from '../context.js';
import { FILE_RULES } from '../files/file-operations.js';
import { ADMINISTRATION_RULES } from './administration.js';
import { ATTRIBUTE_DEFINITION_RULES } from './attribute-definitions.js';
import { HOST_ADDRESS_RULES } from './dns/host-addresses.js';
import { HOST_RULES } from './dns/hosts.js';
import { policyRuleRules } from './dns/policy-rules.js';
import { RECORD_RULES } from './dns/records.js';
import { ZONE_LISTING_RULES } from './dns/zone-listings.js';
import { ZONE_RULES } from './dns/zones.js';
import { GLOBAL_SEARCH_RULES } from './global-search.js';
import { GRID_SETTING_RULES } from './grid-settings.js';
import { ADDRESS_RULES } from './ipam/addresses.js';
import { DHCP_RULES } from './ipam/dhcp.js';
import { NETWORK_RULES } from './ipam/networks.js';
import { STATISTICS_RULES } from './ipam/utilization.js';
import { MEMBER_RULES } from './members.js';
import { TRAFFIC_CONTROL_RULES } from './traffic-control.js';
import { VIEW_RULES } from './views.js';
import { VLAN_RULES } from './vlans.js';

const RULES = new Map(
  Object.entries({
    ...ADDRESS_RULES,
    ...ADMINISTRATION_RULES,
    ...ATTRIBUTE_DEFINITION_RULES,
    ...DHCP_RULES,
    ...FILE_RULES,
    ...GLOBAL_SEARCH_RULES,
    ...GRID_SETTING_RULES,
    ...HOST_ADDRESS_RULES,
    ...HOST_RULES,
    ...MEMBER_RULES,
    ...NETWORK_RULES,
    ...RECORD_RULES,
    ...STATISTICS_RULES,
    ...TRAFFIC_CONTROL_RULES,
    ...VIEW_RULES,
    ...VLAN_RULES,
    ...ZONE_LISTING_RULES,
    ...ZONE_RULES,
  }),
);

const PLAIN_STORAGE: TypeRules = {};

export function rulesFor(type: string): TypeRules {
  return (
    RULES.get(type) ?? (type.startsWith('record:rpz:') ? policyRuleRules(type) : PLAIN_STORAGE)
  );
}
