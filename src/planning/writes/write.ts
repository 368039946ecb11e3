import type { FieldModel } from '../../model/model.js';
import type { HttpMethod } from '../../wapi/connection.js';
import type { Json, JsonObject } from '../../wapi/json.js';
import type { Selection } from '../reads/selection.js';
import type { RunningOperation } from '../running-operation.js';

export type Data = Record<string, Json | undefined>;

/** One WAPI call of a mutation, sent on its own or as a member of `/request`. */
export interface WriteCall {
  readonly method: HttpMethod;
  readonly wapiType: string;
  /** A type, an id, or an earlier step's value. */
  readonly target: string;
  readonly data?: JsonObject;
  readonly options?: Readonly<Record<string, string>>;
  readonly returnFields?: readonly string[];
  /** It changes nothing on the grid. */
  readonly onlyLooks?: boolean;
}

/** Where, in the answers to a plan's calls, a later step finds a value. */
export interface Output {
  readonly call: number;
  /** As `assign_state` names it. */
  readonly path: string;
  /** Set where the value comes only if it is asked for. */
  readonly returnField?: string;
}

export interface WritePlan {
  /** The last one is on the step's own object. */
  readonly calls: readonly WriteCall[];
  /** The allocation sources to hold while the calls are under way. */
  readonly lockKeys?: readonly string[];
  /** Where the result lives, if that is known before the grid answers. */
  readonly networkView?: string | undefined;
  /** The id of its object, if that is on the grid before the transaction. */
  readonly existingId?: string | undefined;
  /** An upsert that found nothing: a conflict may mean that someone else got there first. */
  readonly createsIfMissing?: boolean;
  /** Undefined if the step has no such text value. */
  output(name: string, index: number | undefined): Output | undefined;
  toPayload(answers: readonly Json[]): object;
}

export interface EarlierStep {
  readonly plan: WritePlan;
  /** A stand-in, which the grid replaces with the value when the step has run. */
  take(name: string): string;
}

export interface StepContext {
  readonly operation: RunningOperation;
  /** The network view of the earlier steps whose values this one uses. */
  readonly networkView: string | undefined;
  isStandIn(text: string): boolean;
  earlierStep(alias: string): Promise<EarlierStep>;
}

/** What a mutation does, apart from how it looks in GraphQL. */
export interface Write {
  /** The type of the object that its `id` names. */
  readonly wapiType?: string;
  /** Why these arguments cannot be part of a transaction, if they cannot. */
  obstacleToAtomic?(args: JsonObject): string | undefined;
  /** Held from before the plan is made until its calls are answered. */
  planningLock?(args: JsonObject): string;
  plan(context: StepContext, args: JsonObject, selection: Selection): Promise<WritePlan>;
}

/** The output for a field of a step's result. Prose is left out: the grid might act on it. */
export function fieldOutput(
  fields: readonly FieldModel[],
  name: string,
  index: number | undefined,
): Omit<Output, 'call'> | undefined {
  const field = fields.find((each) => each.name === name && each.readable);
  if (field?.value.kind !== 'string' || field.format === 'freeText') return undefined;
  if (field.isList !== (index !== undefined)) return undefined;
  const path = index === undefined ? field.wapiName : `${field.wapiName}[${index}]`;
  return { path, returnField: field.wapiName };
}
