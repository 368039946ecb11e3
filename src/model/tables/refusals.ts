/** Where the grid's error texts name a value: in quotes, after a colon, or as an address or ref. */
export const NAMED_VALUES: readonly RegExp[] = [
  /'([^']+)'/g,
  /"([^"]+)"/g,
  /: ([^:]+)$/g,
  /^(?:Reference|View|Network View) (.+) not found$/g,
  /(?<![\da-f.:])([\da-f]*[.:][\da-f.:]*[\da-f:](?:\/\d+)?)/g,
  /RR name (\S+)/g,
];

/** An error that names no value, and the only calls that can meet it. */
export interface RefusalRule {
  readonly text: RegExp;
  /** The function that the call runs, inline or on its own. */
  readonly calling?: string;
  /** The types that the call writes, as a type pattern. */
  readonly writing?: string;
}

export const NO_PARENT_ZONE = /A parent was not found/;

export const REFUSAL_RULES: readonly RefusalRule[] = [
  { text: /available IP/, calling: 'next_available_ip' },
  { text: /number of networks/, calling: 'next_available_network' },
  { text: /parent network for the DHCP range/, writing: '*range' },
  { text: NO_PARENT_ZONE, writing: 'record:*,zone_*' },
];

export const MISSING_FIELD = /^field for create missing: (\w+)$/;

/** The zones that hold records, and the field by which one is found. */
export const PARENT_ZONES = { wapiType: 'zone_auth', nameField: 'fqdn' } as const;
