import { isJsonList, isJsonObject, type Json } from '../wapi/json.js';
import { parseRefIn } from '../wapi/ref.js';
import type { FieldModel } from './model.js';
import {
  didYouMean,
  entriesOf,
  nameMatcher,
  namesMeant,
  type PatternFaults,
} from './name-pattern.js';
import { FIELD_COPIES } from './tables/field-copies.js';
import { typesMeant } from './type-pattern.js';

/** An object, a struct, or a function's input or output, while its fields can still be changed. */
export interface FieldList {
  readonly wapiTypes: readonly string[];
  readonly fields: FieldModel[];
}

/** One entry of `WAPI_HIDDEN_FIELDS`: `field`, `type.field` or `type.field.member`. */
interface Rule {
  readonly text: string;
  /** Written with `!`: what it names stays, whatever the other entries say. */
  readonly keeps: boolean;
  readonly path: readonly string[];
}

type Match = readonly [list: FieldList, wapiName: string];

export function parseHiddenFields(list: string): Rule[] {
  return entriesOf(list).map((entry) => {
    if (!/^!?[a-z0-9_:*]+(\.[a-z0-9_*]+)*$/.test(entry) || /^[^.]*:[^.]*$/.test(entry)) {
      throw new Error(
        `${JSON.stringify(entry)} is not a field pattern; write WAPI names with "*" and commas, as in "tsig_key,*password,record:host.comment".`,
      );
    }
    const text = entry.replace('!', '');
    return { text, keeps: text !== entry, path: text.split('.') };
  });
}

/**
 * Takes the fields that `WAPI_HIDDEN_FIELDS` names out of the model. All that is made from the
 * model (types, filters, orders, inputs, relations) then lacks them without knowing of the setting.
 * A struct is one type wherever it is used, so a member that is hidden in one place is so in all.
 */
export class HiddenFields {
  readonly faults: PatternFaults = { slips: [], unknown: [] };
  private readonly rules: readonly Rule[];
  private readonly listsByType: ReadonlyMap<string, FieldList>;
  private readonly hidden = new Map<FieldList, Set<string>>();

  /** `lists` has the exposed types and their structs; `objectTypes` has the others too. */
  constructor(
    setting: string,
    private readonly lists: readonly FieldList[],
    private readonly objectTypes: readonly string[],
  ) {
    this.rules = parseHiddenFields(setting);
    this.listsByType = new Map(lists.map((list) => [list.wapiTypes.join(), list]));
    if (this.isEmpty) return;
    for (const rule of this.rules.toSorted((a, b) => Number(a.keeps) - Number(b.keeps))) {
      const matches = this.find(rule.path);
      if (matches.length === 0) this.noteFault(rule);
      for (const [list, name] of matches) this.hiddenIn(list)[rule.keeps ? 'delete' : 'add'](name);
    }
    while (this.hideWhatFollows());
    for (const list of lists) this.removeFrom(list);
  }

  get isEmpty(): boolean {
    return this.rules.every((rule) => rule.keeps);
  }

  /** Whether an object of this type, as the grid sends it whole, can hold a hidden value. */
  occurIn(wapiType: string): boolean {
    if (this.isEmpty) return false;
    // The loop also meets the lists that are added as it goes, each once.
    const lists = new Set([this.listsByType.get(wapiType)]);
    for (const list of lists) {
      if (!list) continue;
      const hasJson = list.fields.some((field) => field.value.kind === 'json');
      if (hasJson || this.hiddenIn(list).size > 0) return true;
      for (const field of list.fields) lists.add(this.partOf(field));
    }
    return false;
  }

  private hiddenIn(list: FieldList): Set<string> {
    const names = this.hidden.get(list) ?? new Set();
    this.hidden.set(list, names);
    return names;
  }

  /** The struct or the child that a field holds. */
  private partOf({ value }: FieldModel): FieldList | undefined {
    const isPart = value.kind === 'struct' || (value.kind === 'reference' && value.isChild);
    return isPart ? this.listsByType.get(value.wapiTypes.join()) : undefined;
  }

  private listsOf(typePattern: string): FieldList[] {
    const matches = nameMatcher(typePattern);
    return this.lists.filter((list) => list.wapiTypes.some(matches));
  }

  private namesType(pattern: string): boolean {
    return this.listsOf(pattern).length > 0 || this.objectTypes.some(nameMatcher(pattern));
  }

  private find(path: readonly string[]): Match[] {
    const [first = '', ...rest] = path;
    const walk = (list: FieldList, names: readonly string[]): Match[] => {
      const [name = '', ...members] = names;
      // A search on a struct's member is a field of its own, with a dot in its name.
      const whole = nameMatcher(names.join('.'));
      const starts = nameMatcher(name);
      return list.fields.flatMap((field): Match[] => {
        if (whole(field.wapiName)) return [[list, field.wapiName]];
        const part = members.length > 0 && starts(field.wapiName) && this.partOf(field);
        return part ? walk(part, members) : [];
      });
    };
    return rest.length > 0 && this.namesType(first)
      ? this.listsOf(first).flatMap((list) => walk(list, rest))
      : this.lists.flatMap((list) => walk(list, path));
  }

