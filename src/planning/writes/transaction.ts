import { randomBytes } from 'node:crypto';
import type { WapiCall } from '../../wapi/connection.js';
import { badInput } from '../../wapi/gateway-error.js';
import {
  isJsonList,
  isJsonObject,
  type Json,
  type JsonObject,
  listOf,
  objectOf,
  textOf,
} from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { unionOf } from '../reads/return-fields.js';
import type { Output, WriteCall, WritePlan } from './write.js';

/** A value that one call's answer holds for later ones. */
export interface Assignment extends Omit<Output, 'call'> {
  readonly call: WriteCall;
  readonly variable: string;
}

/** Turns planned calls into one WAPI call, and lets later ones use the results of earlier ones. */
export class Transaction {
  private readonly byCall = new Map<WriteCall, Map<string, Assignment>>();
  private readonly byPlaceholder = new Map<string, Assignment>();
  /** What is known without the grid: by placeholder, or by the slot of an allocation. */
  private readonly known = new Map<string | object, string>();

  /** The variable's name is random, so that no text of a caller's can pass for a placeholder. */
  placeholderFor(call: WriteCall, output: Omit<Output, 'call'>): string {
    const byPath = this.byCall.get(call) ?? new Map<string, Assignment>();
    const assignment = byPath.get(output.path) ?? {
      ...output,
      call,
      variable: `v${randomBytes(8).toString('hex')}`,
    };
    this.byCall.set(call, byPath.set(output.path, assignment));
    this.byPlaceholder.set(placeholderOf(assignment), assignment);
    return placeholderOf(assignment);
  }

  originOf(text: string): Assignment | undefined {
    return this.byPlaceholder.get(text);
  }

  isPlaceholder(text: string): boolean {
    return this.byPlaceholder.has(text);
  }

  /** Whether a later call takes a value of this one's, other than its ref. */
  passesText(call: WriteCall): boolean {
    return this.assignmentsOf(call).some(({ path }) => path !== '_ref');
  }

  /** Substitution is switched on for a whole member, so it would replace the caller's text too. */
  refuseLookalikes(call: WriteCall): void {
    if (this.byPlaceholder.size === 0) return;
    const texts = textsIn(call);
    const lookalike = texts.find((text) => text.includes('##STATE') && !this.isPlaceholder(text));
    if (lookalike !== undefined && texts.some((text) => this.isPlaceholder(text))) {
      throw badInput(
        `The grid would replace the "##STATE" in ${JSON.stringify(lookalike)}, because this step uses an earlier step's result; set that text in a mutation of its own.`,
      );
    }
  }

  noteAllocated(slot: object, value: string): void {
    this.known.set(slot, value);
  }

  /** The answers of a plan that is not sent. Later calls get its values from here, not the grid. */
  foresee(plan: WritePlan): Json[] {
    const answers = plan.foresee(plan.calls.map((call) => this.filledIn(call)));
    for (const [index, call] of plan.calls.entries()) this.noteAnswer(call, answers[index]);
    return answers;
  }

  noteAnswer(call: WriteCall, answer: Json | undefined): void {
    for (const assignment of this.assignmentsOf(call)) {
      this.known.set(placeholderOf(assignment), valueAt(answer, assignment.path) ?? '');
    }
  }

  /** The call with all that is known put in. */
  filledIn(call: WriteCall): WriteCall {
    if (this.known.size === 0) return call;
    const target = this.known.get(call.target) ?? call.target;
    return { ...call, target, ...(call.data && { data: objectOf(this.fill(call.data)) }) };
  }

  fill(value: Json): Json {
    if (typeof value === 'string') return this.known.get(value) ?? value;
    if (isJsonList(value)) return value.map((entry) => this.fill(entry));
    if (!isJsonObject(value)) return value;
    const members = Object.entries(value).flatMap(([key, member]): [string, Json][] =>
      member === undefined ? [] : [[key, this.fill(member)]],
    );
    return this.known.get(value) ?? Object.fromEntries(members);
  }

  toCall(calls: readonly WriteCall[], asRequest: boolean): WapiCall {
    const effect = calls.every((call) => call.onlyLooks) ? 'read' : 'write';
    const [only] = calls;
    if (asRequest || !only) {
      const body = calls.map((call) => this.toMember(call));
      return { method: 'POST', path: 'request', body, effect };
    }
    const query = Object.entries({ ...this.optionsOf(only), _return_as_object: '1' });
    const { method, target, data } = this.filledIn(only);
    return { method, path: target, query, ...(data && { body: data }), effect };
  }

  private assignmentsOf(call: WriteCall): Assignment[] {
    return [...(this.byCall.get(call)?.values() ?? [])];
  }

  private toMember(call: WriteCall): JsonObject {
    const args = this.optionsOf(call);
    const state = this.assignmentsOf(call).map(({ variable, path }) => [variable, path] as const);
    const filled = this.filledIn(call);
    const substitutes =
      this.byPlaceholder.size > 0 && textsIn(filled).some((text) => this.isPlaceholder(text));
    return {
      method: call.method,
      object: filled.target,
      ...(filled.data && { data: filled.data }),
      ...(Object.keys(args).length > 0 && { args }),
      ...(state.length > 0 && { assign_state: Object.fromEntries(state) }),
      ...(substitutes && { enable_substitution: true }),
    };
  }

  private optionsOf(call: WriteCall): Record<string, string> {
    const taken = this.assignmentsOf(call).flatMap(({ returnField }) => returnField ?? []);
    const fields = unionOf(call.returnFields ?? [], taken);
    return { ...call.options, ...(fields.length > 0 && { _return_fields: fields.join(',') }) };
  }
}

function placeholderOf({ variable }: Assignment): string {
  return `##STATE:${variable}:##`;
}

/** The text that `assign_state` takes from an answer by a path. */
export function valueAt(answer: Json | undefined, path: string): string | undefined {
  if (path === '_ref') return parseRefIn(answer)?.id;
  const [name = '', index] = path.split(/[[\]]/);
  const value = objectOf(answer)[name];
  return textOf(index === undefined ? value : listOf(value)[Number(index)]);
}

/** Every text that a call sends, keys included. */
export function textsIn({ target, data }: WriteCall): string[] {
  const texts = [target];
  const walk = (value: Json | undefined): void => {
    if (typeof value === 'string') texts.push(value);
    else if (isJsonList(value)) value.forEach(walk);
    else if (isJsonObject(value)) [...Object.keys(value), ...Object.values(value)].forEach(walk);
  };
  walk(data);
  return texts;
}
