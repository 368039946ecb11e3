import { extname } from 'node:path';
import { hungUp } from '../../wapi/transport/failures.js';
import type { Slot } from './transfer-slots.js';

/** A caller who stops reading without hanging up would hold a transfer's slot for ever. */
const LONGEST_STALL_MS = 5 * 60_000;

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.csv': 'text/csv',
  '.json': 'application/json',
};

export interface StreamedFile {
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly name: string;
  readonly length: number | undefined;
  /** Released when the stream has ended, however it ends. */
  readonly slot: Slot;
  /** Runs once, before that. Must not reject. */
  readonly cleanUp?: () => Promise<void>;
}

/** An answer that takes from `chunks` only as fast as the caller reads. */
export function fileResponse(file: StreamedFile): Response {
  const name = file.name.replaceAll(/[^\w.-]/g, '_');
  return new Response(streamOf(file), {
    headers: {
      'content-type': CONTENT_TYPES[extname(name)] ?? 'application/octet-stream',
      'content-disposition': `attachment; filename="${name}"`,
      'cache-control': 'no-store',
      ...(file.length !== undefined && { 'content-length': String(file.length) }),
    },
  });
}

function streamOf(file: StreamedFile): ReadableStream<Uint8Array> {
  const { chunks, length, slot, cleanUp = () => Promise.resolve() } = file;
  const { signal } = slot;
  const source = chunks[Symbol.asyncIterator]();
  let passed = 0;
  let stall: NodeJS.Timeout | undefined;
  let ending: Promise<void> | undefined;
  const end = (): Promise<void> => {
    clearTimeout(stall);
    return (ending ??= cleanUp().then(slot.release));
  };
  return new ReadableStream({
    start(controller) {
      const giveUp = (): void => {
        controller.error(hungUp());
        void end();
      };
      stall = setTimeout(giveUp, LONGEST_STALL_MS).unref();
      if (signal.aborted) giveUp();
      else signal.addEventListener('abort', giveUp, { once: true });
    },
    async pull(controller) {
      try {
        slot.stalledSince = undefined;
        const next = await source.next();
        passed += next.done ? 0 : next.value.length;
        // Cleaning up before the last byte means that a caller who has the file can rely on it.
        const isWhole = next.done === true || passed === length;
        if (isWhole) await end();
        else if (!ending) stall?.refresh();
        if (!isWhole) slot.stalledSince = Date.now();
        if (!next.done) controller.enqueue(next.value);
        if (isWhole) controller.close();
      } catch (error) {
        void end();
        throw error;
      }
    },
    cancel: end,
  });
}
