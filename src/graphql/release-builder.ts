import { BaseTypeRef } from '@pothos/core';
import {
  type GraphQLNamedType,
  isEnumType,
  isIntrospectionType,
  isSpecifiedScalarType,
} from 'graphql';
import type { Pausable } from '../model/pausable.js';

interface Extended {
  extensions: Readonly<Record<string, unknown>>;
  readonly args?: readonly Extended[];
}

/**
 * Pothos keeps all that it was told for as long as its schema lives, for the sake of its plugins.
 * For a whole grid that is half of the gateway's heap, and every full garbage collection goes
 * through it while requests wait. `stores` are the builder's, which cannot be used after this.
 */
export function* releaseBuilder(
  types: readonly GraphQLNamedType[],
  stores: readonly object[],
): Pausable<void> {
  for (const type of types) {
    // These belong to graphql-js, and other schemas have them too.
    if (isSpecifiedScalarType(type) || isIntrospectionType(type)) continue;
    dropPothosExtensions(type);
    if (isEnumType(type)) type.getValues().forEach(dropPothosExtensions);
    if ('getFields' in type)
      Object.values<Extended>(type.getFields()).forEach(dropPothosExtensions);
    yield;
  }
  stores.forEach(emptyCollections);
}

function dropPothosExtensions(part: Extended): void {
  // One for each part, since a plugin may write to it.
  const kept: Record<string, unknown> = {};
  for (const name in part.extensions) {
    if (!name.startsWith('pothos')) kept[name] = part.extensions[name];
  }
  part.extensions = kept;
  part.args?.forEach(dropPothosExtensions);
}

/** A resolver's closure may hold a type's ref, and through its callbacks every other. */
function emptyCollections(holder: object): void {
  const members: readonly unknown[] = Object.values(holder);
  for (const member of members) {
    if (!(member instanceof Map || member instanceof Set)) continue;
    for (const entry of member.values()) if (entry instanceof BaseTypeRef) emptyCollections(entry);
    member.clear();
  }
}
