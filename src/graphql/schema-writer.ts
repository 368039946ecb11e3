import SchemaBuilder, { type InputRef, type OutputRef } from '@pothos/core';
import {
  type GraphQLDirective,
  type GraphQLFieldResolver,
  type GraphQLResolveInfo,
  type GraphQLScalarType,
  type GraphQLSchema,
  specifiedScalarTypes,
} from 'graphql';
import type { Pausable } from '../model/pausable.js';
import type { Row } from '../planning/reads/row.js';
import type { RunningOperation } from '../planning/running-operation.js';
import type { Json, JsonObject } from '../wapi/json.js';
import { assembleSchema } from './assemble-schema.js';
import type { GraphqlContext } from './context.js';
import { countFailure } from './error-limit.js';

const FIELDS_AT_A_TIME = 100;

type Types = PothosSchemaTypes.ExtendDefaultTypes<{
  Context: GraphqlContext;
  Objects: Record<string, Row>;
}>;

export type Builder = PothosSchemaTypes.SchemaBuilder<Types>;
export type ObjectRef = PothosSchemaTypes.ObjectRef<Types, unknown>;
export type InterfaceRef = PothosSchemaTypes.InterfaceRef<Types, unknown>;

type BuiltInScalar = 'String' | 'ID' | 'Int' | 'Float' | 'Boolean';
export type InputType = BuiltInScalar | InputRef;
export type OutputType = BuiltInScalar | OutputRef;
/** A scalar or an enum, which serves both ways. */
export type LeafType = BuiltInScalar | (InputRef & OutputRef);

/** An argument or input field, in Pothos's terms: a list's entries are never null. */
export interface InputSpec {
  readonly type: InputType | [InputType];
  readonly required?: boolean;
  readonly description?: string;
  readonly defaultValue?: Json;
}

export type InputSpecs = Record<string, InputSpec>;

type Resolver<Parent, Result> = (
  parent: Parent,
  args: JsonObject,
  operation: RunningOperation,
  info: GraphQLResolveInfo,
) => Result;

/** A field, in Pothos's terms: it may be null, and a list's entries may not, unless it says so. */
export interface FieldSpec<Parent> {
  readonly type: OutputType | [OutputType];
  readonly nullable?: boolean | { readonly list: boolean; readonly items: boolean };
  readonly description?: string;
  readonly args?: InputSpecs;
  readonly extensions?: Readonly<Record<string, unknown>>;
  /** Left out, the field is the parent's property of the same name, which a compiled query inlines. */
  readonly resolve?: Resolver<Parent, unknown>;
}

export type FieldSpecs<Parent> = Record<string, FieldSpec<Parent>>;

export function nameOf(type: InputType | OutputType): string {
  return typeof type === 'string' ? type : type.name;
}

/**
 * Pothos infers a resolver's types from a schema written by hand, and ours is made from data. This
 * is the one boundary at which a type is stated instead: a resolver names its parent's type, and
 * gets its arguments as JSON, which is what our scalars and enums parse to.
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function stated<Type>(value: unknown): Type {
  // eslint-disable-next-line @typescript-eslint/consistent-type-assertions
  return value as Type;
}

export function argumentsAsJson(args: Record<string, unknown>): JsonObject {
  return stated<JsonObject>(args);
}

/** Defines each type once, when it is first asked for, and answers with its Pothos ref. */
export class SchemaWriter {
  readonly builder: Builder = new SchemaBuilder<{
    Context: GraphqlContext;
    Objects: Record<string, Row>;
  }>({});
  private readonly leaves = new Map<string, LeafType>();
  private readonly inputs = new Map<string, InputRef>();
  private readonly objects = new Map<string, ObjectRef>();
  private readonly interfaces = new Map<string, InterfaceRef>();
  private readonly implemented = new Set<string>();
  /** Work that is put off, so that a reload can do it a little at a time. */
  private readonly unwritten: (() => void)[] = [];
  private readonly unaddedFields: (() => void)[] = [];

  scalar(type: GraphQLScalarType): LeafType {
    return once(this.leaves, type.name, () =>
      this.builder.addScalarType(stated<'String'>(type.name), type),
    );
  }

  /** `values` gives each GraphQL name with the value that resolvers see. */
  enum(
    name: string,
    values: () => Iterable<readonly [string, string]>,
    description?: string,
  ): LeafType {
    return once(this.leaves, name, () => {
      const entries = [...values()].map(([key, value]) => [key, { value }] as const);
      return this.builder.enumType(name, { description, values: Object.fromEntries(entries) });
    });
  }

  /** `fields` may ask for the type that is being defined. */
  input(name: string, fields: () => InputSpecs, description?: string): InputRef {
    const known = this.inputs.get(name);
    if (known) return known;
    const ref = this.builder.inputRef<Record<string, unknown>, false>(name);
    this.inputs.set(name, ref);
    this.unwritten.push(() => {
      const specs = fields();
      const { configStore } = this.builder;
      this.builder.inputType(ref, {
        description,
        fields: (t) =>
          this.later(specs, (some) =>
            configStore.addInputFields(ref, () => mapValues(some, (spec) => t.field(spec))),
          ),
      });
    });
    return ref;
  }

