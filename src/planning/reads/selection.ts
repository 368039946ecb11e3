import {
  type FieldNode,
  type FragmentDefinitionNode,
  getDirectiveValues,
  GraphQLIncludeDirective,
  type GraphQLResolveInfo,
  GraphQLSkipDirective,
  Kind,
  type SelectionNode,
  type SelectionSetNode,
  visit,
} from 'graphql';

type Variables = GraphQLResolveInfo['variableValues'];

interface Scope {
  readonly fragments: Readonly<Record<string, FragmentDefinitionNode>>;
  readonly variables: Variables;
}

const NO_VARIABLES: Variables = {};
const ABSTRACT_TYPES = ['Node', '_Entity'];
const conditionalOperations = new WeakMap<object, boolean>();
const selections = new WeakMap<Variables, WeakMap<object, Selection>>();

/**
 * What a field's sub-selection asks for, through fragments, aliases and `@skip`.
 *
 * A selection is made once and remembers what is derived from it. Compiled operations reuse their
 * field nodes, so unless a variable can switch a field off, it lasts as long as they do.
 */
export class Selection {
  private readonly derived = new Map<string, Selection>();
  private readonly collected = new Map<string | undefined, readonly FieldNode[]>();

  private constructor(
    private readonly sets: readonly SelectionSetNode[],
    private readonly scope: Scope,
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
    if (!selection) {
      byKey.set(key, (selection = new Selection(sets(), { fragments: info.fragments, variables })));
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
    if (!selection) this.derived.set(key, (selection = new Selection(sets(), this.scope)));
    return selection;
  }

  private collect(typeName: string | undefined): FieldNode[] {
    const fields: FieldNode[] = [];
    const seen = new Set<SelectionSetNode>();
    const walk = (set: SelectionSetNode): void => {
      if (seen.has(set)) return;
      seen.add(set);
      for (const node of set.selections.filter((each) => this.includes(each))) {
        if (node.kind === Kind.FIELD) {
          fields.push(node);
          continue;
        }
        const fragment =
          node.kind === Kind.FRAGMENT_SPREAD ? this.scope.fragments[node.name.value] : node;
        if (fragment && applies(fragment.typeCondition?.name.value, typeName)) {
          walk(fragment.selectionSet);
        }
      }
    };
    this.sets.forEach(walk);
    return fields;
  }

  private includes(node: SelectionNode): boolean {
    const { variables } = this.scope;
    return (
      getDirectiveValues(GraphQLSkipDirective, node, variables)?.if !== true &&
      getDirectiveValues(GraphQLIncludeDirective, node, variables)?.if !== false
    );
  }
}

function applies(condition: string | undefined, typeName: string | undefined): boolean {
  return !condition || !typeName || condition === typeName || ABSTRACT_TYPES.includes(condition);
}

function setsOf(nodes: readonly FieldNode[]): SelectionSetNode[] {
  return nodes.flatMap((node) => node.selectionSet ?? []);
}

function isConditional({ operation, fragments }: GraphQLResolveInfo): boolean {
  let conditional = conditionalOperations.get(operation);
  if (conditional === undefined) {
    conditional = false;
    for (const definition of [operation, ...Object.values(fragments)]) {
      visit(definition, {
        Directive(directive) {
          conditional ||= directive.arguments?.some(({ value }) => value.kind === Kind.VARIABLE);
        },
      });
    }
    conditionalOperations.set(operation, conditional);
  }
  return conditional;
}
