import { protoError, type Refusal } from '../refusal.js';
import { own } from '../json.js';
import { sharedDefaultCatalog, type Catalog, type Field } from './catalog.js';
import { isAtLeast, SEARCHABLE_SINCE, SINCE } from './versions.js';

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
