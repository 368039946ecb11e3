import type { FileAnswer } from '../../wapi/transport/file-channel.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import type { JsonObject } from '../../wapi/json.js';
import { authorizeFileop, callFileop, fileHandleIn, fileopCall } from './call-fileop.js';
import type { FileContext } from './file-request.js';
import { fileResponse } from './file-response.js';
import { forSpreadsheets } from './spreadsheet-csv.js';

/** Without it the grid answers 415, though a GET has no content. */
const DOWNLOAD_HEADERS = { 'content-type': 'application/force-download' };

/** Has the grid prepare a file, streams it, and has the grid delete it, however the stream ends. */
export async function download(
  name: string,
  data: JsonObject,
  context: FileContext,
  isForSpreadsheets: boolean,
): Promise<Response> {
  authorizeFileop(name, data, context);
  const { connection } = context;
  const slot = await context.takeSlot();
  let token: string | undefined;
  let file: FileAnswer | undefined;
  const cleanUp = async (): Promise<void> => {
    // undici reports a body that was not read to its end as an error.
    file?.body.on('error', () => undefined).destroy();
    if (token !== undefined) await completeDownload(connection, token);
  };
  try {
    const handle = fileHandleIn(await callFileop(name, data, context), name);
    token = handle.token;
    slot.signal.throwIfAborted();
    file = await connection.transfer({ url: handle.url, headers: DOWNLOAD_HEADERS });
    const length = isForSpreadsheets ? undefined : file.headers['content-length'];
    return fileResponse({
      chunks: isForSpreadsheets ? forSpreadsheets(file.body) : file.body,
      name: /([^/?]+)(?:\?.*)?$/.exec(handle.url)?.[1] ?? name,
      length: typeof length === 'string' ? Number(length) : undefined,
      slot,
      cleanUp,
    });
  } catch (error) {
    await cleanUp();
    slot.release();
    throw error;
  }
}

/** To repeat this does no harm, so it is retried like a read. Its failure cannot spoil the file. */
async function completeDownload(connection: SessionConnection, token: string): Promise<void> {
  const call = fileopCall('downloadcomplete', { token }, 'read');
  await connection
    .withOptions({ signal: undefined })
    .send(call)
    .catch(() => undefined);
}
