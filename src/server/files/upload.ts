import { randomUUID } from 'node:crypto';
import { badInput } from '../../wapi/gateway-error.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import { type Json, objectOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { authorizeFileop, callFileop, fileHandleIn, fileopCall } from './call-fileop.js';
import type { FileContext, FileRequest } from './file-context.js';
import { functionArguments, onlyValue } from './function-arguments.js';
import { withUploadedFile, type UploadedFile } from './uploaded-file.js';

/** Sends the request's file to the grid, and then calls the function that is to use it. */
export async function upload(
  name: string,
  query: URLSearchParams,
  request: FileRequest,
  context: FileContext,
): Promise<Json> {
  const filename = onlyValue(query, 'filename');
  if (/["/\\\p{Cc}]/u.test(filename)) {
    throw badInput('"filename" must be a plain name, without quotes, slashes or line breaks.');
  }
  query.delete('filename');
  const data = functionArguments(context.model, name, query);
  authorizeFileop('uploadinit', {}, context);
  authorizeFileop(name, data, context);
  const { connection, maxUploadBytes } = context;
  const release = await connection.reserveTransfer();
  try {
    const token = await withUploadedFile(request, maxUploadBytes, (file) =>
      sendFile(connection, file, filename),
    );
    return await callFileop(name, { ...data, token }, context);
  } finally {
    release();
  }
}

export async function importCsv(
  query: URLSearchParams,
  request: FileRequest,
  context: FileContext,
): Promise<Response> {
  const result = await upload('csv_import', query, request, context);
  const task = objectOf(result).csv_import_task;
  const importId = objectOf(task).import_id ?? null;
  return Response.json({ id: parseRefIn(task)?.id ?? null, importId, result });
}

/** Resolves to the token of the file on the grid. */
async function sendFile(
  connection: SessionConnection,
  file: UploadedFile,
  filename: string,
): Promise<string> {
  if (file.length === 0) {
    throw badInput('The request holds no file: send it as the body, or in a multipart form.');
  }
  // An address for a file changes nothing, so it may be asked for again like any read.
  const call = fileopCall('uploadinit', filename === '' ? {} : { filename }, 'read');
  const { token, url } = fileHandleIn(await connection.send(call), 'uploadinit');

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
  return token;
}
