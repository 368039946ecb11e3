const LONG = 100;

/**
 * The long lists of rows that one operation has read, to be emptied when it ends.
 *
 * An operation's promises grow old while it waits for the grid. Until its next full collection, V8
 * takes all that an old object points to for alive, and would copy every row into its old space.
 */
export class LongLists {
  private readonly lists: unknown[][] = [];

  note(...lists: readonly (readonly unknown[] | undefined)[]): void {
    for (const list of lists) if (Array.isArray(list) && list.length > LONG) this.lists.push(list);
  }

  empty(): void {
    for (const list of this.lists.splice(0)) list.length = 0;
  }
}
