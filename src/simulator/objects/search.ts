import { checkAllowed } from '../catalog/api.js';
import type { Context } from '../context.js';
import { listOf, own, show } from '../json.js';
import { dataError } from '../refusal.js';
import { fieldIndex, positionAfter, type Index, type Row } from '../store/table.js';
import { isVisible } from './access.js';
import { attributeIndex, attributeOf } from './attributes.js';
import { compileTerm } from './compare.js';
import { fieldReader } from './field-reader.js';
import type { Argument, Term } from './query.js';
import { readTerms } from './read-terms.js';

export function rowTest(context: Context, type: string, term: Term): (row: Row) => boolean {
  const rules = context.rules(type);
  const matcher = own(rules.matchers, term.name);
  if (matcher) return (row) => term.operands.some((operand) => matcher(row, operand));
  const fits = compileTerm(term);
  if (term.name.startsWith('*')) {
    return ({ data }) => {
      const attribute = attributeOf(data, term.name.slice(1));
      return attribute !== undefined && fits(listOf(attribute.value));
    };
  }
  const index = own(rules.searchIndexes, term.name);
  if (index) return (row) => fits(index(row.data));
  const field = context.api.innerSchema(type).fields.get(term.name);
  if (!field) return () => false;
  const read = fieldReader(rules, field);
  return (row) => fits(listOf(read(context, row) ?? ''));
}

function indexFor(
  context: Context,
  type: string,
  { name, modifiers, operands }: Term,
): Index | undefined {
  if (modifiers !== '' || operands.length !== 1) return undefined;
  if (name.startsWith('*')) return attributeIndex(name.slice(1));
  const rules = context.rules(type);
  const isStored = !own(rules.computed, name) && !own(rules.matchers, name);
  if (!isStored || typeof operands[0] !== 'string' || operands[0] === '') return undefined;
  return own(rules.searchIndexes, name) ?? fieldIndex(name);
}

export function* rowsAfter(rows: readonly Row[], after: number): Generator<Row> {
  for (let position = positionAfter(rows, after); position < rows.length; position++) {
    const row = rows[position];
    if (row) yield row;
  }
}

/** The shortest list that an index offers for one of the terms. */
function candidates(context: Context, type: string, terms: readonly Term[]): readonly Row[] {
  const table = context.store.table(type);
  let shortest = table.rows;
  for (const term of terms) {
    const index = indexFor(context, type, term);
    const rows = index && table.lookup(index, show(term.operands[0]));
    if (rows && rows.length < shortest.length) shortest = rows;
  }
  return shortest;
}

function checkRequiredTerms(context: Context, type: string, terms: readonly Term[]): void {
  if (!context.behaviour.searchTermRequired.includes(type)) return;
  const required = context.rules(type).requiredTerms;
  if (terms.some((term) => required?.includes(term.name) ?? true)) return;
  throw dataError(
    required
      ? `Search fields must contain '${required[0] ?? ''}'`
      : 'At least one of the search parameters is required',
  );
}

/** Up to `limit` matches, from the one that follows the `order` given. */
export function search(
  context: Context,
  type: string,
  given: readonly Argument[],
  limit: number,
  after = -1,
): Row[] {
  const schema = context.api.schema(type);
  checkAllowed(schema, 'read');
  const terms = readTerms(context, schema, given);
  checkRequiredTerms(context, type, terms);
  const { view } = context.rules(type);
  const tests = view?.mixed ? [] : terms.map((term) => rowTest(context, type, term));
  const rows =
    view?.list(context, terms, after) ?? rowsAfter(candidates(context, type, terms), after);
  const found: Row[] = [];
  for (const row of rows) {
    if (found.length >= limit) break;
    if (tests.every((test) => test(row)) && isVisible(context, row)) found.push(row);
  }
  return found;
}

export function searchAll(context: Context, type: string, given: readonly Argument[]): Row[] {
  return search(context, type, given, Infinity);
}

/** For the places where a search is meant to name one object. */
export function pickOne<T>({ behaviour }: Context, matches: readonly T[]): T | undefined {
  if (matches.length > 1 && behaviour.severalMatches === 'error') {
    throw dataError('The search matches more than one object');
  }
  return matches[0];
}
