import type { AllocationKind, FieldModel } from '../../model/model.js';
import type { HttpMethod } from '../../wapi/connection.js';
import { GatewayError, toError } from '../../wapi/gateway-error.js';
import type { Json, JsonObject } from '../../wapi/json.js';
import type { Selection } from '../reads/selection.js';
import type { RunningOperation } from '../running-operation.js';
import type { Family, Span } from '../text/addresses.js';

export type Data = Record<string, Json | undefined>;

/** One WAPI call of a mutation, sent on its own or as a member of `/request`. */
export interface WriteCall {
  readonly method: HttpMethod;
  readonly wapiType: string;
  /** A type, an id, or a placeholder for an earlier step's. */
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

/** A network, range or container to allocate from. */
export interface Source {
  readonly wapiType: string;
  /** Its id, or a placeholder for that of an earlier step's object. */
  readonly id: string;
  /** The search by which the grid finds it inside a write. */
  readonly keys: JsonObject;
  readonly family: Family;
  readonly networkView: string | undefined;
  /** Unknown for an object that an earlier step makes. No one else can see that, so it has no lock. */
  readonly span: Span | undefined;
  /** The network that it is or lies in. */
  readonly network: Span | undefined;
}

/** Addresses or networks that a plan needs, each from the first of its sources that has room. */
export interface Demand {
  readonly kind: AllocationKind;
  readonly sources: readonly Source[];
  readonly prefixLength: number | undefined;
  readonly exclude: readonly string[];
  /** One for each value: the object in a call's data by which the grid is to allocate it. */
  readonly slots: readonly Data[];
  /** The values are only shown, and stay free. */
  readonly onlyLooks?: boolean;
}

export interface LockKeys {
  readonly exclusive: readonly string[];
  readonly shared: readonly string[];
}

/** What the plans before one, in the same transaction, will have done. */
export interface EarlierEffects {
  readonly deleted: Set<string>;
  /** Each an object's id and a WAPI field, with a space between. */
  readonly written: Set<string>;
}

/** What one write to one object, or one function, comes to. */
export interface WritePlan {
  /** The last one is on the plan's own object. */
  readonly calls: readonly WriteCall[];
  /** Names it in errors, where its mutation has many. */
  readonly item?: string;
  readonly demands?: readonly Demand[];
  /** On objects. Those on addresses follow from the calls and the demands. */
  readonly locks?: LockKeys;
  /** It rests on a read that must still hold when it is sent, so it is made again under its locks. */
  readonly needsLockedRead?: boolean;
  /** Where the result lives, if that is known before the grid answers. */
  readonly networkView?: string | undefined;
  /** The id of its object, if that is on the grid before the transaction. */
  readonly existingId?: string | undefined;
  /** An upsert that found nothing: a conflict may mean that someone else got there first. */
  readonly createsIfMissing?: boolean;
  /** Its calls are not sent, since filling its demands is all that it does. */
  readonly answersItself?: boolean;
  /** It changes nothing and cannot be foreseen, so a dry run sends it too. */
  readonly runsInDryRun?: boolean;
  /** Throws if it cannot follow the plans before it. */
  check?(earlier: EarlierEffects): void;
  /** Undefined if the step has no such text value. */
  output(name: string, index: number | undefined): Output | undefined;
  /** What the grid should answer, given the calls with their values filled in. */
  foresee(calls: readonly WriteCall[]): Json[];
  toPayload(answers: readonly Json[]): object;
}

export interface EarlierStep {
  readonly plan: WritePlan;
  /** A placeholder, which the grid replaces with the value when the step has run. */
  placeholderFor(output: Omit<Output, 'call'>): string;
}

/** One planning of the steps that are sent together. */
export interface Planning {
  readonly operation: RunningOperation;
  readonly isAtomic: boolean;
  readonly isDryRun: boolean;
  /** False while the plans are made only to learn which locks to take. */
  readonly isLocked: boolean;
  /** Ask for few free values at a time, as the grid may refuse more. */
  readonly capsLooks: boolean;
}

export interface StepContext extends Planning {
  /** The same object for all its steps, and so a key for what they can share. */
  readonly planning: Planning;
  /** The network view of the earlier steps whose values this one uses. */
  readonly networkView: string | undefined;
  isPlaceholder(text: string): boolean;
  placeholderFor(call: WriteCall, output: Omit<Output, 'call'>): string;
  /** What a text or a placeholder stands for before the transaction; undefined for a new object's. */
  presentValue(text: string): Promise<string | undefined>;
  earlierStep(alias: string): Promise<EarlierStep>;
}

/** The object that an upsert is about, as far as its arguments tell. */
export interface Identity {
  /** Equal for two upserts of one object. */
  readonly key: string;
  /** Held from before it looks for the object until its calls are answered. */
  readonly locks: readonly string[];
  readonly item?: string;
}

/** What a mutation does, apart from how it looks in GraphQL. */
export interface Write<Planned = WritePlan | WritePlan[]> {
  /** The type of the object that its `id` names. */
  readonly wapiType?: string;
  /** Why these arguments cannot be part of a transaction, if they cannot. */
  obstacleToAtomic?(args: JsonObject): string | undefined;
  /** The most objects that it may come to, and the arguments that each of them repeats. */
  size?(args: JsonObject): { readonly objects: number; readonly repeated?: Json | undefined };
  identities?(args: JsonObject): Iterable<Identity>;
  plan(context: StepContext, args: JsonObject, selection: Selection): Promise<Planned>;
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

/** The error, with the item of a bulk write that it is about. */
export function aboutItem(item: string | undefined, thrown: unknown): Error {
  if (item === undefined || !(thrown instanceof GatewayError)) return toError(thrown);
  return new GatewayError(thrown.code, `${item}: ${thrown.message}`, thrown);
}

/** Thrown for a fault that lies with one plan. */
export class PlanFailure extends Error {
  constructor(
    readonly plan: WritePlan,
    readonly reason: unknown,
  ) {
    super(toError(reason).message);
  }
}
