import { hash } from 'node:crypto';
import type { ExecutionResult } from 'graphql';
import type { JsonObject } from '../../wapi/json.js';
import { type ChangePage, planChanges, readChanges } from '../changes/read-changes.js';
import type { Selection } from '../reads/selection.js';
import type { RunningOperation } from '../running-operation.js';

export interface Verdict {
  /** Whether the subscriber has yet to see what the result says. */
  readonly isNews: boolean;
  /** When to poll again. */
  readonly next: 'in turn' | 'at once' | 'never';
}

/** What a subscription remembers from one poll to the next. */
export interface Watch {
  /** The period of a subscriber who names none. */
  readonly defaultSeconds: number;
  /** Takes each result that no outage has spoilt. */
  judge(result: ExecutionResult): Verdict;
}

/** `live`: a result is news when it differs from the one before, of which a digest is kept. */
export class QueryWatch implements Watch {
  readonly defaultSeconds = 5;
  private digest: string | undefined;

  judge({ data, errors = [] }: ExecutionResult): Verdict {
    // Errors are listed as they happen, so their order is chance.
    const faults = errors.map(({ path, message }) => JSON.stringify([path, message])).sort();
    const before = this.digest;
    this.digest = hash('sha256', JSON.stringify([data, faults]), 'base64url');
    return { isNews: this.digest !== before, next: 'in turn' };
  }
}

/** `changes`: the cursor moves on only once its page is certain to be sent. */
export class FeedWatch implements Watch {
  readonly defaultSeconds = 1;
  private cursor: string | undefined;
  private page: ChangePage | undefined;
  private hadMore = true;

  async read(
    operation: RunningOperation,
    args: JsonObject,
    selection: Selection,
  ): Promise<ChangePage> {
    this.page = undefined;
    const query = planChanges(operation, { ...args, after: this.cursor ?? args.after });
    return (this.page = await readChanges(operation, query, selection));
  }

  judge(): Verdict {
    const { page, hadMore } = this;
    this.page = undefined;
    if (!page) return { isNews: true, next: 'never' };
    this.cursor = page.cursor;
    this.hadMore = page.hasMore;
    // Even an empty page is news when it is the first to say that the subscriber has caught up.
    const isNews = page.events.length > 0 || (hadMore && !page.hasMore);
    return { isNews, next: page.hasMore ? 'at once' : 'in turn' };
  }
}
