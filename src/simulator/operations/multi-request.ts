import { notAllowed } from '../catalog/api.js';
import { breaks, type Context } from '../context.js';
import { entriesOf, isObject, objectOf, show, type Json, type JsonObject } from '../json.js';
import { forbiddenObject } from '../objects/access.js';
import { invalidValue, missingMember, protoError, unknownField } from '../refusal.js';
import { integerOption, unknownOption, type Answer, type Operation } from './operation.js';
import { perform } from './perform.js';
import { ROW_CAP, tooManyRows } from './read.js';
import { RequestState } from './request-state.js';

const SINGLE_KEYS = new Map([
  ['method', 'string'],
  ['object', 'string'],
  ['data', 'object'],
  ['args', 'object'],
]);
const MEMBER_KEYS = new Map([
  ...SINGLE_KEYS,
  ['assign_state', 'object'],
  ['enable_substitution', 'boolean'],
  ['discard', 'boolean'],
]);

function checkMember(member: Json | undefined, keys: ReadonlyMap<string, string>): JsonObject {
  if (!isObject(member)) throw invalidValue('request', member, 'Must be an object');
  for (const [key, value] of entriesOf(member)) {
    const kind = keys.get(key);
    if (kind === undefined) throw unknownField(key);
    const fits = kind === 'object' ? isObject(value) : typeof value === kind;
    if (!fits) throw invalidValue(key, value, `Must be ${kind} type`);
  }
  if (member.method === undefined) throw missingMember('method');
  return member;
}

function operationOf(member: JsonObject, form: 'single' | 'member'): Operation {
  if (member.object === undefined) throw missingMember('object');
  const args = entriesOf(objectOf(member.args));
  const others = args.filter(([name]) => !name.startsWith('_'));
  if (others[0] && (form === 'member' || member.method === 'GET'))
    throw unknownOption(...others[0]);
  return {
    method: show(member.method),
    object: show(member.object),
    options: Object.fromEntries(args.filter(([name]) => name.startsWith('_'))),
    arguments: others.map(([name, value]) => [name, show(value)]),
    data: objectOf(member.data),
    form,
  };
}

function checkStateSource(context: Context, { method, options }: Operation): void {
  const assumption = options._function === undefined ? 'stateFromWrite' : 'stateFromFunction';
  if (method !== 'GET' && breaks(context, assumption)) throw unknownField('assign_state');
}

function performList(context: Context, members: Json[]): Answer['parts'] {
  const { behaviour } = context;
  if (members.length > behaviour.memberLimit) {
    throw protoError(`Too many objects in the request (> ${behaviour.memberLimit})`);
  }
  const state = new RequestState();
  const kept: { parts: Answer['parts']; isDisplay: boolean }[] = [];
  let rows = 0;
  let rowCap = ROW_CAP;
  for (const given of members) {
    let member = checkMember(given, MEMBER_KEYS);
    if (member.enable_substitution) {
      const { object, data } = member;
      const filled = objectOf(state.substitute({ object, data }));
      if (breaks(context, 'nestedSubstitution')) {
        const nested = entriesOf(objectOf(data)).filter(([, value]) => typeof value === 'object');
        filled.data = { ...objectOf(filled.data), ...Object.fromEntries(nested) };
      }
      member = { ...member, ...filled };
    }
    if (member.method === 'STATE:ASSIGN') {
      state.assign(objectOf(member.data));
    } else if (member.method === 'STATE:DISPLAY') {
      if (!member.discard) kept.push({ parts: [state.display()], isDisplay: true });
    } else {
      const operation = operationOf(member, 'member');
      if (member.assign_state) checkStateSource(context, operation);
      const { parts, rows: found = 0 } = perform(context, operation);
      rows += found;
      rowCap = Math.max(rowCap, Math.abs(integerOption(operation, '_max_results') ?? 0));
      if (member.assign_state)
        state.assignFrom(context, parts.join(''), objectOf(member.assign_state));
      if (!member.discard) kept.push({ parts, isDisplay: false });
    }
  }
  if (behaviour.rowCap === 'call' && rows > rowCap) throw tooManyRows(rowCap);
  const entries = kept.flatMap(({ parts }, at) => (at === 0 ? parts : [',', ...parts]));
  const isBare = behaviour.stateDisplayAnswer === 'bare' && kept.length === 1 && kept[0]?.isDisplay;
  return isBare ? entries : ['[', ...entries, ']'];
}

/** Answers `/request`. The caller's transaction undoes every member when one fails. */
export function performRequest(context: Context, call: Operation, body: Json | undefined): Answer {
  const { api, behaviour, user } = context;
  if (!api.hasRequest || behaviour.request === 'refused') {
    throw protoError('Unknown object type (request)');
  }
  if (behaviour.request === 'forbidden' || (user.readOnly && !behaviour.requestForReadOnlyUsers)) {
    throw forbiddenObject(context, 'request');
  }
  if (call.method !== 'POST') throw notAllowed('request', 'read');
  const [stray] = [...entriesOf(call.options), ...call.arguments];
  if (stray) throw unknownOption(stray[0], stray[1]);

  const status = behaviour.requestStatus;
  if (Array.isArray(body)) return { status, parts: performList(context, body) };
  const { parts } = perform(context, operationOf(checkMember(body, SINGLE_KEYS), 'single'));
  return { status, parts: behaviour.singleFormAnswer === 'list' ? ['[', ...parts, ']'] : parts };
}
