import { LRUCache } from 'lru-cache';
import type { Context } from '../context.js';
import type { Row } from '../store/table.js';
import { renderObject, type Selection } from './selection.js';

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

  render(context: Context, rows: readonly Row[], selection: Selection): string | Buffer {
    const render = (): string =>
      JSON.stringify(rows.map((row) => renderObject(context, row, selection)));
    if (rows.length < SHORTEST_KEPT) return render();
    const { generation } = context.store;
    const key = [selection.key, rows[0]?.id, rows.length].join();
    const kept = this.lists.get(key);
    const isCurrent =
      kept?.generation === generation && kept.rows.every((row, at) => row === rows[at]);
    if (isCurrent) return kept.bytes;
    const bytes = Buffer.from(render());
    this.lists.set(key, { rows, generation, bytes });
    return bytes;
  }
}
