import { parseRef } from './ref.js';
import { Table, type Row } from './table.js';

export interface Change {
  readonly removed: Row | undefined;
  readonly added: Row | undefined;
  /** The type of the object whose deletion brought this change about. */
  readonly deletedParent: string | undefined;
}

interface StoreListener {
  onRemove(row: Row): void;
  /** Gets the changes of one write, once they can no longer be undone. */
  onCommit(changes: readonly Change[]): void;
}

/** The grid's database: tables, and an undo log for transactions. */
export class Store {
  /** Moves on with every change, so that what was worked out from the rows can be told stale. */
  generation = 0;
  /** The types of which some row has held a ref to another object. */
  readonly linkingTypes = new Set<string>();
  private readonly tables = new Map<string, Table>();
  private readonly undoLog: Change[] = [];
  private depth = 0;
  private deletedParent: string | undefined;

  constructor(private readonly listener: StoreListener) {}

  table(type: string): Table {
    let table = this.tables.get(type);
    if (!table) this.tables.set(type, (table = new Table()));
    return table;
  }

  /** The stored row that a ref names. */
  find(ref: string): Row | undefined {
    const { type, id } = parseRef(ref);
    return this.tables.get(type)?.byId(id);
  }

  get types(): string[] {
    return [...this.tables.keys()];
  }

  change(removed: Row | undefined, added: Row | undefined): void {
    this.apply(removed, added);
    const change = { removed, added, deletedParent: this.deletedParent };
    if (this.depth > 0) this.undoLog.push(change);
    else this.listener.onCommit([change]);
  }

  /** Marks the changes that the work makes as following from the deletion of this row. */
  whileDeleting(parent: Row, work: () => void): void {
    const outer = this.deletedParent;
    this.deletedParent = parent.type;
    try {
      work();
    } finally {
      this.deletedParent = outer;
    }
  }

  /** Undoes the work if it throws. Transactions nest. */
  transaction<T>(work: () => T): T {
    const mark = this.undoLog.length;
    this.depth++;
    try {
      return work();
    } catch (error) {
      this.undoTo(mark);
      throw error;
    } finally {
      if (--this.depth === 0 && this.undoLog.length > 0)
        this.listener.onCommit(this.undoLog.splice(0));
    }
  }

  /** Does the work to see whether it can be done, and undoes it. */
  tryAndUndo<T>(work: () => T): T {
    return this.transaction(() => {
      const mark = this.undoLog.length;
      const result = work();
      this.undoTo(mark);
      return result;
    });
  }

  private undoTo(mark: number): void {
    for (const { removed, added } of this.undoLog.splice(mark).reverse()) {
      this.apply(added, removed);
    }
  }

  private apply(removed: Row | undefined, added: Row | undefined): void {
    this.generation++;
    if (removed) {
      this.table(removed.type).remove(removed);
      this.listener.onRemove(removed);
    }
    if (added) this.table(added.type).add(added);
  }
}