  private noteFault({ text, path }: Rule): void {
    const [first = '', ...rest] = path;
    const hasType = rest.length > 0 && this.namesType(first);
    const lists = hasType ? this.listsOf(first) : this.lists;
    // WAPI_OBJECTS hides the whole type.
    if (lists.length === 0) return;
    const names = lists.flatMap((list) => this.pathsIn(list, path.length - Number(hasType)));
    const paths = namesMeant(
      (hasType ? rest : path).join('.'),
      new Map(names.map((n) => [n, [n]])),
    );
    const meant = hasType
      ? paths.map((each) => `${first}.${each}`)
      : [...this.withTypeMeant(path), ...paths];
    const fault = `"${text}" matches no field.`;
    if (meant.length > 0) this.faults.slips.push(`${fault} ${didYouMean(meant)}`);
    else this.faults.unknown.push(fault);
  }

  private withTypeMeant([first = '', ...rest]: readonly string[]): string[] {
    if (rest.length === 0) return [];
    const types = [...this.objectTypes, ...this.lists.flatMap((list) => list.wapiTypes)];
    return typesMeant(first, types).map((type) => [type, ...rest].join('.'));
  }

  private pathsIn(list: FieldList | undefined, depth: number): string[] {
    return (list?.fields ?? []).flatMap((field) =>
      depth <= 1
        ? [field.wapiName]
        : this.pathsIn(this.partOf(field), depth - 1).map((path) => `${field.wapiName}.${path}`),
    );
  }

  /** Hides the other ways to a hidden value, and structs with nothing left. Says if it found any. */
  private hideWhatFollows(): boolean {
    const isHidden = ([list, name]: Match): boolean => this.hiddenIn(list).has(name);
    const findAll = (paths: readonly string[]): Match[] =>
      paths.flatMap((path) => this.find(path.split('.')));
    const copies = FIELD_COPIES.flatMap(({ originals, copies: paths }) =>
      findAll(originals).some(isHidden) ? findAll(paths) : [],
    );
    const emptied = this.lists.flatMap((list) =>
      list.fields.flatMap((field): Match[] =>
        this.followsHidden(list, field) ? [[list, field.wapiName]] : [],
      ),
    );
    const found = [...copies, ...emptied].filter((match) => !isHidden(match));
    for (const [list, name] of found) this.hiddenIn(list).add(name);
    return found.length > 0;
  }

  private followsHidden(list: FieldList, field: FieldModel): boolean {
    const lacks = (owner: FieldList | undefined, name: string): boolean =>
      owner !== undefined && this.hiddenIn(owner).has(name);
    if (field.value.kind === 'struct') {
      const struct = this.partOf(field);
      return field.value.fields.every((member) => lacks(struct, member.wapiName));
    }
    // `dns_name` is `name` in punycode.
    if (field.wapiName.startsWith('dns_') && !field.creatable) {
      return lacks(list, field.wapiName.slice('dns_'.length));
    }
    const [head = '', member] = field.wapiName.split('.');
    if (member === undefined) return false;
    const holder = list.fields.find(({ wapiName }) => wapiName === head);
    return lacks(list, head) || lacks(holder && this.partOf(holder), member);
  }

  private removeFrom(list: FieldList): void {
    const kept = list.fields
      .filter(({ wapiName }) => !this.hiddenIn(list).has(wapiName))
      .map((field) => ({
        ...field,
        withoutHidden: (value: Json): Json => this.stripField(field, value),
      }));
    list.fields.splice(0, Infinity, ...kept);
  }

  private stripField(field: FieldModel, value: Json): Json {
    return field.value.kind === 'extattrs' ? value : this.strip(value, this.partOf(field));
  }

  /** The value itself if it holds nothing hidden. An object with a ref says what its type is. */
  strip(value: Json, declared?: FieldList): Json {
    if (isJsonList(value)) {
      const entries = value.map((entry) => this.strip(entry, declared));
      return entries.every((entry, index) => entry === value[index]) ? value : entries;
    }
    if (!isJsonObject(value) || this.isEmpty) return value;
    const list = declared ?? this.listsByType.get(parseRefIn(value)?.type ?? '');
    const entries = Object.entries(value).flatMap(([key, inner = null]): [string, Json][] => {
      const field = list?.fields.find(({ wapiName }) => wapiName === key);
      if (field) return [[key, this.stripField(field, inner)]];
      const isHidden = (list && this.hiddenIn(list).has(key)) || this.mayName(key);
      return isHidden ? [] : [[key, this.strip(inner)]];
    });
    const isSame =
      entries.length === Object.keys(value).length &&
      entries.every(([key, inner]) => inner === (value[key] ?? null));
    return isSame ? value : Object.fromEntries(entries);
  }

  /** For a member whose struct the grid does not describe, so that any struct's entry may be its. */
  private mayName(key: string): boolean {
    const naming = this.rules.filter(
      ({ path }) =>
        nameMatcher(path.at(-1) ?? '')(key) &&
        !(path.length === 2 && this.objectTypes.includes(path[0] ?? '')),
    );
    return (
      !key.startsWith('_') &&
      naming.some(({ keeps }) => !keeps) &&
      !naming.some(({ keeps, path }) => keeps && path.length === 1)
    );
  }
}
