/** A list that an update can add to and remove from, without giving it whole. */
export interface EditableList {
  /**
   * The member that tells its entries apart. Left out for a list of texts, for which `+` and `-`
   * are not known to work: the gateway reads that list and writes it back.
   */
  readonly key?: string;
}

/** By `type.field`. */
export const EDITABLE_LISTS: ReadonlyMap<string, EditableList> = new Map([
  ['record:host.ipv4addrs', { key: 'ipv4addr' }],
  ['record:host.ipv6addrs', { key: 'ipv6addr' }],
  ['record:host.aliases', {}],
]);

/** Fields of which an object has one, and the grid works out the rest. None can be sent empty. */
export const ALTERNATIVE_FIELDS: ReadonlyMap<string, readonly string[]> = new Map([
  ['record:ptr', ['name', 'ipv4addr', 'ipv6addr']],
  ['network', ['network', 'ipv4addr']],
  ['ipv6fixedaddress', ['ipv6addr', 'ipv6prefix']],
  ['record:host_ipv6addr', ['ipv6addr', 'ipv6prefix']],
]);

/** By `type.field`: the flag that cannot stay on once the field is cleared. */
export const FLAG_NEEDING_VALUE: ReadonlyMap<string, string> = new Map([
  ['record:host_ipv4addr.mac', 'configure_for_dhcp'],
  ['record:host_ipv6addr.duid', 'configure_for_dhcp'],
]);

/** Inputs that say what to do along with a change, and are no change by themselves. */
export const ACTION_FIELDS: ReadonlySet<string> = new Set([
  'enable_immediate_discovery',
  'restart_if_needed',
  'send_rir_request',
  'set_soa_serial_number',
]);

/** By struct type: a member that must be an address there, though another type takes a name in it. */
export const ADDRESS_MEMBERS: ReadonlyMap<string, string> = new Map([['dhcpmember', 'ipv4addr']]);

/** A grid takes every new zone for a forward one unless this field says otherwise. */
export const ZONE_FORMAT = { field: 'zone_format', from: 'fqdn', 4: 'IPV4', 6: 'IPV6' } as const;

/** The WAPI names of fields and members whose values `changes` does not show. */
export const SECRET_FIELDS =
  /pass(?:word|phrase)|secret|token|community|credentials?$|(?:^|_)(?:pwd|key|keytab)$/;

/** A write that the grid has put off, until its time comes or someone approves it. */
export const TASK = {
  wapiType: 'scheduledtask',
  waitsForApproval: [['approval_status', 'PENDING']],
  fields: ['changed_objects', 'task_id', 'ticket_number'],
} as const;

export const FILE_FUNCTIONS_TYPE = 'fileop';

/** File functions that hand out the objects of one type, which their `_object` names. */
export const EXPORT_FUNCTIONS: ReadonlySet<string> = new Set(['csv_export', 'read']);
