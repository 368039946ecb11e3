import { type FieldNode, Kind, type ValueNode } from 'graphql';

// A plain value weighs 1. All else weighs what it takes in memory and time beside one, and an error
// in its place is allowed for, since a field that fails in one row may well fail in every row.

const OBJECT_WEIGHT = 3;
const CONNECTION_WEIGHT = 50;
const CONNECTION_FIELDS = ['nodes', 'edges', 'pageInfo', 'totalCount', 'countBy'];
/** An alias is written, and a literal argument is read, once for each row. */
const ALIAS_LENGTH_A_VALUE = 32;
/** graphql-js looks at every field that an input's type has, whether or not it is given. */
const INPUT_OBJECT_WEIGHT = 16;
const FREE_ARGUMENT_WEIGHT = 128;

/** No type has more fields than this, and no query needs one of them more than twice. */
const ORDINARY_WIDTH = 250;
const ORDINARY_REPEATS = 2;
const NEEDLESS_FACTOR = 15;

interface Inner {
  readonly weight: number;
  has(name: string): boolean;
}

/** The weight of one object with these fields. `innerOf` gives the selection under one of them. */
export function weightOf(
  fields: readonly FieldNode[],
  innerOf: (nodes: readonly FieldNode[]) => Inner,
): number {
  const byAlias = new Map<string, [FieldNode, ...FieldNode[]]>();
  for (const node of fields) {
    const alias = (node.alias ?? node.name).value;
    const nodes = byAlias.get(alias);
    if (nodes) nodes.push(node);
    else byAlias.set(alias, [node]);
  }

  const repeats = new Map<string, number>();
  return [...byAlias].reduce((sum, [alias, nodes], index) => {
    const [{ name, selectionSet, arguments: given = [] }] = nodes;
    if (given.length === 0) repeats.set(name.value, (repeats.get(name.value) ?? 0) + 1);
    const isNeedless = index >= ORDINARY_WIDTH || (repeats.get(name.value) ?? 0) > ORDINARY_REPEATS;

    const inner = selectionSet && innerOf(nodes);
    const isConnection = CONNECTION_FIELDS.some((field) => inner?.has(field));
    const own = isConnection ? CONNECTION_WEIGHT : inner ? OBJECT_WEIGHT : 1;
    const text =
      Math.floor(alias.length / ALIAS_LENGTH_A_VALUE) +
      Math.max(0, literalWeight(given) - FREE_ARGUMENT_WEIGHT);
    return sum + own * (isNeedless ? NEEDLESS_FACTOR : 1) + text + (inner?.weight ?? 0);
  }, 0);
}

/** By its nodes and not its text, since a long document has no locations. */
function literalWeight(members: readonly { readonly value: ValueNode }[]): number {
  return members.reduce((sum, { value }) => sum + valueWeight(value), 0);
}

function valueWeight(node: ValueNode): number {
  if (node.kind === Kind.OBJECT) return INPUT_OBJECT_WEIGHT + literalWeight(node.fields);
  if (node.kind !== Kind.LIST) return 1;
  return node.values.reduce((sum, entry) => sum + valueWeight(entry), 1);
}