  /** The ref of an object type that `object` defines, before or after. */
  objectRef(name: string): ObjectRef {
    return once(this.objects, name, () => this.builder.objectRef<unknown>(name));
  }

  object<Parent>(
    name: string,
    fields: () => FieldSpecs<Parent>,
    options: { description?: string; interfaces?: InterfaceRef[] } = {},
  ): ObjectRef {
    const ref = this.objectRef(name);
    if (this.implemented.has(name)) return ref;
    this.implemented.add(name);
    this.unwritten.push(() => {
      this.builder.objectType(ref, options);
      this.later(fields(), (some) => this.builder.objectFields(ref, (t) => toFields(t, some)));
    });
    return ref;
  }

  /** A value of an interface or union says what it is by its `__typename`. */
  interface<Parent>(name: string, fields: FieldSpecs<Parent>, description: string): InterfaceRef {
    return once(this.interfaces, name, () =>
      this.builder
        .interfaceRef<unknown>(name)
        .implement({ description, fields: (t) => toFields(t, fields) }),
    );
  }

  union(name: string, types: ObjectRef[], description?: string): OutputRef {
    return this.builder.unionType(name, { types, description });
  }

  query(fields: FieldSpecs<unknown>): OutputRef {
    this.later(fields, (some) => this.builder.queryFields((t) => toFields(t, inTurns(some))));
    return this.builder.queryType({});
  }

  mutation(fields: FieldSpecs<unknown>): void {
    this.later(fields, (some) => this.builder.mutationFields((t) => toFields(t, inTurns(some))));
    this.builder.mutationType({});
  }

  /** `keepsBuilder` is for a schema with a user's own Pothos types, which may need it as they run. */
  *toSchema(
    directives: readonly GraphQLDirective[],
    keepsBuilder: boolean,
  ): Pausable<GraphQLSchema> {
    yield* doEach(this.unwritten);
    const { configStore } = this.builder;
    for (const scalar of specifiedScalarTypes) {
      if (!configStore.hasImplementation(scalar.name)) this.scalar(scalar);
    }
    // From here on, Pothos works out each field as it is added.
    configStore.prepareForBuild();
    yield* doEach(this.unaddedFields);
    return yield* assembleSchema(this.builder, directives, keepsBuilder);
  }

  /** Puts off adding fields to a type, and gives the fields that it has meanwhile. */
  private later<Spec>(
    specs: Record<string, Spec>,
    add: (some: Record<string, Spec>) => void,
  ): Record<string, never> {
    const entries = Object.entries(specs);
    for (let start = 0; start < entries.length; start += FIELDS_AT_A_TIME) {
      const some = entries.slice(start, start + FIELDS_AT_A_TIME);
      this.unaddedFields.push(() => add(Object.fromEntries(some)));
    }
    return {};
  }
}

/** A task may add more to the list, as writing one type asks for others. */
function* doEach(tasks: (() => void)[]): Pausable<void> {
  for (const task of tasks) {
    yield;
    task();
  }
  tasks.length = 0;
}

type FieldBuilder = PothosSchemaTypes.ObjectFieldBuilder<Types, Record<string, never>>;

function toFields<Parent>(
  builder: Pick<PothosSchemaTypes.RootFieldBuilder<Types, never>, 'arg'>,
  specs: FieldSpecs<Parent>,
): Record<string, ReturnType<FieldBuilder['field']>> {
  const t = stated<FieldBuilder>(builder);
  return mapValues(specs, ({ args = {}, resolve, ...options }, name) => {
    // Pothos would check `nullable` against the type of the property, which only the model knows.
    if (!resolve) return t.expose(name, { ...options, nullable: stated<true>(options.nullable) });
    return t.field({
      ...options,
      args: mapValues(args, (spec) => t.arg(spec)),
      resolve: withFailuresCounted(resolve),
    });
  });
}

function withFailuresCounted<Parent>(
  resolve: Resolver<Parent, unknown>,
): GraphQLFieldResolver<unknown, GraphqlContext, Record<string, unknown>> {
  return (parent, values, { operation }, info) => {
    try {
      const value = resolve(stated<Parent>(parent), argumentsAsJson(values), operation, info);
      if (!(value instanceof Promise)) return value;
      return value.catch((error: unknown) => {
        throw countFailure(operation, error, info);
      });
    } catch (error) {
      throw countFailure(operation, error, info);
    }
  };
}

/** Aliases can ask for a thousand root fields at once, each with long arguments to plan. */
function inTurns(specs: FieldSpecs<unknown>): FieldSpecs<unknown> {
  return mapValues(specs, ({ resolve, ...spec }) => ({
    ...spec,
    resolve:
      resolve &&
      ((root, args, operation, info) =>
        operation.inTurn(() => resolve(root, args, operation, info))),
  }));
}

function once<Ref>(known: Map<string, Ref>, name: string, define: () => Ref): Ref {
  const ref = known.get(name) ?? define();
  known.set(name, ref);
  return ref;
}

function mapValues<From, To>(
  record: Record<string, From>,
  map: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}
