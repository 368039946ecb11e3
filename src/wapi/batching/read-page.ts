import type { WapiConnection } from '../connection.js';
import { isJsonList, type JsonObject, objectOf, textOf } from '../json.js';
import { type Read, rowsIn, toCall } from './read.js';

export interface GridPage {
  readonly rows: readonly JsonObject[];
  readonly nextPageId: string | undefined;
}

const PAGING = { _paging: 1, _return_as_object: 1 };

/** Paging is not known to work inside a batch. A page id brings its own search, fields and size. */
export async function readPage(
  connection: WapiConnection,
  read: Read,
  pageId: string | undefined,
): Promise<GridPage> {
  const answer = await connection.send(
    pageId === undefined
      ? toCall(read, PAGING)
      : toCall({ wapiType: read.wapiType, fields: [] }, { ...PAGING, _page_id: pageId }),
  );
  const page = objectOf(isJsonList(answer) ? answer[0] : answer);
  return { rows: rowsIn(page.result), nextPageId: textOf(page.next_page_id) };
}
