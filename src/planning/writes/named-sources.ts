import {
  isJsonList,
  isJsonObject,
  type Json,
  type JsonObject,
  listOf,
  objectOf,
} from '../../wapi/json.js';
import { ALLOCATION_INPUTS } from './encode-input.js';

const SOURCE_INPUTS = ['from', ...Object.values(ALLOCATION_INPUTS)];

/** The allocation sources in a mutation's arguments, at any depth, before anything is planned. */
export function sourcesIn(args: JsonObject): JsonObject[] {
  const sources: JsonObject[] = [];
  const search = (value: Json | undefined): void => {
    if (isJsonList(value)) value.forEach(search);
    if (!isJsonObject(value)) return;
    for (const name of Object.keys(value)) {
      if (SOURCE_INPUTS.includes(name)) sources.push(objectOf(value[name]));
      else search(value[name]);
    }
  };
  search(args);
  return sources;
}

/** The networks, ranges, containers and ids that a source names. Each takes a read to find. */
export function namesIn({ network, range, container, id, pool }: JsonObject): string[] {
  const { networks, ranges, containers } = objectOf(pool);
  return [network, range, container, id, ...listOf(networks ?? ranges ?? containers)].filter(
    (name) => typeof name === 'string',
  );
}
