import SchemaBuilder from '@pothos/core';
import {
  type GraphQLDirective,
  type GraphQLResolveInfo,
  type GraphQLScalarType,
  type GraphQLSchema,
  specifiedDirectives,
} from 'graphql';
import type { RunningOperation } from '../planning/running-operation.js';
import type { Json, JsonObject } from '../wapi/json.js';
import type { GraphqlContext } from './context.js';

export interface InputSpec {
  /** As in SDL, with at most one level of list: `[String!]`. */
  readonly type: string;
  readonly description?: string;
  readonly defaultValue?: Json;
}

export type InputSpecs = Record<string, InputSpec>;

export interface FieldSpec<Parent> {
  readonly type: string;
  readonly description?: string;
  readonly args?: InputSpecs;
  /** Left out, the field is the parent's property of the same name. */
  readonly resolve?: (
    parent: Parent,
    args: JsonObject,
    operation: RunningOperation,
    info: GraphQLResolveInfo,
  ) => unknown;
}

export type FieldSpecs<Parent> = Record<string, FieldSpec<Parent>>;

interface Types {
  Context: GraphqlContext;
  Objects: Record<string, unknown>;
  Interfaces: Record<string, unknown>;
  Inputs: Record<string, unknown>;
  Scalars: Record<string, { Input: unknown; Output: unknown }>;
}

/**
 * Pothos infers types from a schema written by hand, and ours is made from data. This is the one
 * boundary at which that inference is given up: types are named by text, and a resolver states its
 * parent's type and gets its arguments as JSON, which is what our scalars and enums parse to.
 */
function untyped(value: unknown): never {
  // eslint-disable-next-line @typescript-eslint/consistent-type-assertions
  return value as never;
}

export function argumentsAsJson(args: Record<string, unknown>): JsonObject {
  return untyped(args);
}

/** Defines each type once, when it is first asked for, and answers with its name. */
export class SchemaWriter {
  private readonly builder = new SchemaBuilder<Types>({});
  private readonly defined = new Set<string>();

  scalar(type: GraphQLScalarType): string {
    return this.once(type.name, () => this.builder.addScalarType(type.name, type));
  }

  /** `values` gives each GraphQL name with the value that resolvers see. */
  enum(name: string, values: () => Iterable<readonly [string, string]>): string {
    return this.once(name, () => {
      const entries = [...values()].map(([key, value]) => [key, { value }] as const);
      this.builder.enumType(name, { values: Object.fromEntries(entries) });
    });
  }

  input(name: string, fields: () => InputSpecs, description?: string): string {
    return this.once(name, () => {
      const specs = fields();
      this.builder.inputType(name, {
        description,
        fields: (t) => mapValues(specs, (spec) => t.field(untyped(inputOptions(spec)))),
      });
    });
  }

  object<Parent>(
    name: string,
    fields: () => FieldSpecs<Parent>,
    options: { description?: string; interfaces?: string[] } = {},
  ): string {
    return this.once(name, () => {
      this.builder.objectType(name, { ...options, fields: untyped(toFields(fields())) });
    });
  }

  /** A value of an interface or union says what it is by its `__typename`. */
  interface<Parent>(name: string, fields: FieldSpecs<Parent>, description: string): string {
    return this.once(name, () => {
      this.builder.interfaceType(name, { description, fields: untyped(toFields(fields)) });
    });
  }

  union(name: string, types: string[]): string {
    return this.once(name, () => this.builder.unionType(name, { types }));
  }

  toSchema(
    query: FieldSpecs<unknown>,
    mutation: FieldSpecs<unknown> | undefined,
    directives: readonly GraphQLDirective[],
  ): GraphQLSchema {
    this.builder.queryType({ fields: untyped(toFields(query)) });
    if (mutation) this.builder.mutationType({ fields: untyped(toFields(mutation)) });
    // Sorting would copy every type, and the order in which they are written is already fixed.
    return this.builder.toSchema({
      directives: [...specifiedDirectives, ...directives],
      sortSchema: false,
    });
  }

  private once(name: string, define: () => unknown): string {
    if (!this.defined.has(name)) {
      this.defined.add(name);
      define();
    }
    return name;
  }
}

interface FieldFactory {
  field(options: object): unknown;
  arg(options: object): unknown;
}

function toFields<Parent>(specs: FieldSpecs<Parent>): (t: FieldFactory) => object {
  return (t) =>
    mapValues(specs, ({ type, description, args, resolve }, name) => {
      const { named, isList, required, itemsRequired } = parseType(type);
      return t.field({
        type: isList ? [named] : named,
        nullable: isList ? { list: !required, items: !itemsRequired } : !required,
        description,
        args: args && mapValues(args, (spec) => t.arg(inputOptions(spec))),
        // The mark makes Pothos leave the resolver out, which lets a compiled query inline the field.
        extensions: resolve ? undefined : { pothosExposedField: name },
        resolve:
          resolve &&
          ((
            parent: Parent,
            values: JsonObject,
            context: GraphqlContext,
            info: GraphQLResolveInfo,
          ) => resolve(parent, values, context.operation, info)),
      });
    });
}

function inputOptions({ type, description, defaultValue }: InputSpec): object {
  const { named, isList, required, itemsRequired } = parseType(type);
  return {
    type: isList ? [named] : named,
    required: isList ? { list: required, items: itemsRequired } : required,
    description,
    defaultValue,
  };
}

function parseType(type: string): {
  named: string;
  isList: boolean;
  required: boolean;
  itemsRequired: boolean;
} {
  return {
    named: type.replace(/[[\]!]/g, ''),
    isList: type.startsWith('['),
    required: type.endsWith('!'),
    itemsRequired: type.includes('!]'),
  };
}

function mapValues<From, To>(
  record: Record<string, From>,
  map: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}
