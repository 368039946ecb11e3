import { type GraphQLSchema, isObjectType } from 'graphql';
import { z } from 'zod';
import type { Model, ObjectModel } from '../model/model.js';
import { didYouMean, namesMeant } from '../model/name-pattern.js';

const nameList = z.array(z.string());

/**
 * Tells the planner of the fields that say `extensions: { wapiFields: [...] }`, so that the read
 * which brings an object also brings what their resolvers need of it.
 */
export function recordFieldNeeds(model: Model, schema: GraphQLSchema): void {
  for (const object of model.objects.values()) {
    const type = schema.getType(object.name);
    if (!isObjectType(type)) continue;
    for (const { name, extensions } of Object.values(type.getFields())) {
      if (extensions.wapiFields === undefined) continue;
      const label = `${object.name}.${name}`;
      const names = nameList.safeParse(extensions.wapiFields).data;
      if (!names) throw new Error(`The "wapiFields" of ${label} must be a list of names.`);
      object.computedFields.set(
        name,
        names.map((each) => wapiNameOf(object, each, label)),
      );
    }
  }
}

function wapiNameOf(object: ObjectModel, name: string, label: string): string {
  const field = object.fieldsByWapiName.get(name) ?? object.fieldsByName.get(name);
  if (field?.readable) return field.wapiName;
  const readable = object.fields.filter((each) => each.readable);
  const meant = namesMeant(name, new Map(readable.map(({ wapiName }) => [wapiName, [wapiName]])));
  throw new Error(
    `${label} needs "${name}", which is hidden or is no readable field of "${object.wapiType}".${meant.length > 0 ? ` ${didYouMean(meant)}` : ''}`,
  );
}
