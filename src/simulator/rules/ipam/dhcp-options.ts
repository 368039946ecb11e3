import type { Context } from '../../context.js';
import { numberOf, objectsOf, own, show, textOf, type Json, type JsonObject } from '../../json.js';
import { missingMember, protoError } from '../../refusal.js';
import type { Row } from '../../store/table.js';

const OPTION_NUMBERS: Readonly<Record<string, number>> = {
  'subnet-mask': 1,
  'time-offset': 2,
  routers: 3,
  'domain-name-servers': 6,
  'host-name': 12,
  'domain-name': 15,
  'broadcast-address': 28,
  'ntp-servers': 42,
  'vendor-encapsulated-options': 43,
  'netbios-name-servers': 44,
  'dhcp-lease-time': 51,
  'vendor-class-identifier': 60,
  'tftp-server-name': 66,
  'bootfile-name': 67,
  'domain-search': 119,
  'dhcp6.name-servers': 23,
  'dhcp6.domain-search': 24,
};
const OPTIONS_WITH_FLAG = [
  'routers',
  'router-templates',
  'domain-name-servers',
  'domain-name',
  'broadcast-address',
  'broadcast-address-offset',
  'dhcp-lease-time',
  'dhcp6.name-servers',
];

const INACTIVE_LEASE_TIME = {
  name: 'dhcp-lease-time',
  num: 51,
  use_option: false,
  value: '43200',
  vendor_class: 'DHCP',
};

export function completeOption(option: JsonObject, isActiveByDefault = true): JsonObject {
  if (option.value === undefined) throw missingMember('value');
  if ((option.name ?? option.num) === undefined) throw missingMember('num');
  const name =
    option.name ?? Object.keys(OPTION_NUMBERS).find((it) => OPTION_NUMBERS[it] === option.num);
  const takesFlag = OPTIONS_WITH_FLAG.includes(textOf(name));
  if (!takesFlag && option.use_option !== undefined) {
    throw protoError(`Option ${show(name ?? option.num)} can not have a use_option flag`);
  }
  return {
    name,
    num: option.num ?? own(OPTION_NUMBERS, textOf(name)),
    use_option: takesFlag ? (option.use_option ?? isActiveByDefault) : undefined,
    value: option.value,
    vendor_class: option.vendor_class ?? (textOf(name).startsWith('dhcp6.') ? 'DHCPv6' : 'DHCP'),
  };
}

/** An object's options as they read: with a lease time, which is inactive if none was set. */
export function readOptions({ behaviour }: Context, { data }: Row): Json {
  const held = objectsOf(data.options);
  const hasLeaseTime = held.some(({ name }) => name === INACTIVE_LEASE_TIME.name);
  const options = hasLeaseTime ? held : [INACTIVE_LEASE_TIME, ...held];
  if (behaviour.optionOrder === 'sent') return options;
  return options.toSorted((a, b) => numberOf(a.num) - numberOf(b.num));
}
