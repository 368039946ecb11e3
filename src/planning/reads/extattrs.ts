import { type Json, objectOf } from '../../wapi/json.js';
import type { Row } from './row.js';

export interface Extattr {
  readonly name: string;
  readonly value: Json | undefined;
  /** A ref, or an object that holds one. */
  readonly source: Json | undefined;
}

export function extattrsOf(row: Row, wapiName: string): Extattr[] {
  return Object.entries(objectOf(row.__wire[wapiName])).map(([name, attribute]) => {
    const { value, inheritance_source: source } = objectOf(attribute);
    return { name, value, source };
  });
}
