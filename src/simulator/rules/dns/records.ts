import type { Behaviour } from '../../behaviour.js';
import type { Context, RulesByType, TypeRules } from '../../context.js';
import { epochSeconds, numberOf, show, textOf, type JsonObject } from '../../json.js';
import {
  canonicalAddress,
  FAMILIES,
  formatAddress,
  requireAddress,
  type Family,
} from '../../net/address.js';
import {
  canonicalName,
  parseArpaName,
  punycode,
  relativeName,
  reverseLabels,
} from '../../net/dns-name.js';
import { deleteRows } from '../../objects/rows.js';
import { invalidValue, missingField } from '../../refusal.js';
import { refName } from '../../store/ref.js';
import type { Row } from '../../store/table.js';
import { placeInView, viewKeyOf } from '../find-view.js';
import { pointerName } from './find-zone.js';
import { checkAliasClash, duplicateRecord, placeRecord } from './place-record.js';

const NAME_FIELDS = [
  'canonical',
  'mail_exchanger',
  'nameserver',
  'ptrdname',
  'target',
  'target_name',
];
const SHORT_FIELDS = ['order', 'port', 'preference', 'priority', 'weight'];

/** The fields that tell two records of one name apart, by the last part of the type's name. */
export const RECORD_DATA: Readonly<Record<string, readonly string[]>> = {
  a: ['ipv4addr'],
  aaaa: ['ipv6addr'],
  alias: ['target_name', 'target_type'],
  caa: ['ca_flag', 'ca_tag', 'ca_value'],
  cname: ['canonical'],
  dname: ['target'],
  https: ['priority', 'target_name'],
  mx: ['mail_exchanger', 'preference'],
  naptr: ['order', 'preference', 'replacement'],
  ns: ['nameserver'],
  ptr: ['ptrdname'],
  srv: ['priority', 'weight', 'port', 'target'],
  svcb: ['priority', 'target_name'],
  tlsa: ['certificate_usage', 'selector', 'matched_type', 'certificate_data'],
  txt: ['text'],
  unknown: ['record_type', 'subfield_values'],
};

const TXT_STRING = /"(?:[^"\\]|\\.)*"|[^\s"]+/gs;
/** Quotes were seen to go from a plain word. What has white space or punctuation keeps them. */
const NEEDLESSLY_QUOTED = /^"([^\s"\\;()=]+)"$/;

/** A TXT value as the grid keeps it: of several strings, only those that need quotes have them. */
function storedTxtValue({ loneTxtStringLosesQuotes }: Behaviour, text: string): string {
  const strings: readonly string[] = text.match(TXT_STRING) ?? [];
  const isListOfStrings = text.startsWith('"') && text.replace(TXT_STRING, '').trim() === '';
  if (!isListOfStrings || (strings.length === 1 && !loneTxtStringLosesQuotes)) return text;
  // Strings that touch, as in "a"b, are no list.
  if (strings.join(' ').length > text.length) return text;
  return strings.map((it) => it.replace(NEEDLESSLY_QUOTED, '$1')).join(' ');
}

export function canonicalRecordData({ behaviour }: Context, data: JsonObject): JsonObject {
  const result = { ...data };
  if (typeof data.text === 'string') result.text = storedTxtValue(behaviour, data.text);
  for (const family of FAMILIES) {
    const { field } = family;
    if (data[field] !== undefined) result[field] = canonicalAddress(family, field, data[field]);
  }
  const large = SHORT_FIELDS.find((field) => numberOf(data[field]) > 65_535);
  if (large !== undefined) throw invalidValue(large, data[large], 'Must be between 0 and 65535');
  return result;
}

export function recordKey(
  context: Context,
  kind: string,
  data: JsonObject,
  fields: readonly string[],
): string {
  const zone = textOf(data.zone);
  const owner = punycode(relativeName(textOf(data.name), zone));
  const place = `${viewKeyOf(context, data)}.${reverseLabels(punycode(zone))}`;
  return `dns.bind_${kind}$${[place, owner, ...fields.map((field) => show(data[field]))].join()}`;
}

function prepareRecord(
  context: Context,
  type: string,
  given: JsonObject,
  before?: Row,
): JsonObject {
  const data = placeRecord(context, type, canonicalRecordData(context, given), before);
  for (const field of NAME_FIELDS) {
    if (data[field] === undefined || data[field] === '.') continue;
    const name = canonicalName(field, data[field]);
    data[field] = name;
    data[`dns_${field}`] = punycode(name);
  }
  checkAliasClash(context, type, data, before);
  data.creation_time ??= epochSeconds();
  return data;
}

/** The rules of a type such as `record:mx`, from the part after the colon. */
function recordRules(kind: string): TypeRules {
  const fields = RECORD_DATA[kind] ?? [];
  // A name has one CNAME at most.
  const keyFields = kind === 'cname' ? [] : fields;
  return {
    defaults: { creator: 'STATIC' },
    required: ['name', ...fields],
    prepare: (context, data, before) => prepareRecord(context, `record:${kind}`, data, before),
    identify: (context, data) => ({
      key: recordKey(context, kind, data, keyFields),
      name: refName(
        ...(kind === 'ns' ? [textOf(data.nameserver)] : []),
        textOf(data.name),
        textOf(data.view),
      ),
    }),
    duplicate: duplicateRecord,
  };
}

function addressRecordRules(kind: string, { field }: Family): TypeRules {
  return {
    ...recordRules(kind),
    afterDelete(context, { data }, options) {
      if (!options.remove_associated_ptr) return;
      const pointers = context.store.table('record:ptr').where(field, textOf(data[field]));
      deleteRows(
        context,
        pointers.filter((it) => it.data.view === data.view && it.data.ptrdname === data.name),
      );
    },
  };
}

/** A PTR record's name and its address each follow from the other. */
function nameAndAddress(context: Context, data: JsonObject, before?: Row): JsonObject {
  const isRenamed = before !== undefined && before.data.name !== data.name;
  const held = FAMILIES.filter(({ field }) => data[field] !== undefined);
  const [family = held[0], second] = held.filter(
    ({ field }) => data[field] !== before?.data[field],
  );
  if (second) throw invalidValue(second.field, data[second.field], 'A PTR record has one address');
  if (family && !isRenamed) {
    const value = requireAddress(family, family.field, data[family.field]);
    const name = pointerName(context, placeInView(context, data).view, { family, value });
    return { ipv4addr: undefined, ipv6addr: undefined, [family.field]: data[family.field], name };
  }
  if (data.name === undefined) throw missingField('name');
  const cidr = parseArpaName(textOf(data.name));
  const address = cidr &&
    cidr.first === cidr.last && { [cidr.family.field]: formatAddress(cidr.family, cidr.first) };
  return { ipv4addr: undefined, ipv6addr: undefined, ...address };
}

export const RECORD_RULES: RulesByType = {
  ...Object.fromEntries(
    Object.keys(RECORD_DATA).map((kind) => [`record:${kind}`, recordRules(kind)]),
  ),
  ...Object.fromEntries(
    FAMILIES.map((family) => [
      family.record,
      addressRecordRules(family.record.replace('record:', ''), family),
    ]),
  ),
  'record:ns': { ...recordRules('ns'), required: ['name', 'nameserver', 'addresses'] },
  'record:ptr': {
    ...recordRules('ptr'),
    required: ['ptrdname'],
    prepare: (context, data, before) =>
      prepareRecord(
        context,
        'record:ptr',
        { ...data, ...nameAndAddress(context, data, before) },
        before,
      ),
  },
};
