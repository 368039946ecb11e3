import { type FieldNode, getArgumentValues, type GraphQLResolveInfo, isObjectType } from 'graphql';
import type { ObjectModel, RelationModel } from '../model/model.js';
import { NOTE_FIELD } from '../model/tables/quirks.js';
import type { RunningOperation } from '../planning/running-operation.js';
import { encodeOperand } from '../planning/text/search-values.js';
import { areKeysKnown, keysOf, type Related, readRelation } from '../planning/reads/relations.js';
import type { Row } from '../planning/reads/row.js';
import { Selection } from '../planning/reads/selection.js';
import type { JsonObject } from '../wapi/json.js';
import { argumentsAsJson } from './schema-writer.js';

// `network(network:, networkView:) { leases }` says all that the search for the leases needs, so
// that search need not wait for the network. It is started beside the look-up and leaves in the same
// call. Its result, or its error, is shown only if the look-up finds an object with those very keys.
// So a parent that is missing, ambiguous or forbidden gives the answer that it would give alone.

interface EarlyRead {
  readonly relation: RelationModel;
  readonly result: Promise<Related>;
}

const results = new WeakMap<Row, ReadonlyMap<string, Promise<Related>>>();

/** Runs a look-up by `args`, and beside it the selected relations whose keys those give. */
export function withEarlyRelations(
  operation: RunningOperation,
  object: ObjectModel,
  args: JsonObject,
  info: GraphQLResolveInfo,
  lookUp: () => Promise<Row | null>,
): Promise<Row | null> {
  const found = lookUp();
  const uses = relationUses(object, Selection.of(info));
  const known = uses.size > 0 && operation.may('read', object.wapiType) && knownOf(object, args);
  if (!known) return found;

  const started = new Map<string, EarlyRead>();
  for (const [key, [relation, nodes]] of uses) {
    if (!areKeysKnown(relation, known)) continue;
    const result = start(operation, object, relation, known, key, nodes, info);
    result.catch(() => undefined);
    started.set(key, { relation, result });
  }
  return found.then((row) => {
    const isSame = ({ relation }: EarlyRead): boolean =>
      JSON.stringify(keysOf(relation, known)) ===
      JSON.stringify(keysOf(relation, row?.__wire ?? {}));
    const usable = [...started].filter(([, read]) => isSame(read));
    if (row) results.set(row, new Map(usable.map(([key, { result }]) => [key, result])));
    return row;
  });
}

/** What was read for this field of `row` while `row` itself was, if anything. */
export function earlyResult(row: Row, [node]: readonly FieldNode[]): Promise<Related> | undefined {
  return node && results.get(row)?.get(responseKey(node));
}

function responseKey(node: FieldNode): string {
  return (node.alias ?? node.name).value;
}

/** A deferred field is left out, since its point is that the parent does not wait for it. */
function relationUses(
  object: ObjectModel,
  selection: Selection,
): Map<string, [RelationModel, FieldNode[]]> {
  const uses = new Map<string, [RelationModel, FieldNode[]]>();
  for (const node of selection.fields(object.name)) {
    const relation = object.relations.get(node.name.value);
    if (!relation) continue;
    const use = uses.get(responseKey(node)) ?? [relation, []];
    use[1].push(node);
    uses.set(responseKey(node), use);
  }
  for (const [key, [, nodes]] of uses) {
    if (nodes.every((node) => selection.isDeferred(node))) uses.delete(key);
  }
  return uses;
}

/** The object as far as the arguments tell. None if they may rule out an object that has the keys. */
function knownOf(object: ObjectModel, args: JsonObject): JsonObject | undefined {
  const known: Record<string, string> = {};
  for (const [name, value] of Object.entries(args)) {
    const field = object.fieldsByName.get(name);
    if (!field || field.wapiName === NOTE_FIELD || typeof value !== 'string') return undefined;
    try {
      const operand = encodeOperand(field, value);
      if (typeof operand === 'string') known[field.wapiName] = operand;
    } catch {
      // The look-up reports it.
      return undefined;
    }
  }
  return known;
}

async function start(
  operation: RunningOperation,
  object: ObjectModel,
  relation: RelationModel,
  known: JsonObject,
  key: string,
  nodes: readonly FieldNode[],
  info: GraphQLResolveInfo,
): Promise<Related> {
  const type = info.schema.getType(object.name);
  const field = isObjectType(type) ? type.getFields()[relation.name] : undefined;
  const values = field && nodes[0] && getArgumentValues(field, nodes[0], info.variableValues);
  const args = argumentsAsJson(values ?? {});
  const selection = Selection.of(info).under(key, nodes);
  const related = await readRelation(operation, relation, known, args, selection);
  if (related && !('__wire' in related)) related.start();
  return related;
}
