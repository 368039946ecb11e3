import type { Context, RulesByType, WapiFunction } from '../context.js';
import { entriesOf, numberOf, show, textOf, type JsonObject } from '../json.js';
import { forbiddenObject } from '../objects/access.js';
import { rewriteRow } from '../objects/put-row.js';
import { searchAll } from '../objects/search.js';
import { renderStandard, renderText, select } from '../objects/selection.js';
import { invalidValue, notFoundError } from '../refusal.js';
import { requireMember } from '../rules/structs.js';
import { refName } from '../store/ref.js';
import type { Row } from '../store/table.js';
import { exportCsv } from './csv-export.js';
import { errorLog, startImport } from './csv-import.js';
import { textFile } from './file-store.js';

/** In an export, the inputs that do not begin with `_` are search terms. */
function exportedRows(context: Context, input: JsonObject): Row[] {
  const type = show(input._object);
  if (context.user.deniedTypes?.includes(type)) throw forbiddenObject(context, 'fileop');
  return searchAll(
    context,
    type,
    entriesOf(input).filter(([name]) => !name.startsWith('_')),
  );
}

function exportSearch(context: Context, input: JsonObject): JsonObject {
  const encoding = input._encoding ?? 'JSON';
  if (encoding !== 'JSON' && encoding !== 'ROWJSON') {
    throw invalidValue('_encoding', encoding, 'The simulator writes JSON and ROWJSON only');
  }
  const rows = exportedRows(context, input);
  const names = textOf(input._return_fields).split(',').filter(Boolean);
  const selection = select(context, show(input._object), {
    names,
    withStandard: names.length === 0,
  });
  const texts = rows.map((row) => renderText(context, row, selection));
  const path = `wapi_output/${show(input._filename ?? input._object)}`;
  context.files.distributed.set(path, encoding === 'JSON' ? `[${texts.join()}]` : texts.join('\n'));
  return {};
}

const functions: Readonly<Record<string, WapiFunction>> = {
  getgriddata: {
    onType: ({ files }, { type = 'BACKUP' }) =>
      files.offer(files.backup(type === 'BACKUP' ? 'database.bak' : show(type).toLowerCase())),
  },
  csv_export: {
    readsOnly: true,
    takesSearchTerms: true,
    required: ['_object'],
    onType: (context, input) =>
      context.files.offer(
        exportCsv(
          context,
          show(input._object),
          exportedRows(context, input),
          show(input._separator ?? 'COMMA'),
        ),
      ),
  },
  read: { readsOnly: true, takesSearchTerms: true, required: ['_object'], onType: exportSearch },
  downloadcomplete: {
    readsOnly: true,
    required: ['token'],
    onType({ files }, { token }) {
      files.completeDownload(show(token));
      return {};
    },
  },
  uploadinit: { onType: ({ files }, { filename = 'import_file' }) => files.expect(show(filename)) },
  uploadcertificate: {
    required: ['certificate_usage', 'member', 'token'],
    onType(context, { member, token }) {
      requireMember(context, show(member));
      context.files.uploaded(show(token));
      context.files.discardUpload(show(token));
      return {};
    },
  },
  csv_import: {
    required: ['token'],
    onType(context, input) {
      const task = startImport(context, context.files.uploaded(show(input.token)), input);
      context.files.discardUpload(show(input.token));
      return { csv_import_task: renderStandard(context, task) };
    },
  },
  csv_error_log: {
    readsOnly: true,
    required: ['import_id'],
    onType({ files, store }, { import_id: id }) {
      const task = store.table('csvimporttask').rows.find(({ data }) => data.import_id === id);
      if (!task) throw notFoundError(`CSV import task ${show(id)} not found`);
      return files.offer(textFile(`csv-errors.${show(id)}.csv`, errorLog(task)));
    },
  },
};

export const FILE_RULES: RulesByType = {
  fileop: { functions },
  csvimporttask: {
    defaults: { status: 'PENDING', lines_processed: 0, lines_failed: 0, lines_warning: 0 },
    unschedulable: true,
    prepare: (_context, data) => ({ ...data, import_id: numberOf(data._serial) + 1 }),
    identify: (_context, { import_id: id }) => ({
      key: `one.csv_import_task$${show(id)}`,
      name: refName(show(id)),
    }),
    functions: {
      stop: {
        onObject(context, _input, task) {
          if (task.data._lines) rewriteRow(context, task, { status: 'STOPPED', _lines: undefined });
          return {};
        },
      },
    },
  },
};
