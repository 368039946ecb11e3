import { own } from '../json.js';
import { protoError, type Refusal } from '../refusal.js';
import { sharedDefaultCatalog, type Catalog, type Field } from './catalog.js';

const RELEASES =
  `1.0 1.1 1.2 1.2.1 1.3 1.4 1.4.1 1.4.2 1.5 1.6 1.6.1 1.7 1.7.1 1.7.2 1.7.3 1.7.4 1.7.5
  2.0 2.1 2.1.1 2.1.2 2.2 2.2.1 2.2.2 2.3 2.3.1 2.4 2.5 2.6 2.6.1 2.7 2.7.1 2.7.2 2.7.3 2.8 2.9
  2.9.1 2.9.5 2.9.7 2.10 2.10.1 2.10.2 2.10.3 2.10.5 2.11 2.11.1 2.11.2 2.11.3 2.12 2.12.1 2.12.2
  2.12.3 2.13 2.13.1 2.13.4 2.13.5 2.13.6 2.13.7`.split(/\s+/);

/** The version in which each feature came. */
export const SINCE = {
  paging: '1.5',
  schema: '1.7.5',
  request: '2.1',
  schemaVersion2: '2.6',
  inheritance: '2.10.2',
};

/** Fields that could be read before they could be searched, by `type.field`. */
const SEARCHABLE_SINCE: Readonly<Record<string, string>> = { 'lease.network': '2.11' };

export function isAtLeast(version: string, least: string): boolean {
  return version.localeCompare(least, 'en', { numeric: true }) >= 0;
}

/** In string order, as a grid lists them. */
export function versionsUpTo(highest: string): string[] {
  return [
    ...new Set([...RELEASES.filter((release) => isAtLeast(highest, release)), highest]),
  ].sort();
}

export type Fields = ReadonlyMap<string, Field>;

export interface TypeSchema {
  readonly type: string;
  readonly restrictions: readonly string[];
  readonly cloudRestrictions: readonly string[];
  readonly fields: Fields;
}

export function byName(fields: readonly Field[] = []): Fields {
  return new Map(fields.map((field) => [field.name, field]));
}

export function isFunction(field: Field): boolean {
  return field.wapi_primitive === 'funccall';
}

export function notAllowed(type: string, operation: string): Refusal {
  const name = operation.includes(' ') ? `"${operation}"` : operation;
  return protoError(`Operation ${name} not allowed for ${type}`);
}

export function checkAllowed(schema: TypeSchema, operation: string): void {
  if (schema.restrictions.includes(operation)) throw notAllowed(schema.type, operation);
}

/** A catalog as it looks under one WAPI version. */
export class Api {
  private readonly schemas = new Map<string, TypeSchema>();
  readonly hasRequest: boolean;

  constructor(
    readonly catalog: Catalog,
    readonly version: string,
  ) {
    this.hasRequest = isAtLeast(version, SINCE.request);
  }

  get types(): string[] {
    const listed = Object.keys(this.catalog.objects).filter((type) => type !== 'request');
    return (this.hasRequest ? [...listed, 'request'] : listed).sort();
  }

  has(type: string): boolean {
    return type !== 'request' && Object.hasOwn(this.catalog.objects, type);
  }

  /** The schema of a type that a caller named. */
  schema(type: string): TypeSchema {
    if (!this.has(type)) throw protoError(`Unknown object type (${type})`);
    return this.innerSchema(type);
  }

  /** A partial snapshot may leave out a type, such as a host's address, that others contain. */
  innerSchema(type: string): TypeSchema {
    let schema = this.schemas.get(type);
    if (!schema) {
      const entry = own(this.catalog.objects, type) ?? own(sharedDefaultCatalog().objects, type);
      schema = {
        type,
        restrictions: entry?.restrictions ?? [],
        cloudRestrictions: entry?.cloud_additional_restrictions ?? [],
        fields: byName(entry?.fields.map((field) => this.backdate(type, field))),
      };
      this.schemas.set(type, schema);
    }
    return schema;
  }

  private backdate(type: string, field: Field): Field {
    const since = SEARCHABLE_SINCE[`${type}.${field.name}`];
    if (since === undefined || isAtLeast(this.version, since)) return field;
    return { ...field, supports: field.supports.replace('s', ''), searchable_by: undefined };
  }
}
