// Yoga's types bring in the DOM's streams, which are not iterable without this.
/// <reference lib="dom.asynciterable" />
import type { IncomingMessage } from 'node:http';

/** Express adds these. */
export type NodeRequest = IncomingMessage & { originalUrl?: string; body?: unknown };

/** A body that has not been read yet. */
export interface RequestBody {
  readonly contentType: string;
  /** All of it, or else the first part that is longer than `maxBytes`. */
  read(maxBytes: number): Promise<Uint8Array>;
  stream(): AsyncIterable<Uint8Array> | null;
}

export function fetchBody({ body, headers }: Request): RequestBody {
  return {
    contentType: headers.get('content-type') ?? '',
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
export function nodeBody(incoming: NodeRequest): RequestBody {
  if (incoming.readableEnded) return parsedBody(incoming);
  return {
    contentType: incoming.headers['content-type'] ?? '',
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
function parsedBody({ body: parsed = '', headers, rawHeaders }: NodeRequest): RequestBody {
  // Yoga relabels every parsed body as JSON, even a form's, so the type is taken as it was sent.
  const at = rawHeaders.findIndex((name, index) => index % 2 === 0 && /^content-type$/i.test(name));
  return {
    contentType: (at < 0 ? headers['content-type'] : rawHeaders[at + 1]) ?? '',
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
