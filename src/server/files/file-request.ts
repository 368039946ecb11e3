import type { Model } from '../../model/model.js';
import type { Access, WriteRecord } from '../../planning/operation.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import { HttpRefusal } from '../errors/http-refusal.js';
import type { Slot } from './transfer-slots.js';

const LONGEST_URL = 65_536;
const MOST_ARGUMENTS = 1000;

/** What the file routes read of a request. A Fetch `Request` fits. */
export interface FileRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: { get(name: string): string | null };
  /** Aborted when the caller hangs up. */
  readonly signal: AbortSignal;
  /** Leaving it early must not cut the socket, on which a refusal is still to go out. */
  readonly body: AsyncIterable<Uint8Array> | null;
}

/** What the server provides for one request, once it knows the caller. */
export interface FileContext {
  readonly connection: SessionConnection;
  readonly model: Model;
  readonly access: Access;
  readonly readOnly: boolean;
  /** `MAX_UPLOAD_BYTES` */
  readonly maxUploadBytes: number;
  /** `WAPI_TIMEOUT_MS`, which also bounds the caller's silence in an upload. */
  readonly timeoutMs: number;
  readonly takeSlot: () => Promise<Slot>;
  /** For a search that is streamed, which needs none of the grid's file transfers. */
  readonly takeSearchSlot: () => Promise<Slot>;
  readonly onWrite: (record: WriteRecord) => void;
}

/** Bounds every argument of a file route, since they all stand in the URL. */
export function urlOf({ url }: FileRequest): URL {
  const tooMany = (what: string): HttpRefusal =>
    new HttpRefusal(414, 'LIMIT_EXCEEDED', `The URL of a file route may have ${what} at most.`);
  if (url.length > LONGEST_URL) throw tooMany(`${LONGEST_URL} characters`);
  const parsed = new URL(url, 'http://gateway');
  if (parsed.searchParams.size > MOST_ARGUMENTS) throw tooMany(`${MOST_ARGUMENTS} arguments`);
  return parsed;
}
