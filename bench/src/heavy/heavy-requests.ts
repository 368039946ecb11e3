import type { IntrospectionInputValue, IntrospectionSchema, IntrospectionTypeRef } from 'graphql';
import { pickFrom, type Random } from '../measure/random.js';
import { isList, type Place, printType, SchemaWalk } from './argument-places.js';

export interface HeavyRequest {
  readonly name: string;
  readonly query: string;
  readonly variables: Readonly<Record<string, unknown>>;
  /** It is past a stated bound, so it has to be refused. */
  readonly isPastBound: boolean;
}

/** The defaults that the manual states. */
const TEXT = 65_536;
const LIST = 10_000;
const ALIASES = 1000;
const BODY_BYTES = 2 ** 20;

interface Fill {
  readonly text?: number;
  /** The entries of the innermost list on the path, and of the list around it. */
  readonly entries?: number;
  readonly outerEntries?: number;
  readonly aliases?: number;
}

const FILLS: Readonly<Record<string, Fill>> = {
  'text at its bound': { text: TEXT },
  'text past its bound': { text: TEXT + 1 },
  'long text in every alias': { text: 1000, aliases: ALIASES },
  'text at its bound in every alias': { text: TEXT, aliases: ALIASES },
  'list at its bound': { entries: LIST },
  'list past its bound': { entries: LIST + 1 },
  'list of long texts': { entries: 1000, text: 900 },
  'lists in lists': { entries: 1000, outerEntries: 30 },
  'list in every alias': { entries: 50, aliases: ALIASES },
  'long list in many aliases': { entries: 1000, aliases: 50 },
};

/** Each is the worst case of some parser: names, addresses, quoted text, patterns, IDNA. */
const TEXT_UNITS = ['a', 'a.', '1', '1.', ':', ' ', '"a" ', '\\', '(a*)*', 'é', '/', '%', '0-'];
const NUMBERS = [1000, 2 ** 31 - 1];

/** What makes a request reach an object, where the grid has one. By argument or field name. */
export type Targets = Readonly<Record<string, string>>;

/**
 * Fills the schema's arguments up to their bounds and past them. Most places differ only in the
 * type or field that they belong to, so one of each kind is drawn, and gets each fill that fits.
 */
export function heavyRequests(
  schema: IntrospectionSchema,
  targets: Targets,
  random: Random,
): (() => HeavyRequest)[] {
  const walk = new SchemaWalk(schema);
  const kinds = new Map<string, { seen: number; place: Place }>();
  for (const place of walk.places()) {
    const key = kindOf(walk, place);
    const kind = kinds.get(key) ?? { seen: 0, place };
    if (random() * ++kind.seen < 1) kind.place = place;
    kinds.set(key, kind);
  }
  return [...kinds.values()].flatMap(({ place }) => {
    const hasList = place.path.some(({ type }) => isList(type));
    const leaf = place.path.at(-1)?.type;
    const isText = ['String', 'ID', 'JSON', 'ExtattrValue'].includes(leafName(walk, leaf));
    const fills = Object.entries(FILLS).filter(
      ([, { text, entries }]) => (isText || !text) && (hasList || !entries),
    );
    if (fills.length === 0) fills.push(['large value in every alias', { aliases: ALIASES }]);
    return fills.map(([name, fill]) => {
      const picks = { unit: pickFrom(TEXT_UNITS, random), number: pickFrom(NUMBERS, random) };
      return () => new RequestWriter(walk, targets, place, { ...fill, ...picks }).write(name);
    });
  });
}

function leafName(walk: SchemaWalk, ref: IntrospectionTypeRef | undefined): string {
  const type = ref && walk.named(ref);
  return type?.kind === 'SCALAR' ? type.name : 'enum';
}

/** The members of an object's own input or filter count as one name, since one code serves them. */
function kindOf(walk: SchemaWalk, { operation, underList, field, path }: Place): string {
  const verb =
    operation === 'mutation' ? /^(create|update|upsert|delete|next)?/.exec(field.name) : [];
  const names = path.map(({ name, type }, at) => {
    const holder = path[at - 1];
    const isShared = holder
      ? /Filter$|^Extattr|^Next|Source|Pool/.test(walk.named(holder.type)?.name ?? '')
      : walk.membersOf(type).length > 0 || operation === 'mutation' || isList(type);
    return `${isShared || /^(first|after)$/.test(name) ? name : '*'}${isList(type) ? '[]' : ''}`;
  });
  const leaf = leafName(walk, path.at(-1)?.type);
  const isText = leaf === 'String' || leaf === 'ExtattrValue';
  // Operators differ only on text, and what is nested in a filter is treated as it is at the top.
  const isNested = path.some(({ name }) => /^(and|or|not)$/.test(name));
  const isPlain = !isNested && (isText || path.length < 3);
  const shown = isPlain ? names : names.filter((name, at) => at === 0 || name.endsWith('[]'));
  // A mutation's filter is read by the same code as a query's.
  const isTarget = operation === 'mutation' && /^(where|expect)$/.test(names[0] ?? '');
  const work = isTarget ? [names[0], shown.some((name) => name.endsWith('[]'))] : shown;
  return [verb?.[0], operation, underList !== undefined, isText || leaf, ...work].join(' ');
}

