import type { Context, TypeRules } from '../../context.js';
import { textOf, type JsonObject } from '../../json.js';
import { FAMILIES, parseAddress, requireAddress } from '../../net/address.js';
import { parseCidr } from '../../net/cidr.js';
import { arpaNameOfAddress, canonicalName, relativeName } from '../../net/dns-name.js';
import { invalidValue, missingField } from '../../refusal.js';
import { refName } from '../../store/ref.js';
import { noParent, placeInView } from '../find-view.js';
import { zoneNamed } from './find-zone.js';
import { duplicateRecord } from './place-record.js';
import { canonicalRecordData, RECORD_DATA, recordKey } from './records.js';

/** `record:rpz:cname:ipaddress` is a rule of kind `cname` whose trigger is `ipaddress`. */
function partsOf(type: string): { kind: string; trigger: string } {
  const [, , kind = '', trigger = ''] = type.split(':');
  return { kind, trigger };
}

function ownerName(type: string, data: JsonObject, zone: string): string {
  const { kind, trigger } = partsOf(type);
  const family = kind === 'ptr' && FAMILIES.find(({ field }) => data[field] !== undefined);
  if (family) {
    const value = requireAddress(family, family.field, data[family.field]);
    return `${arpaNameOfAddress({ family, value })}.${zone}`;
  }
  if (data.name === undefined) throw missingField('name');
  const name = trigger === '' ? canonicalName('name', data.name) : textOf(data.name).toLowerCase();
  if (!name.endsWith(`.${zone}`)) throw invalidValue('name', data.name, `Must end in .${zone}`);
  const owner = relativeName(name, zone);
  if (trigger !== '' && !parseAddress(owner) && !parseCidr(owner)) {
    throw invalidValue('name', data.name, 'Must begin with an address or a network');
  }
  return name;
}

function prepareRule(context: Context, type: string, data: JsonObject): JsonObject {
  const views = placeInView(context, data);
  const zone = textOf(data.rp_zone).toLowerCase();
  if (!zoneNamed(context, 'zone_rp', views.view, zone)) throw noParent();
  return {
    ...canonicalRecordData(context, data),
    ...views,
    name: ownerName(type, data, zone),
    rp_zone: zone,
    zone,
  };
}

/** The rules of any `record:rpz:*` type. */
export function policyRuleRules(type: string): TypeRules {
  const { kind, trigger } = partsOf(type);
  const fields = RECORD_DATA[kind] ?? [];
  return {
    required: ['rp_zone', ...fields],
    prepare: (context, data) => prepareRule(context, type, data),
    identify: (context, data) => ({
      key: recordKey(context, kind + trigger, data, kind === 'cname' ? [] : fields),
      name: refName(textOf(data.name), textOf(data.view)),
    }),
    duplicate: duplicateRecord,
  };
}

const TRIGGER_NAMES: Readonly<Record<string, string>> = {
  '': 'Domain',
  ipaddress: 'Ipaddr',
  clientipaddress: 'ClientIpaddr',
};

/** What `allrpzrecords` calls a rule. */
export function policyRuleName(type: string, data: JsonObject): string {
  const { kind, trigger } = partsOf(type);
  if (kind !== 'cname') {
    if (trigger === '') return `Substitute${kind.toUpperCase()}Record`;
    return `SubstituteIPv${kind === 'a' ? 4 : 6}AddressRecord`;
  }
  const subject = TRIGGER_NAMES[trigger];
  if (subject === undefined) {
    return `Substitute${trigger.startsWith('client') ? 'Client' : ''}IPAddressCname`;
  }
  if (data.canonical === '') return `BlockNxdomain${subject}`;
  if (data.canonical === '*') return `BlockNoData${subject}`;
  const passes = ['rpz-passthru', relativeName(textOf(data.name), textOf(data.zone))];
  return trigger !== '' || passes.includes(textOf(data.canonical))
    ? `Passthru${subject}`
    : 'SubstituteCName';
}
