import type { Model, ObjectModel } from '../../model/model.js';
import { authorizeFunctionTypes } from '../../planning/authorize-function.js';
import type { Search, Term } from '../../wapi/batching/read.js';
import { badInput } from '../../wapi/gateway-error.js';
import type { JsonObject } from '../../wapi/json.js';
import type { FileContext } from './file-request.js';
import { functionArguments, onlyValue, typedValue } from './function-arguments.js';

export interface ExportArguments {
  readonly options: JsonObject;
  readonly search: Search;
}

/** An export's own arguments start with `_`. The others search the type that it exports. */
export function exportArguments(
  name: string,
  query: URLSearchParams,
  { model, access }: FileContext,
): ExportArguments {
  if (!query.has('_object')) throw badInput('Name the type to export, as _object=record:host.');
  const isOption = (key: string): boolean => key.startsWith('_');
  const own = new URLSearchParams([...query].filter(([key]) => isOption(key)));
  const options = functionArguments(model, name, own);
  // Before the terms, whose errors would describe a hidden type.
  authorizeFunctionTypes(model, access, 'fileop', name, options);
  const search = [...new Set(query.keys())]
    .filter((key) => !isOption(key))
    .map((key) => termOf(exportedObject(model, query), key, onlyValue(query, key)));
  return { options, search };
}

export function exportedObject(model: Model, query: URLSearchParams): ObjectModel {
  const wapiType = onlyValue(query, '_object');
  const object = model.objects.get(wapiType);
  if (!object) throw badInput(`The grid has no object type "${wapiType}".`);
  return object;
}

function termOf(object: ObjectModel, key: string, text: string): Term {
  const hidesAttributes = object.hasHiddenFields && !object.fieldsByWapiName.has('extattrs');
  if (key.startsWith('*') && !hidesAttributes) return [key, text];
  const name = key.replace(/[!:~<>]{1,3}$/, '');
  const field = object.fieldsByWapiName.get(name);
  if (field?.searchModifiers === undefined) {
    throw badInput(`"${object.wapiType}" cannot be searched by "${name}".`);
  }
  return [key, key.includes('~') ? text : typedValue(field, text)];
}
