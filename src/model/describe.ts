import { nameMatcher, type NameMatcher } from './name-pattern.js';
import { fieldName } from './names.js';
import type { FieldSchema } from './snapshot.js';
import { ADDRESS_FIELDS } from './tables/descriptions/addresses.js';
import { COMMON_FIELDS, UNITS } from './tables/descriptions/common.js';
import { DNS_FIELDS } from './tables/descriptions/dns.js';

const TEXTS = new Map<string, [appliesTo: NameMatcher, text: string][]>();
for (const [key, text] of [...DNS_FIELDS, ...ADDRESS_FIELDS, ...COMMON_FIELDS]) {
  const [field = '', type = '*'] = key.split('.').reverse();
  TEXTS.set(field, [...(TEXTS.get(field) ?? []), [nameMatcher(type), text]]);
}

const UNIT_TEXTS = [...UNITS].map(([pattern, text]) => [nameMatcher(pattern), text] as const);

/** Every description ends with the WAPI name, by which people who know WAPI find their way. */
export function withWapiName(text: string | undefined, wapiName: string): string {
  const origin = `WAPI: \`${wapiName}\``;
  return text?.trim() ? `${text.trim()}\n\n${origin}` : origin;
}

/** The grid's own text or else ours, and the unit. `siblings` are the fields of its owner. */
export function describeField(
  { name, doc, type }: FieldSchema,
  ownerTypes: readonly string[],
  siblings: readonly FieldSchema[],
): string {
  const own = TEXTS.get(name)?.find(([appliesTo]) => ownerTypes.some(appliesTo))?.[1];
  const isNumber = type[0] === 'uint' || type[0] === 'int';
  const unit = isNumber ? UNIT_TEXTS.find(([appliesTo]) => appliesTo(name))?.[1] : undefined;
  const text = doc?.trim() || (own ?? describeFlag(name, siblings));
  return withWapiName(unit ? `${text ?? ''} ${unit}` : text, name);
}

function describeFlag(name: string, siblings: readonly FieldSchema[]): string | undefined {
  if (!name.startsWith('use_')) return undefined;
  const [first, ...others] = siblings.filter((field) => field.overridden_by === name);
  if (!first) return undefined;
  const subject = `\`${fieldName(first.name)}\` ${others.length > 0 ? 'and its like apply' : 'applies'}`;
  return `Whether ${subject} in place of the inherited value.`;
}
