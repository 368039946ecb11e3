import { GatewayError } from '../../wapi/gateway-error.js';
import { download } from './download.js';
import { exportArguments } from './export-arguments.js';
import { exportSearch } from './export-search.js';
import { urlOf, type FileContext, type FileRequest } from './file-request.js';
import { describedFunction, functionArguments, takeFlag } from './function-arguments.js';
import { importCsv, upload } from './upload.js';

type FileHandler = (
  query: URLSearchParams,
  request: FileRequest,
  context: FileContext,
) => Promise<Response>;

const SPREADSHEET = '_spreadsheet';

function downloadRoute(name: string, defaults: Readonly<Record<string, string>> = {}): FileHandler {
  return (query, _request, context) => {
    const isForSpreadsheets = name.startsWith('csv_') && takeFlag(query, SPREADSHEET);
    for (const [key, value] of Object.entries(defaults)) if (!query.has(key)) query.set(key, value);
    return download(
      name,
      functionArguments(context.model, name, query),
      context,
      isForSpreadsheets,
    );
  };
}

const exportCsv: FileHandler = (query, _request, context) => {
  const isForSpreadsheets = takeFlag(query, SPREADSHEET);
  const { options, search } = exportArguments('csv_export', query, context);
  return download(
    'csv_export',
    { ...options, ...Object.fromEntries(search) },
    context,
    isForSpreadsheets,
  );
};

function uploadRoute(name: string): FileHandler {
  return async (query, request, context) =>
    Response.json({ result: await upload(name, query, request, context) });
}

const ROUTES: ReadonlyMap<string, FileHandler> = new Map([
  ['backup', downloadRoute('getgriddata', { type: 'BACKUP' })],
  ['csv-export', exportCsv],
  ['search-export', exportSearch],
  ['certificate', uploadRoute('uploadcertificate')],
  ['csv-import', importCsv],
  ['csv-import-errors', downloadRoute('csv_error_log')],
]);

const ROUTE_PATH = /\/files\/((?:(?:download|upload)\/)?[\w-]+)\/?$/;

/** Serves a path under `/files/`. Throws a GatewayError for whatever it refuses. */
export async function handleFileRequest(
  request: FileRequest,
  context: FileContext,
): Promise<Response> {
  const { pathname, searchParams } = urlOf(request);
  const route = findRoute(ROUTE_PATH.exec(pathname)?.[1] ?? '', context);
  if (request.method === 'POST') return route(searchParams, request, context);
  // Even a download makes the grid work, so no link on another site may start one.
  const error = { message: 'File routes take POST only.', extensions: { code: 'BAD_USER_INPUT' } };
  return Response.json({ errors: [error] }, { status: 405, headers: { allow: 'POST' } });
}

function findRoute(path: string, context: FileContext): FileHandler {
  const named = ROUTES.get(path);
  if (named) return named;
  const [direction, name] = path.split('/');
  if (name === undefined) {
    const known = [...ROUTES.keys(), 'download/<function>', 'upload/<function>'].join(', ');
    throw new GatewayError('NOT_FOUND', `There is no such file route. Under /files/ are ${known}.`);
  }
  const described = describedFunction(context.model, name);
  const [fields, mark] =
    direction === 'download' ? [described?.output, 'url'] : [described?.input, 'token'];
  const isTokenStep = name === 'uploadinit' || name === 'downloadcomplete';
  if (isTokenStep || !fields?.fields.some((field) => field.wapiName === mark)) {
    throw new GatewayError(
      'NOT_FOUND',
      `The grid's schema has no fileop function "${name}" that ${direction === 'download' ? 'gives' : 'takes'} a file.`,
    );
  }
  return direction === 'download' ? downloadRoute(name) : uploadRoute(name);
}
