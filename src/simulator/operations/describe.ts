import { isFunction, notAllowed, versionsUpTo } from '../catalog/api.js';
import type { Field } from '../catalog/catalog.js';
import type { Context } from '../context.js';
import { dataError, invalidValue } from '../refusal.js';
import { answer, flagOption, integerOption, type Answer, type Operation } from './operation.js';

function isSearchOnly(field: Field): boolean {
  return field.supports === 's';
}

function inVersion1(fields: Field[]): Field[] {
  return fields
    .filter((field) => !isFunction(field) && !isSearchOnly(field))
    .map((field) => ({
      ...field,
      schema: undefined,
      wapi_primitive: undefined,
      supports_inline_funccall: undefined,
    }));
}

function describeType(context: Context, operation: Operation, isVersion2: boolean): object {
  const { api, behaviour } = context;
  const type = operation.object;
  if (type === 'request' && api.hasRequest) throw notAllowed(type, 'read');
  const schema = api.schema(type);
  if (behaviour.failingSchemas.includes(type))
    throw dataError('No response from discovery service');
  const fields = [...schema.fields.values()];
  const withSearchOnly = flagOption(operation, '_schema_searchable');
  return {
    cloud_additional_restrictions: schema.cloudRestrictions,
    fields: isVersion2
      ? fields.filter((field) => withSearchOnly || !isSearchOnly(field))
      : inVersion1(fields),
    restrictions: schema.restrictions,
    ...(isVersion2 && { schema_version: '2', wapi_primitive: 'object' }),
    type,
    version: api.version,
  };
}

/** Answers `_schema`, for the root or for one type. */
export function describe(context: Context, operation: Operation): Answer {
  const { api } = context;
  const schemaVersion = integerOption(operation, '_schema_version') ?? 1;
  if (schemaVersion !== 1 && schemaVersion !== 2) {
    throw invalidValue('_schema_version', schemaVersion, 'Must be 1 or 2');
  }
  const description =
    operation.object === ''
      ? {
          requested_version: api.version,
          supported_objects: api.types,
          supported_versions: versionsUpTo(api.catalog.wapiVersion),
        }
      : describeType(context, operation, schemaVersion === 2);
  const withDoc = flagOption(operation, '_get_doc');
  const omitDoc = (key: string, value: unknown): unknown => (key === 'doc' ? undefined : value);
  return answer(operation, JSON.stringify(description, withDoc ? undefined : omitDoc));
}
