import {
  type DefinitionNode,
  type DirectiveNode,
  type FieldNode,
  type FragmentDefinitionNode,
  getArgumentValues,
  getDirectiveValues,
  GraphQLIncludeDirective,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  GraphQLSkipDirective,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
  valueFromASTUntyped,
} from 'graphql';
import { badInput } from '../../wapi/gateway-error.js';
import { type JsonObject, objectOf, parseJson } from '../../wapi/json.js';
import { weightOf } from './selection-weight.js';

type Variables = GraphQLResolveInfo['variableValues'];

/** What the selections of one operation have in common. */
interface Surroundings {
  readonly schema: GraphQLSchema;
  readonly operation: OperationDefinitionNode;
  readonly fragments: Readonly<Record<string, FragmentDefinitionNode>>;
  readonly variables: Variables;
}

const NO_VARIABLES: Variables = {};
const conditionalOperations = new WeakMap<object, boolean>();
const selections = new WeakMap<Variables, WeakMap<object, Selection>>();

/**
 * What a field's sub-selection asks for, through fragments, aliases and `@skip`.
 *
 * A selection is made once and remembers what is derived from it. Compiled operations reuse their
 * field nodes, so unless a variable can change what it says, it lasts as long as they do.
 */
export class Selection {
  private readonly derived = new Map<string, Selection>();
  private readonly collected = new Map<string | undefined, readonly FieldNode[]>();

  /** The fields that some part of the selection asks for outside `@defer`. */
  private readonly prompt = new Set<FieldNode>();
  private knownWeight: number | undefined;

  private constructor(
    private readonly sets: readonly SelectionSetNode[],
    private readonly around: Surroundings,
  ) {}

  static of(info: GraphQLResolveInfo): Selection {
    return Selection.kept(info, info.fieldNodes, () => setsOf(info.fieldNodes));
  }

  /** The selection of the whole operation. */
  static ofOperation(info: GraphQLResolveInfo): Selection {
    return Selection.kept(info, info.operation, () => [info.operation.selectionSet]);
  }

  private static kept(
    info: GraphQLResolveInfo,
    key: object,
    sets: () => readonly SelectionSetNode[],
  ): Selection {
    const variables = isConditional(info) ? info.variableValues : NO_VARIABLES;
    let byKey = selections.get(variables);
    if (!byKey) selections.set(variables, (byKey = new WeakMap()));
    let selection = byKey.get(key);
    // A document's nodes can outlive the schema, which a reload replaces.
    if (selection?.around.schema !== info.schema) {
      const { schema, operation, fragments } = info;
      selection = new Selection(sets(), { schema, operation, fragments, variables });
      byKey.set(key, selection);
    }
    return selection;
  }

  /** The fields that apply to `typeName`, which may be left out where only one type is possible. */
  fields(typeName?: string): readonly FieldNode[] {
    let fields = this.collected.get(typeName);
    if (!fields) this.collected.set(typeName, (fields = this.collect(typeName)));
    return fields;
  }

  has(name: string): boolean {
    return this.fields().some((field) => field.name.value === name);
  }

  /** Whether one of `fields()` is asked for only under `@defer`. */
  isDeferred(node: FieldNode): boolean {
    this.fields();
    return !this.prompt.has(node);
  }

  /** What one object costs of `MAX_VALUES`, if each list in it has one entry. */
  get weight(): number {
    return (this.knownWeight ??= weightOf(
      this.fields(),
      (nodes) => new Selection(setsOf(nodes), this.around),
    ));
  }

  /** The arguments of each `countBy` of a connection, which its scan must know beforehand. */
  countByArguments(typeName: string): JsonObject[] {
    const { schema, variables } = this.around;
    const nodes = this.fields().filter((node) => node.name.value === 'countBy');
    const type = nodes.length > 0 ? schema.getType(typeName) : undefined;
    const field = isObjectType(type) ? type.getFields().countBy : undefined;
    if (!field) return [];
    return nodes.map((node) =>
      objectOf(parseJson(JSON.stringify(getArgumentValues(field, node, variables)))),
    );
  }

  /** The `maxAge` of the operation's `@cached`. */
  cachedFor(): number | undefined {
    const { operation, variables } = this.around;
    const directive = operation.directives?.find(({ name }) => name.value === 'cached');
    const argument = directive?.arguments?.[0];
    const seconds = argument && valueFromASTUntyped(argument.value, variables);
    if (typeof seconds !== 'number') return undefined;
    if (seconds >= 0) return seconds;
    throw badInput(`"maxAge" of @cached is ${seconds}, but must be 0 or more seconds.`);
  }

