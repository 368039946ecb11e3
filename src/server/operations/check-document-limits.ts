import {
  Kind,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { limitExceeded } from '../errors/http-refusal.js';
import type { Limits } from '../options/limits.js';

/** Federation's `_service` gives the whole schema too. */
const INTROSPECTION_FIELDS = new Set(['__schema', '__type', '_service']);
/** An alias within introspection can repeat megabytes, and one on `__type` a good part of that. */
const INTROSPECTION_ALIAS_WEIGHT = 200;
const TYPE_ALIAS_WEIGHT = 20;
/** Comparing two arguments costs about as much as this many characters of their text. */
const ARGUMENT_WEIGHT = 20;

/** The selections that fall on one object, with fragments spread out. */
interface Level {
  readonly fields: Map<string, FieldNode[]>;
  spreads: number;
  /** Validation compares a pair again for each fragment around it. */
  nesting: number;
}

/**
 * Refuses a document that is too costly to validate or run, and returns the number of fields
 * under its largest root field.
 *
 * This comes before validation, whose time grows with the square of repeated fields. So it cannot
 * be a validation rule, as the published limiters are, and it must bear with cycles and unknown
 * fragments. Each step counts against MAX_FIELDS, which bounds the walk itself.
 */
export function checkDocumentLimits(document: DocumentNode, limits: Limits): number {
  const meter = new DocumentMeter(document, limits);
  meter.measure();
  return meter.largestRoot;
}

class DocumentMeter {
  largestRoot = 1;
  private selections = 0;
  private aliases = 0;
  private mergeCost = 0;
  private readonly fragments = new Map<string, FragmentDefinitionNode>();
  private readonly reached = new Set<SelectionSetNode>();

  constructor(
    private readonly document: DocumentNode,
    private readonly limits: Limits,
  ) {}

  measure(): void {
    const { definitions } = this.document;
    const operations = definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);
    const fragments = definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
    for (const fragment of fragments) this.fragments.set(fragment.name.value, fragment);
    // Unused fragments are validated too.
    for (const { selectionSet } of [...operations, ...fragments]) {
      if (!this.reached.has(selectionSet)) this.walk([selectionSet], 1, false);
    }
  }

  private walk(sets: readonly SelectionSetNode[], depth: number, inIntrospection: boolean): void {
    if (depth > this.limits.maxDepth) throw tooDeep(this.limits);
    const level: Level = { fields: new Map(), spreads: 0, nesting: 1 };
    for (const set of sets) this.collect(set, level, []);
    this.addMergeCost(level.spreads * (level.spreads - 1 + level.fields.size));

    for (const repeats of level.fields.values()) {
      const before = this.selections;
      const weight = repeats.reduce((sum, field) => sum + comparisonWeight(field), 0);
      this.addMergeCost(((repeats.length - 1) * weight * level.nesting) / 2);
      const name = repeats[0]?.name.value;
      const isIntrospection = inIntrospection || INTROSPECTION_FIELDS.has(name ?? '');
      if (repeats.some(({ alias }) => alias)) {
        const heavyWeight = name === '__type' ? TYPE_ALIAS_WEIGHT : INTROSPECTION_ALIAS_WEIGHT;
        this.addAliases(isIntrospection ? heavyWeight : 1);
      }
      const inner = repeats.flatMap(({ selectionSet }) => selectionSet ?? []);
      if (inner.length > 0) this.walk(inner, depth + 1, isIntrospection);
      if (depth === 1) this.largestRoot = Math.max(this.largestRoot, this.selections - before);
    }
  }

  private collect(set: SelectionSetNode, level: Level, around: SelectionSetNode[]): void {
    if (around.includes(set)) return;
    if (around.length > this.limits.maxDepth) throw tooDeep(this.limits);
    this.reached.add(set);
    level.nesting = Math.max(level.nesting, around.length);
    for (const selection of set.selections) {
      this.addSelection();
      if (selection.kind === Kind.FIELD) {
        const key = (selection.alias ?? selection.name).value;
        const repeats = level.fields.get(key) ?? [];
        repeats.push(selection);
        level.fields.set(key, repeats);
        continue;
      }
      const isInline = selection.kind === Kind.INLINE_FRAGMENT;
      if (!isInline) level.spreads += 1;
      const fragment = isInline ? selection : this.fragments.get(selection.name.value);
      if (fragment) this.collect(fragment.selectionSet, level, [...around, set]);
    }
  }

  private addSelection(): void {
    const { maxFields } = this.limits;
    this.selections += 1;
    if (this.selections <= maxFields) return;
    const what = 'With its fragments spread out, the document has more fields';
    throw limitExceeded(what, 'MAX_FIELDS', maxFields);
  }

  private addAliases(count: number): void {
    const { maxAliases } = this.limits;
    this.aliases += count;
    if (this.aliases <= maxAliases) return;
    const note = count > 1 ? `, one in introspection counting as ${count},` : '';
    throw limitExceeded(`The document has more aliases${note}`, 'MAX_ALIASES', maxAliases);
  }

  private addMergeCost(cost: number): void {
    const { maxMergeCost } = this.limits;
    this.mergeCost += cost;
    if (this.mergeCost <= maxMergeCost) return;
    const what = 'The document repeats fields or fragments so often that merging them costs more';
    throw limitExceeded(what, 'MAX_MERGE_COST', maxMergeCost);
  }
}

function comparisonWeight(field: FieldNode): number {
  return (field.arguments ?? []).reduce(
    (sum, { loc }) => sum + ARGUMENT_WEIGHT + (loc ? loc.end - loc.start : 0),
    1,
  );
}

export function tooDeep({ maxDepth }: Limits): Error {
  return limitExceeded('The request nests deeper', 'MAX_DEPTH', maxDepth);
}