class RequestWriter {
  private made = 0;

  constructor(
    private readonly walk: SchemaWalk,
    private readonly targets: Targets,
    private readonly place: Place,
    private readonly fill: Fill & { readonly unit: string; readonly number: number },
  ) {}

  write(fillName: string): HeavyRequest {
    const { operation, underList, field, path } = this.place;
    const { text = 0, entries = 0, aliases = 1 } = this.fill;
    const variables = this.objectAlong(field.args, path);
    const args = field.args.filter(({ name }) => name in variables);
    const declared = args.map(({ name, type }) => `$${name}: ${printType(type)}`).join(', ');
    const call = `${field.name}(${args.map(({ name }) => `${name}: $${name}`).join(', ')})`;
    const inner = this.walk.fieldsOf(field.type).map(({ name }) => name);
    const selection = inner.includes('nodes') ? '{ nodes { id } }' : '{ __typename }';
    const one = inner.length > 0 ? `${call} ${selection}` : call;
    const all = Array.from({ length: aliases }, (_, at) => `a${at}: ${one}`).join(' ');
    const body = underList ? `${underList}(first: 1000) { nodes { ${all} } }` : all;
    const directive = operation === 'mutation' && aliases > 1 ? '@atomic' : '';
    const query = `${operation} (${declared}) ${directive} { ${body} }`;
    const where = [underList, field.name, ...path.map(({ name }) => name)].filter(Boolean);
    return {
      name: `${where.join('.')}: ${fillName}${text ? ` (${this.fill.unit})` : ''}`,
      query,
      variables,
      isPastBound: text > TEXT || entries > LIST || text * aliases > 4 * BODY_BYTES,
    };
  }

  /** An object that holds the filled path, what is required beside it, and a target if it takes one. */
  private objectAlong(
    members: readonly IntrospectionInputValue[],
    [next, ...rest]: Place['path'],
  ): Record<string, unknown> {
    const object: Record<string, unknown> = {};
    const isArguments = members === this.place.field.args;
    for (const member of members) {
      const isRequired = member.type.kind === 'NON_NULL' && !member.defaultValue;
      const isTarget =
        isArguments &&
        this.place.operation === 'mutation' &&
        member.name === 'where' &&
        next?.name !== 'id';
      if (member === next) object[member.name] = this.valueAlong(member, rest);
      else if (isRequired || isTarget) object[member.name] = this.plainValue(member);
    }
    return object;
  }

  private valueAlong(input: IntrospectionInputValue, rest: Place['path']): unknown {
    const one = (): unknown =>
      rest.length > 0 ? this.objectAlong(this.walk.membersOf(input.type), rest) : this.leaf(input);
    if (!isList(input.type)) return one();
    // A third long list would only make a body far past MAX_BODY_BYTES, and seconds to write here.
    const listsInside = rest.filter(({ type }) => isList(type)).length;
    const length = [this.fill.entries, this.fill.outerEntries][listsInside] ?? 1;
    return Array.from({ length }, one);
  }

  private leaf(input: IntrospectionInputValue): unknown {
    const { text, unit, number } = this.fill;
    const count = this.made++;
    const kind = leafName(this.walk, input.type);
    if (text) return `${count > 0 ? count : ''}${unit.repeat(text)}`.slice(0, text);
    if (kind === 'Int' || kind === 'UnsignedInt') return this.fill.entries ? count : number;
    if (kind === 'ID') return `record:host/${btoa(`dns.host$${count}`).replaceAll('=', '')}`;
    if (kind !== 'String') return this.plainLeaf(input);
    const names = this.place.path.map(({ name }) => name).join();
    const address = `10.${100 + (count >> 16)}.${(count >> 8) & 255}.${count & 255}`;
    if (/network|container/i.test(names) && !/view/i.test(names)) return `${address}/32`;
    return /addr|exclude/i.test(names) ? address : `n${count}.example.com`;
  }

  private plainValue(input: IntrospectionInputValue): unknown {
    const members = this.walk.membersOf(input.type);
    const value = members.length > 0 ? this.plainObject(members) : this.plainLeaf(input);
    return isList(input.type) ? [value] : value;
  }

  private plainObject(members: readonly IntrospectionInputValue[]): object {
    const target = members.find(({ name }) => name in this.targets);
    const required = members.filter(({ type }) => type.kind === 'NON_NULL');
    const object = Object.fromEntries(required.map((each) => [each.name, this.plainValue(each)]));
    if (!target || required.length > 0) return object;
    const isFilter = this.walk.membersOf(target.type).length > 0;
    const value = this.targets[target.name];
    return { [target.name]: isFilter ? { eq: value } : value };
  }

  private plainLeaf({ name, type }: IntrospectionInputValue): unknown {
    const named = this.walk.named(type);
    if (named?.kind === 'ENUM') return named.enumValues[0]?.name;
    if (named?.name === 'Boolean') return true;
    if (named?.name === 'DateTime') return '2040-01-01T00:00:00Z';
    if (/Int$|Float/.test(named?.name ?? '')) return name === 'max' ? 1000 : 24;
    return this.targets[name] ?? 'Site';
  }
}
