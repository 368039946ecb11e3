import { badInput } from '../../wapi/gateway-error.js';
import {
  isJsonList,
  type Json,
  type JsonObject,
  listOf,
  objectOf,
  textOf,
} from '../../wapi/json.js';
import type { Data } from './write.js';

type Entry = readonly [name: string, attribute: JsonObject];

/**
 * A list on create, and edits on update. WAPI's plain `extattrs` replaces every attribute, so only
 * `replace` uses it; the other edits merge.
 */
export function encodeExtattrs(wapiName: string, input: Json): Data {
  if (isJsonList(input)) return { [wapiName]: toMap(input.map((each) => valueEntry(each))) };

  const { set, remove, inherit, replace, descendantsAction } = objectOf(input);
  const action = encodeAction(descendantsAction);
  const named = (names: Json | undefined, attribute: JsonObject): Entry[] =>
    listOf(names).map((name) => [textOf(name) ?? '', attribute]);
  // `extattrs-` has no place for what to do with descendants.
  const removed = action ? [] : named(remove, {});
  const merged = [
    ...listOf(set).map((each) => valueEntry(each, action)),
    ...named(inherit, { inheritance_operation: 'INHERIT', ...action }),
    ...(action ? named(remove, { inheritance_operation: 'DELETE', ...action }) : []),
  ];
  toMap([...merged, ...removed]);

  if (isJsonList(replace)) {
    if (merged.length + removed.length === 0) {
      return { [wapiName]: toMap(replace.map((each) => valueEntry(each, action))) };
    }
    throw badInput(
      '"replace" sets all attributes, so it cannot go with "set", "remove" or "inherit".',
    );
  }
  return {
    ...(merged.length > 0 && { [`${wapiName}+`]: toMap(merged) }),
    ...(removed.length > 0 && { [`${wapiName}-`]: toMap(removed) }),
  };
}

function valueEntry(input: Json, defaultAction?: JsonObject): Entry {
  const { name, value, descendantsAction } = objectOf(input);
  return [textOf(name) ?? '', { value, ...(encodeAction(descendantsAction) ?? defaultAction) }];
}

function encodeAction(input: Json | undefined): JsonObject | undefined {
  const { optionWithEa, optionWithoutEa, optionDeleteEa } = objectOf(input);
  const options = Object.entries({
    option_with_ea: optionWithEa,
    option_without_ea: optionWithoutEa,
    option_delete_ea: optionDeleteEa,
  }).filter(([, option]) => option);
  return options.length > 0 ? { descendants_action: Object.fromEntries(options) } : undefined;
}

/** Refuses a name that stands twice, since a map would keep only one of the two. */
function toMap(entries: readonly Entry[]): JsonObject {
  const seen = new Set<string>();
  for (const [name] of entries) {
    if (seen.has(name)) {
      throw badInput(`The attribute "${name}" is named twice; give several values as one list.`);
    }
    seen.add(name);
  }
  return Object.fromEntries(entries);
}
