import type { Context, RulesByType } from '../context.js';
import { entriesOf, listOf, objectOf, textOf } from '../json.js';
import { attributeOf } from '../objects/attributes.js';
import { rewriteRow } from '../objects/put-row.js';
import { conflictError, invalidValue, missingField } from '../refusal.js';
import { refName } from '../store/ref.js';

function renameEverywhere(context: Context, from: string, to: string | undefined): void {
  const rows = context.store.types.flatMap((type) => context.store.table(type).rows);
  for (const row of rows.filter(({ data }) => attributeOf(data, from))) {
    const entries = entriesOf(objectOf(row.data.extattrs)).flatMap(([name, attribute]) => {
      const kept = name === from ? to : name;
      return kept === undefined ? [] : [[kept, attribute] as const];
    });
    rewriteRow(context, row, { extattrs: Object.fromEntries(entries) });
  }
}

export const ATTRIBUTE_DEFINITION_RULES: RulesByType = {
  extensibleattributedef: {
    defaults: { namespace: 'default', default_value: null },
    required: ['name', 'type'],
    superuserOnly: 'extensible attribute definition',
    unschedulable: true,
    omitWhenEmpty: ['allowed_object_types'],
    prepare(_context, data, before) {
      if (data.type === 'ENUM' && listOf(data.list_values).length === 0)
        throw missingField('list_values');
      if (!/^[ACGILMPRSV]*$/.test(textOf(data.flags)))
        throw invalidValue('flags', data.flags, 'Unknown flag');
      if (before && before.data.type !== data.type) {
        throw conflictError('The type of an extensible attribute cannot be changed.');
      }
      return { ...data, default_value: data.default_value ?? null };
    },
    identify: (_context, { name }) => ({
      key: `one.extensible_attributes_def$.${textOf(name)}`,
      name: refName(textOf(name)),
    }),
    afterWrite(context, row, before) {
      if (before && before.id !== row.id)
        renameEverywhere(context, textOf(before.data.name), textOf(row.data.name));
    },
    afterDelete: (context, { data }) => renameEverywhere(context, textOf(data.name), undefined),
  },
};
