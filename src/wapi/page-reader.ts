import { BatchSupport } from './batching/batch-support.js';
import { Reader } from './batching/reader.js';
import type { WapiConnection } from './connection.js';

const unlimited = (): void => undefined;

/** A reader for paging outside any GraphQL operation, and so outside its limits. */
export function pageReader(connection: WapiConnection): Reader {
  const support = new BatchSupport();
  return new Reader({
    connection,
    support,
    batchSize: 1,
    countRows: unlimited,
    countReads: unlimited,
  });
}
