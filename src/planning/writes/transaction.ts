import { randomBytes } from 'node:crypto';
import type { WapiCall } from '../../wapi/connection.js';
import { badInput } from '../../wapi/gateway-error.js';
import { isJsonList, isJsonObject, type Json, type JsonObject } from '../../wapi/json.js';
import { unionOf } from '../reads/return-fields.js';
import type { Output, WriteCall } from './write.js';

interface Assignment {
  readonly variable: string;
  readonly output: Output;
}

/** Turns planned calls into one WAPI call, and lets later ones use the results of earlier ones. */
export class Transaction {
  private readonly assignments = new Map<WriteCall, Assignment[]>();
  private readonly standIns = new Set<string>();

  /** The variable's name is random, so that no text of a caller's can pass for a stand-in. */
  standInFor(call: WriteCall, output: Output): string {
    const variable = `v${randomBytes(8).toString('hex')}`;
    this.assignments.set(call, [...(this.assignments.get(call) ?? []), { variable, output }]);
    const standIn = standInOf(variable);
    this.standIns.add(standIn);
    return standIn;
  }

  isStandIn(text: string): boolean {
    return this.standIns.has(text);
  }

  /** Whether the grid gives `call` a value of `source`'s other than its ref. */
  passesText(source: WriteCall, call: WriteCall): boolean {
    const texts = textsIn(call);
    return (this.assignments.get(source) ?? []).some(
      ({ variable, output }) => output.path !== '_ref' && texts.includes(standInOf(variable)),
    );
  }

  /** Substitution is switched on for a whole member, so it would replace the caller's text too. */
  refuseLookalikes(call: WriteCall): void {
    const texts = textsIn(call);
    const lookalike = texts.find((text) => text.includes('##STATE') && !this.isStandIn(text));
    if (lookalike !== undefined && texts.some((text) => this.isStandIn(text))) {
      throw badInput(
        `The grid would replace the "##STATE" in ${JSON.stringify(lookalike)}, because this step uses an earlier step's result; set that text in a mutation of its own.`,
      );
    }
  }

  toCall(calls: readonly WriteCall[], asRequest: boolean): WapiCall {
    const effect = calls.every((call) => call.onlyLooks) ? 'read' : 'write';
    const [only] = calls;
    if (asRequest || !only) {
      return {
        method: 'POST',
        path: 'request',
        body: calls.map((call) => this.toMember(call)),
        effect,
      };
    }
    const query = Object.entries({ ...this.optionsOf(only), _return_as_object: '1' });
    return {
      method: only.method,
      path: only.target,
      query,
      ...(only.data && { body: only.data }),
      effect,
    };
  }

  private toMember(call: WriteCall): JsonObject {
    const assignments = this.assignments.get(call) ?? [];
    const args = this.optionsOf(call);
    const state = assignments.map(({ variable, output }) => [variable, output.path] as const);
    return {
      method: call.method,
      object: call.target,
      ...(call.data && { data: call.data }),
      ...(Object.keys(args).length > 0 && { args }),
      ...(state.length > 0 && { assign_state: Object.fromEntries(state) }),
      ...(this.standIns.size > 0 &&
        textsIn(call).some((text) => this.isStandIn(text)) && { enable_substitution: true }),
    };
  }

  private optionsOf(call: WriteCall): Record<string, string> {
    const taken = this.assignments.get(call)?.flatMap(({ output }) => output.returnField ?? []);
    const fields = unionOf(call.returnFields ?? [], taken ?? []);
    return { ...call.options, ...(fields.length > 0 && { _return_fields: fields.join(',') }) };
  }
}

function standInOf(variable: string): string {
  return `##STATE:${variable}:##`;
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
