import type { Plugin } from 'graphql-yoga';
import type { GatewayCaller, GatewayContext } from './context.js';
import { stated, type Builder } from './schema-writer.js';

/** What a resolver gets of an object on the grid: its `wapiFields`, under their GraphQL names. */
export interface GridObject {
  readonly id: string;
  readonly ref: string;
  readonly [field: string]: unknown;
}

/** `Objects` says, for the types that it names, what their resolvers get beside id and ref. */
export type ExtensionBuilder<Objects extends object = object> = PothosSchemaTypes.SchemaBuilder<
  PothosSchemaTypes.ExtendDefaultTypes<{
    Context: GatewayContext;
    Objects: { [Name in keyof Objects]: Objects[Name] & GridObject } & Record<string, GridObject>;
  }>
>;

/** Adds a user's own types and fields. It is called at start and at each reload. */
export type ExtendSchema = (builder: ExtensionBuilder) => void;

/** Gives types to an `extendSchema` function: `defineExtension<{ Host: { name: string } }>(…)`. */
export function defineExtension<Objects extends object = object>(
  extend: (builder: ExtensionBuilder<Objects>) => void,
): ExtendSchema {
  return stated<ExtendSchema>(extend);
}

/** A Yoga or Envelop plugin whose hooks know what the gateway puts in the context. */
export type ExtensionPlugin = Plugin<GatewayContext, { readonly caller: GatewayCaller }>;

/** A published plugin is typed for a context of its own, so any is taken, as Yoga takes it. */
export type AnyPlugin = ExtensionPlugin | object;

export function extend(builder: Builder, extendSchema: ExtendSchema, hasMutations: boolean): void {
  // One extension then serves a read-only gateway as well, which has no Mutation to add to.
  const ignore = (): void => undefined;
  if (!hasMutations) Object.assign(builder, { mutationField: ignore, mutationFields: ignore });
  extendSchema(stated<ExtensionBuilder>(builder));
}
