// Yoga's types bring in the DOM's streams, which are not iterable without this.
/// <reference lib="dom.asynciterable" />
import type { IncomingMessage } from 'node:http';

/** A body that has not been read yet. */
export interface RequestBody {
  /** All of it, or else the first part that is longer than `maxBytes`. */
  read(maxBytes: number): Promise<Uint8Array>;
  stream(): AsyncIterable<Uint8Array> | null;
}

export function fetchBody({ body }: Request): RequestBody {
  return {
    stream: () => body,
    async read(maxBytes) {
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of body ?? []) {
        chunks.push(chunk);
        size += chunk.length;
        if (size > maxBytes) break;
      }
      return Buffer.concat(chunks);
    },
  };
}

/** Never destroys the request, which would take the connection, and any refusal, with it. */
export function nodeBody(incoming: IncomingMessage & { body?: unknown }): RequestBody {
  if (incoming.readableEnded) return parsedBody(incoming.body);
  return {
    stream: () => incoming.iterator({ destroyOnReturn: false }),
    read: (maxBytes) =>
      new Promise((resolve, reject) => {
        const chunks: Buffer[] = [];
        let size = 0;
        const finish = (): void => resolve(Buffer.concat(chunks));
        const take = (chunk: Buffer): void => {
          chunks.push(chunk);
          size += chunk.length;
          if (size <= maxBytes) return;
          incoming.off('data', take);
          finish();
        };
        if (incoming.destroyed) reject(new Error('The caller hung up.'));
        incoming.on('data', take).on('end', finish).on('error', reject);
      }),
  };
}

/** What the middleware of the user's own server, such as `express.json()`, has read already. */
function parsedBody(parsed: unknown = ''): RequestBody {
  return {
    stream() {
      throw new Error('A body parser has consumed the file: mount the gateway before it.');
    },
    read() {
      if (parsed instanceof Uint8Array) return Promise.resolve(parsed);
      return Promise.resolve(
        Buffer.from(typeof parsed === 'string' ? parsed : JSON.stringify(parsed)),
      );
    },
  };
}
