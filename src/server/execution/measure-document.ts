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
export const INTROSPECTION_FIELDS = new Set(['__schema', '__type', '_service']);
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

/** What a document, or all those of a batch, count against the limits. */
export interface DocumentSize {
  readonly tokens: number;
  readonly fields: number;
  readonly aliases: number;
  readonly mergeCost: number;
  /** How often it asks for the whole schema. */
  readonly schemas: number;
}

/**
 * Refuses a document that is too costly to validate or run, and stops as soon as that is clear.
 *
 * This comes before validation, whose time grows with the square of repeated fields. So it cannot
 * be a validation rule, as the published limiters are, and it must bear with cycles and unknown
 * fragments. Each selection counts against MAX_FIELDS, which bounds the walk itself.
 */
export function measureDocument(document: DocumentNode, limits: Limits): DocumentSize {
  return new DocumentMeter(document, limits).measure();
}

/** The size of a batch with one more document in it. Refuses it as it would one such document. */
export function addSizes(batch: DocumentSize, next: DocumentSize, limits: Limits): DocumentSize {
  const sum = {
    tokens: batch.tokens + next.tokens,
    fields: batch.fields + next.fields,
    // Each further copy of the schema costs what an alias for it would.
    aliases:
      batch.aliases + next.aliases + (batch.schemas && next.schemas && INTROSPECTION_ALIAS_WEIGHT),
    mergeCost: batch.mergeCost + next.mergeCost,
    schemas: batch.schemas + next.schemas,
  };
  const checks = [
    [sum.tokens, 'tokens', 'MAX_TOKENS', limits.maxTokens],
    [sum.fields, 'fields', 'MAX_FIELDS', limits.maxFields],
    [sum.aliases, 'aliases', 'MAX_ALIASES', limits.maxAliases],
    [sum.mergeCost, 'repeated fields', 'MAX_MERGE_COST', limits.maxMergeCost],
  ] as const;
  for (const [count, what, setting, limit] of checks) {
    if (count > limit) throw limitExceeded(`The batch has more ${what}`, setting, limit);
  }
  return sum;
}

class DocumentMeter {
  private selections = 0;
  private aliases = 0;
  private mergeCost = 0;
  private schemas = 0;
  private readonly fragments = new Map<string, FragmentDefinitionNode>();
  private readonly reached = new Set<SelectionSetNode>();

  constructor(
    private readonly document: DocumentNode,
    private readonly limits: Limits,
  ) {}

  measure(): DocumentSize {
    const { definitions } = this.document;
    const operations = definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);
    const fragments = definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
    for (const fragment of fragments) this.fragments.set(fragment.name.value, fragment);
    // Unused fragments are validated too.
    for (const { selectionSet } of [...operations, ...fragments]) {
      if (!this.reached.has(selectionSet)) this.walk([selectionSet], 1, false);
    }
    const { selections: fields, aliases, mergeCost, schemas } = this;
    return { tokens: this.document.tokenCount ?? 0, fields, aliases, mergeCost, schemas };
  }

  private walk(sets: readonly SelectionSetNode[], depth: number, inIntrospection: boolean): void {
    if (depth > this.limits.maxDepth) throw tooDeep(this.limits);
    const level: Level = { fields: new Map(), spreads: 0, nesting: 1 };
    for (const set of sets) this.collect(set, level, []);
    this.addMergeCost(level.spreads * (level.spreads - 1 + level.fields.size));

    for (const repeats of level.fields.values()) {
      const weight = repeats.reduce((sum, field) => sum + comparisonWeight(field), 0);
      this.addMergeCost(((repeats.length - 1) * weight * level.nesting) / 2);
      const name = repeats[0]?.name.value;
      const isIntrospection = inIntrospection || INTROSPECTION_FIELDS.has(name ?? '');
      if (name === '__schema' || name === '_service') this.schemas += 1;
      if (repeats.some(({ alias }) => alias)) {
        const heavyWeight = name === '__type' ? TYPE_ALIAS_WEIGHT : INTROSPECTION_ALIAS_WEIGHT;
        this.addAliases(isIntrospection ? heavyWeight : 1);
      }
      const inner = repeats.flatMap(({ selectionSet }) => selectionSet ?? []);
      if (inner.length > 0) this.walk(inner, depth + 1, isIntrospection);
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
