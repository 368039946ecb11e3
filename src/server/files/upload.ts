import { randomUUID } from 'node:crypto';
import { badInput, toError } from '../../wapi/gateway-error.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import { type Json, objectOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import {
  authorizeFileop,
  callFileop,
  fileHandleIn,
  fileopCall,
  type FileHandle,
} from './call-fileop.js';
import { separatorNamed } from './csv-dialect.js';
import { checkEncoding } from './decode-text.js';
import type { FileContext, FileRequest } from './file-request.js';
import { functionArguments, takeValue } from './function-arguments.js';
import { tidyCsv, type CsvImport } from './tidy-csv.js';
import type { Slot } from './transfer-slots.js';
import { withUploadedFile, type UploadedFile } from './uploaded-file.js';

const CSV_IMPORT = 'csv_import';
const LONGEST_FILENAME = 255;

/** A caller who is still sending by then need not finish to learn that the grid refuses them. */
const ASK_EARLY_MS = 500;

/** Sends the request's file to the grid, and then calls the function that is to use it. */
export async function upload(
  name: string,
  query: URLSearchParams,
  request: FileRequest,
  context: FileContext,
): Promise<Json> {
  const filename = takeFilename(query);
  const isCsv = name === CSV_IMPORT;
  const encoding = isCsv ? takeValue(query, 'encoding') : undefined;
  if (encoding !== undefined) checkEncoding(encoding);
  const data = functionArguments(context.model, name, query);
  authorizeFileop('uploadinit', {}, context);
  authorizeFileop(name, data, context);
  const separator = separatorNamed(data.separator);
  const csv = isCsv
    ? { encoding, separator, stopsOnError: data.on_error !== 'CONTINUE' }
    : undefined;

  const slot = await context.takeSlot();
  try {
    const token = await passOn(request, { filename, csv, slot }, context);
    return await callFileop(name, { ...data, token }, context);
  } finally {
    slot.release();
  }
}

function takeFilename(query: URLSearchParams): string {
  const filename = takeValue(query, 'filename') ?? '';
  if (filename.length <= LONGEST_FILENAME && !/["/\\\p{Cc}]/u.test(filename)) return filename;
  throw badInput(
    `"filename" must be a plain name of up to ${LONGEST_FILENAME} characters, without quotes, slashes or line breaks.`,
  );
}

/** Resolves to the token of the file on the grid. */
async function passOn(
  request: FileRequest,
  { filename, csv, slot }: { filename: string; csv: CsvImport | undefined; slot: Slot },
  { connection, maxUploadBytes: maxBytes, timeoutMs: silenceMs }: FileContext,
): Promise<string> {
  let asking: Promise<FileHandle> | undefined;
  const place = (): Promise<FileHandle> => (asking ??= placeFor(filename, connection));
  const askEarly = (): void => {
    place().catch((error: unknown) => slot.breakOff(toError(error)));
  };
  const timer = csv && setTimeout(askEarly, ASK_EARLY_MS);
  const rewrite = csv && ((path: string) => tidyCsv(path, csv, slot.signal));
  try {
    return await withUploadedFile(request, { maxBytes, silenceMs, slot, rewrite }, async (file) => {
      if (file.length === 0) {
        throw badInput('The request holds no file: send it as the body, or in a multipart form.');
      }
      const { url, token } = await place();
      await sendFile(connection, url, file, filename);
      return token;
    });
  } finally {
    clearTimeout(timer);
  }
}

export async function importCsv(
  query: URLSearchParams,
  request: FileRequest,
  context: FileContext,
): Promise<Response> {
  const result = await upload(CSV_IMPORT, query, request, context);
  const task = objectOf(result).csv_import_task;
  const importId = objectOf(task).import_id ?? null;
  return Response.json({ id: parseRefIn(task)?.id ?? null, importId, result });
}

/** An address for a file changes nothing, so it may be asked for again like any read. */
async function placeFor(filename: string, connection: SessionConnection): Promise<FileHandle> {
  const call = fileopCall('uploadinit', filename === '' ? {} : { filename }, 'read');
  return fileHandleIn(await connection.send(call), 'uploadinit');
}

async function sendFile(
  connection: SessionConnection,
  url: string,
  file: UploadedFile,
  filename: string,
): Promise<void> {
  const boundary = randomUUID();
  const opening = Buffer.from(
    `--${boundary}\r\nContent-Disposition: form-data; name="file"; filename="${filename || 'import_file'}"\r\nContent-Type: application/octet-stream\r\n\r\n`,
  );
  const closing = Buffer.from(`\r\n--${boundary}--\r\n`);
  async function* form(): AsyncGenerator<Uint8Array> {
    yield opening;
    yield* file.chunks;
    yield closing;
  }
  const headers = {
    'content-type': `multipart/form-data; boundary=${boundary}`,
    'content-length': String(opening.length + file.length + closing.length),
  };
  const answer = await connection.transfer({ url, headers, body: form() });
  await answer.body.dump();
}
