import { breaks, type Context } from '../context.js';
import {
  entriesOf,
  isObject,
  listOf,
  mapTexts,
  objectOf,
  own,
  parseJson,
  show,
  type Json,
  type JsonObject,
} from '../json.js';
import { attributeOf } from '../objects/attributes.js';
import { pickOne } from '../objects/search.js';
import { dataError, protoError } from '../refusal.js';

function valueAt(result: JsonObject, path: string, firstIndex: number): Json | undefined {
  if (path.startsWith('*')) return attributeOf(result, path.slice(1))?.value;
  const [, field, position] = /^(.+)\[(\d+)\]$/.exec(path) ?? [];
  if (field === undefined) return own(result, path);
  const list = own(result, field);
  return Array.isArray(list) ? list[Number(position) - firstIndex] : undefined;
}

/** The variables that the members of one `/request` share. */
export class RequestState {
  private readonly variables = new Map<string, Json>();

  assign(values: JsonObject): void {
    for (const [name, value] of entriesOf(values)) this.variables.set(name, value);
  }

  /** Only what a member's answer holds can be kept. */
  assignFrom(context: Context, answerText: string, paths: JsonObject): void {
    const answer = parseJson(answerText);
    const result = pickOne(context, listOf(own(objectOf(answer), 'result') ?? answer));
    if (result === undefined) throw dataError('The search for assign_state returned no object');
    const firstIndex = breaks(context, 'stateIndexFromZero') ? 1 : 0;
    for (const [name, path] of entriesOf(paths)) {
      const value = valueAt(isObject(result) ? result : { _ref: result }, show(path), firstIndex);
      if (value === undefined)
        throw protoError(`Field for assign_state not in result: ${show(path)}`);
      this.variables.set(name, value);
    }
  }

  substitute(value: Json): Json {
    return mapTexts(value, (text) =>
      text.replace(/##STATE:(.+?):##/g, (_marker, name: string) => {
        if (!this.variables.has(name)) throw protoError(`Unknown state variable: ${name}`);
        return show(this.variables.get(name));
      }),
    );
  }

  display(): string {
    return JSON.stringify(Object.fromEntries(this.variables));
  }
}
