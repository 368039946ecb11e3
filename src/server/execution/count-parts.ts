import {
  Kind,
  valueFromASTUntyped,
  type DirectiveNode,
  type DocumentNode,
  type ExecutionArgs,
  type FieldNode,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { DEFAULT_PAGE_SIZE } from '../../planning/reads/list-arguments.js';
import { someSelection } from '../../planning/reads/selection.js';

const SIZE_ARGUMENTS = ['first', 'last', 'ids', 'representations'];
/** The lists whose length a caller chooses, on the field itself or on its connection. */
const SIZED_LISTS = ['nodes', 'edges', 'events', '_entities'];

const documentsWithParts = new WeakMap<DocumentNode, boolean>();

/** Whether the document has `@defer` or `@stream`. */
export function asksForParts(document: DocumentNode): boolean {
  const asks =
    documentsWithParts.get(document) ??
    someSelection(document.definitions, ({ directives = [] }) => directives.some(makesParts));
  documentsWithParts.set(document, asks);
  return asks;
}

/** About how many parts a valid operation would be sent in, if each of its pages were full. */
export function countParts(args: ExecutionArgs, operation: OperationDefinitionNode): number {
  const fragments = new Map(
    args.document.definitions
      .filter((node) => node.kind === Kind.FRAGMENT_DEFINITION)
      .map(({ name, selectionSet }) => [name.value, selectionSet]),
  );
  const variables = { ...args.variableValues };
  for (const { variable, defaultValue } of operation.variableDefinitions ?? []) {
    variables[variable.name.value] ??= defaultValue && valueFromASTUntyped(defaultValue);
  }
  const sizeAskedOf = (field: FieldNode): number | undefined => {
    const sizes = (field.arguments ?? [])
      .filter(({ name }) => SIZE_ARGUMENTS.includes(name.value))
      .map(({ value }) => valueFromASTUntyped(value, variables))
      .map((given) => (Array.isArray(given) ? given.length : given))
      .filter((size) => typeof size === 'number');
    return sizes.length > 0 ? Math.max(0, ...sizes) : undefined;
  };

  const partsIn = (set: SelectionSetNode | undefined, pageSize: number): number =>
    (set?.selections ?? []).reduce((sum, node) => {
      const own = node.directives?.some(makesParts) ? 1 : 0;
      if (node.kind !== Kind.FIELD) {
        const inner = 'selectionSet' in node ? node.selectionSet : fragments.get(node.name.value);
        return sum + own + partsIn(inner, pageSize);
      }
      const asked = sizeAskedOf(node);
      const isList = SIZED_LISTS.includes(node.name.value);
      const entries = isList ? (asked ?? pageSize) : 1;
      return sum + entries * (own + partsIn(node.selectionSet, asked ?? DEFAULT_PAGE_SIZE));
    }, 0);
  return partsIn(operation.selectionSet, DEFAULT_PAGE_SIZE);
}

function makesParts({ name }: DirectiveNode): boolean {
  return name.value === 'defer' || name.value === 'stream';
}
