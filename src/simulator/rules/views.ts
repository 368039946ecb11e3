import type { Context, RulesByType } from '../context.js';
import { show, textOf } from '../json.js';
import { FAMILIES } from '../net/address.js';
import { rewriteRow } from '../objects/put-row.js';
import { createRow, deleteRows, rowsWith } from '../objects/rows.js';
import { conflictError } from '../refusal.js';
import { refName } from '../store/ref.js';
import type { Row } from '../store/table.js';
import { placeInNetworkView, viewKey } from './find-view.js';
import { blocksIn, TOP_LEVEL } from './ipam/find-network.js';

function followRename(context: Context, field: string, row: Row, before: Row): void {
  if (before.data.name === row.data.name) return;
  const named = rowsWith(context, field, textOf(before.data.name));
  // DNS views first: what lies in them is placed by way of them.
  for (const member of named.toSorted(
    (a, b) => Number(b.type === 'view') - Number(a.type === 'view'),
  )) {
    rewriteRow(context, member, { [field]: row.data.name });
  }
}

function checkNameIsFree(context: Context, type: string, name: string, before?: Row): void {
  if (
    context.store
      .table(type)
      .where('name', name)
      .some((other) => other !== before)
  ) {
    throw conflictError(`Duplicate object '${name}' of type ${type} exists in the database.`);
  }
}

function deleteContents(field: string) {
  return (context: Context, { type, data }: Row): void => {
    if (data.is_default) throw conflictError(`The default ${type} cannot be deleted.`);
    const contents = rowsWith(context, field, textOf(data.name));
    // A host's addresses go with the host.
    deleteRows(
      context,
      contents.filter((row) => !context.rules(row.type).remove),
    );
  };
}

export const VIEW_RULES: RulesByType = {
  view: {
    required: ['name'],
    needsRestart: true,
    prepare(context, data, before) {
      checkNameIsFree(context, 'view', textOf(data.name), before);
      return { ...data, network_view: placeInNetworkView(context, data) };
    },
    identify: (_context, data) => ({
      key: `dns.view$${viewKey(data)}`,
      name: refName(textOf(data.name), show(data.is_default ?? false)),
    }),
    afterWrite(context, row, before) {
      if (before) followRename(context, 'view', row, before);
    },
    beforeDelete: deleteContents('view'),
  },
  networkview: {
    required: ['name'],
    prepare(context, data, before) {
      checkNameIsFree(context, 'networkview', textOf(data.name), before);
      return data;
    },
    identify: (_context, data) => ({
      key: `dns.network_view$${show(data._serial)}`,
      name: refName(textOf(data.name), show(data.is_default ?? false)),
    }),
    afterWrite(context, row, before) {
      const { name, is_default } = row.data;
      if (before) followRename(context, 'network_view', row, before);
      else {
        const viewName = is_default ? 'default' : `default.${textOf(name)}`;
        createRow(context, 'view', { name: viewName, network_view: name, is_default });
      }
    },
    beforeDelete: deleteContents('network_view'),
    computed: {
      associated_dns_views: ({ store }, { data }) =>
        store
          .table('view')
          .where('network_view', textOf(data.name))
          .map((view) => textOf(view.data.name)),
    },
    children: (context, { data }) =>
      FAMILIES.flatMap((family) => blocksIn(context, family, textOf(data.name), TOP_LEVEL)),
  },
};
