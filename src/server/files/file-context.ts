import type { Model } from '../../model/model.js';
import type { Access, WriteRecord } from '../../planning/operation.js';
import type { SessionConnection } from '../../wapi/session-connection.js';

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
  readonly onWrite: (record: WriteRecord) => void;
}
