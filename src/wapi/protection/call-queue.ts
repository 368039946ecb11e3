import type { GatewayError } from '../gateway-error.js';
import { hungUp, overloaded } from '../transport/failures.js';

/** Whose call it is. */
export interface Ticket {
  readonly caller: string;
  readonly isBackground: boolean;
  /** Set for a read, which is not worth making once its caller is gone. */
  readonly signal: AbortSignal | undefined;
}

interface Waiter {
  readonly ticket: Ticket;
  readonly admit: () => void;
  readonly refuse: (error: GatewayError) => void;
}

/** While both kinds wait, background calls get one turn in this many. */
const TURNS_A_BACKGROUND_CALL = 8;

/**
 * Lets a fixed number of calls run. Callers take turns, however many calls each has waiting.
 * Background calls hold half of the slots at most, so that an ordinary call seldom waits for them.
 */
export class CallQueue {
  active = 0;
  private activeInBackground = 0;
  private turnsPassedOver = 0;
  private readonly ordinary = new CallerLines();
  private readonly background = new CallerLines();

  constructor(
    private readonly concurrency: number,
    private readonly capacity: number,
  ) {}

  get queued(): number {
    return this.ordinary.size + this.background.size;
  }

  /** Takes a slot, to be given back with `leave`. Returns a promise only when it has to wait. */
  enter(ticket: Ticket): Promise<void> | undefined {
    if (this.active < this.concurrency && (!ticket.isBackground || this.hasBackgroundSlot)) {
      this.count(ticket, 1);
      return undefined;
    }
    if (this.queued >= this.capacity) this.refuse(({ signal }) => signal?.aborted === true, hungUp);
    if (this.queued >= this.capacity) this.makeRoomFor(ticket);
    return new Promise((admit, refuse) => this.linesOf(ticket).add({ ticket, admit, refuse }));
  }

  leave(ticket: Ticket): void {
    this.count(ticket, -1);
    const waiter = this.nextWaiter();
    if (!waiter) return;
    this.count(waiter.ticket, 1);
    waiter.admit();
  }

  /** Fails the waiting calls that `isMeant` picks. */
  refuse(isMeant: (ticket: Ticket) => boolean, makeError: () => GatewayError): void {
    for (const lines of [this.ordinary, this.background]) {
      for (const waiter of lines.remove(isMeant)) waiter.refuse(makeError());
    }
  }

  private get hasBackgroundSlot(): boolean {
    return this.activeInBackground < Math.max(1, Math.floor(this.concurrency / 2));
  }

  private count({ isBackground }: Ticket, change: 1 | -1): void {
    this.active += change;
    if (isBackground) this.activeInBackground += change;
  }

  private linesOf({ isBackground }: Ticket): CallerLines {
    return isBackground ? this.background : this.ordinary;
  }

  private nextWaiter(): Waiter | undefined {
    if (this.background.size === 0 || !this.hasBackgroundSlot) return this.ordinary.next();
    this.turnsPassedOver += 1;
    if (this.ordinary.size > 0 && this.turnsPassedOver < TURNS_A_BACKGROUND_CALL) {
      return this.ordinary.next();
    }
    this.turnsPassedOver = 0;
    return this.background.next();
  }

  /** Overflow falls on background calls, and then on whoever has the most waiting. */
  private makeRoomFor(ticket: Ticket): void {
    const error = overloaded(
      `More than ${this.capacity} calls are waiting for the grid (WAPI_QUEUE_SIZE): try again shortly.`,
    );
    const own = this.linesOf(ticket);
    const evicted =
      (ticket.isBackground ? undefined : this.background.removeLastOfLongest(0)) ??
      own.removeLastOfLongest(own.lengthOf(ticket.caller) + 1);
    if (!evicted) throw error;
    evicted.refuse(error);
  }
}

/** Each caller's waiters. */
class CallerLines {
  size = 0;
  /** The map's order is the order of turns, and no line in it is empty. */
  private readonly lines = new Map<string, Waiter[]>();

  lengthOf(caller: string): number {
    return this.lines.get(caller)?.length ?? 0;
  }

  add(waiter: Waiter): void {
    const line = this.lines.get(waiter.ticket.caller) ?? [];
    line.push(waiter);
    this.lines.set(waiter.ticket.caller, line);
    this.size += 1;
  }

  next(): Waiter | undefined {
    for (const [caller, line] of this.lines) {
      this.lines.delete(caller);
      if (line.length > 1) this.lines.set(caller, line);
      this.size -= 1;
      return line.shift();
    }
    return undefined;
  }

  remove(isMeant: (ticket: Ticket) => boolean): Waiter[] {
    const removed: Waiter[] = [];
    for (const [caller, line] of this.lines) {
      const kept: Waiter[] = [];
      for (const waiter of line) (isMeant(waiter.ticket) ? removed : kept).push(waiter);
      if (kept.length > 0) this.lines.set(caller, kept);
      else this.lines.delete(caller);
    }
    this.size -= removed.length;
    return removed;
  }

  /** Removes nothing unless the longest line is longer than `length`. */
  removeLastOfLongest(length: number): Waiter | undefined {
    let longest: Waiter[] = [];
    for (const line of this.lines.values()) if (line.length > longest.length) longest = line;
    const waiter = longest.length > length ? longest.pop() : undefined;
    if (!waiter) return undefined;
    if (longest.length === 0) this.lines.delete(waiter.ticket.caller);
    this.size -= 1;
    return waiter;
  }
}
