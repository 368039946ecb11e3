import type { Model } from '../model/model.js';
import {
  LOOKING_FUNCTIONS,
  OWNER_OF_PART,
  READING_FILE_FUNCTIONS,
  ROW_TYPE_FIELDS,
  SELF_CONTAINED_FILE_FUNCTIONS,
} from '../model/tables/quirks.js';
import { EXPORT_FUNCTIONS, FILE_FUNCTIONS_TYPE } from '../model/tables/write-rules.js';
import { governingType } from '../model/type-pattern.js';
import { GatewayError } from '../wapi/gateway-error.js';
import type { JsonObject } from '../wapi/json.js';
import { authorize, isAllowed, type Right } from './authorize.js';
import type { Access } from './operation.js';

/** Their nested fields reach only their own parts. */
const OWNERS = new Set(OWNER_OF_PART.values());

/** Throws unless the caller may call this function with this data, and see all that it hands out. */
export function authorizeFunction(
  model: Model,
  access: Access,
  wapiType: string,
  functionName: string,
  data: JsonObject,
): void {
  authorizeFunctionTypes(model, access, wapiType, functionName, data);
  if (wapiType !== FILE_FUNCTIONS_TYPE || SELF_CONTAINED_FILE_FUNCTIONS.has(functionName)) return;
  const exported = model.objects.get(exportedType(model, functionName, data) ?? '');
  if (exported ? !exported.hasHiddenFields : !model.hidesFields) return;
  throw new GatewayError(
    'FORBIDDEN',
    `The file of "${functionName}" could hold fields that this gateway hides (WAPI_HIDDEN_FIELDS).`,
  );
}

/** The same by scopes and `WAPI_OBJECTS` alone, for a caller that takes hidden fields out itself. */
export function authorizeFunctionTypes(
  model: Model,
  access: Access,
  wapiType: string,
  functionName: string,
  data: JsonObject,
): void {
  const isFileFunction = wapiType === FILE_FUNCTIONS_TYPE;
  const onlyReads = isFileFunction
    ? READING_FILE_FUNCTIONS.test(functionName)
    : LOOKING_FUNCTIONS.has(functionName);
  const right: Right = onlyReads ? 'read' : 'write';
  authorize(model, access, right, wapiType);
  if (!isFileFunction || SELF_CONTAINED_FILE_FUNCTIONS.has(functionName)) return;

  const exported = exportedType(model, functionName, data);
  if (exported !== undefined) {
    authorize(model, access, 'read', exported);
  } else if (
    model.hidesTypes ||
    ![...model.objects.keys()].every((type) => isAllowed(model, access, right, type))
  ) {
    throw new GatewayError(
      'FORBIDDEN',
      `"${functionName}" can ${right} objects of any type, so it needs ${right} access to every type, with none hidden by WAPI_OBJECTS. The scopes for that are "${right}:* ${right}:admin ${right}:files".`,
    );
  }
}

/** The one type that an export holds. Listings and nested fields reach into other types. */
function exportedType(model: Model, functionName: string, data: JsonObject): string | undefined {
  const { _object: type, _return_fields: fields = '' } = data;
  if (!EXPORT_FUNCTIONS.has(functionName)) return undefined;
  if (typeof type !== 'string' || typeof fields !== 'string') return undefined;
  if (!model.objects.has(type)) return model.exposes(type) ? undefined : type;
  const isNested = fields.includes('.') && !OWNERS.has(governingType(type));
  return ROW_TYPE_FIELDS.has(type) || isNested ? undefined : type;
}