  /** What is asked of a field, under all its aliases. */
  child(name: string, typeName?: string): Selection {
    return this.derive(`${name} ${typeName ?? ''}`, () =>
      setsOf(this.fields(typeName).filter((field) => field.name.value === name)),
    );
  }

  /** What is asked of `nodes`, which are all of this selection's fields that have `alias`. */
  under(alias: string, nodes: readonly FieldNode[]): Selection {
    return this.derive(`${alias}:`, () => setsOf(nodes));
  }

  /** What a connection asks of its objects. */
  connectionNodes(): Selection {
    return this.derive('', () => [
      ...this.child('nodes').sets,
      ...this.child('edges').child('node').sets,
    ]);
  }

  private derive(key: string, sets: () => readonly SelectionSetNode[]): Selection {
    let selection = this.derived.get(key);
    if (!selection) this.derived.set(key, (selection = new Selection(sets(), this.around)));
    return selection;
  }

  private collect(typeName: string | undefined): FieldNode[] {
    const fields = new Set<FieldNode>();
    /** Whether each set was deferred when it was walked. */
    const seen = new Map<SelectionSetNode, boolean>();
    const walk = (set: SelectionSetNode, isDeferred: boolean): void => {
      if (seen.get(set) === false || seen.get(set) === isDeferred) return;
      seen.set(set, isDeferred);
      for (const node of set.selections.filter((each) => this.includes(each))) {
        if (node.kind === Kind.FIELD) {
          fields.add(node);
          if (!isDeferred) this.prompt.add(node);
          continue;
        }
        const fragment =
          node.kind === Kind.FRAGMENT_SPREAD ? this.around.fragments[node.name.value] : node;
        if (fragment && this.applies(fragment.typeCondition?.name.value, typeName)) {
          walk(fragment.selectionSet, isDeferred || this.defers(node));
        }
      }
    };
    for (const set of this.sets) walk(set, false);
    return [...fields];
  }

  /** A fragment on an interface or a union is taken to apply, which at worst reads a field too many. */
  private applies(condition: string | undefined, typeName: string | undefined): boolean {
    if (!condition || !typeName || condition === typeName) return true;
    return !isObjectType(this.around.schema.getType(condition));
  }

  private defers(node: SelectionNode): boolean {
    const directive = node.directives?.find(({ name }) => name.value === 'defer');
    const condition = directive?.arguments?.find(({ name }) => name.value === 'if');
    if (!condition) return directive !== undefined;
    return valueFromASTUntyped(condition.value, this.around.variables) !== false;
  }

  private includes(node: SelectionNode): boolean {
    const { variables } = this.around;
    return (
      getDirectiveValues(GraphQLSkipDirective, node, variables)?.if !== true &&
      getDirectiveValues(GraphQLIncludeDirective, node, variables)?.if !== false
    );
  }
}

function setsOf(nodes: readonly FieldNode[]): SelectionSetNode[] {
  return nodes.flatMap((node) => node.selectionSet ?? []);
}

function hasVariable(node: DirectiveNode | FieldNode): boolean {
  return node.arguments?.some(({ value }) => value.kind === Kind.VARIABLE) ?? false;
}

/** Whether variables can change what an operation's selections say. */
function isConditional({ operation, fragments }: GraphQLResolveInfo): boolean {
  let conditional = conditionalOperations.get(operation);
  if (conditional === undefined) {
    conditional =
      operation.directives?.some(hasVariable) === true ||
      someSelection(
        [operation, ...Object.values(fragments)],
        (node) =>
          node.directives?.some(hasVariable) === true ||
          (node.kind === Kind.FIELD && node.name.value === 'countBy' && hasVariable(node)),
      );
    conditionalOperations.set(operation, conditional);
  }
  return conditional;
}

/** Whether any selection under these nodes passes a test. Unlike `visit`, it enters no argument. */
export function someSelection(
  nodes: readonly (DefinitionNode | SelectionNode)[],
  test: (node: SelectionNode) => boolean,
): boolean {
  return nodes.some((node) => {
    const selections = 'selectionSet' in node ? node.selectionSet?.selections : undefined;
    return selections !== undefined && (selections.some(test) || someSelection(selections, test));
  });
}
