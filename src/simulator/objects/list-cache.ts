import { LRUCache } from 'lru-cache';
import type { Row } from '../store/table.js';

interface RenderedList {
  readonly rows: readonly Row[];
  readonly generation: number;
  readonly bytes: Buffer;
}

/** Below this, rendering is cheaper than remembering. */
const SHORTEST_KEPT = 50;

/** Long lists as they go on the wire, kept until anything in the store changes. */
export class ListCache {
  private readonly lists = new LRUCache<string, RenderedList>({
    max: 500,
    maxSize: 64 * 2 ** 20,
    sizeCalculation: ({ bytes }) => bytes.length,
  });

  /** `fieldsKey` is the same wherever `render` gives a row the same fields. */
  text(
    rows: readonly Row[],
    fieldsKey: string,
    generation: number,
    render: () => string,
  ): string | Buffer {
    if (rows.length < SHORTEST_KEPT) return render();
    const key = [fieldsKey, rows[0]?.id, rows.length].join();
    const kept = this.lists.get(key);
    const isCurrent =
      kept?.generation === generation && kept.rows.every((row, at) => row === rows[at]);
    if (isCurrent) return kept.bytes;
    const bytes = Buffer.from(render());
    this.lists.set(key, { rows, generation, bytes });
    return bytes;
  }
}
