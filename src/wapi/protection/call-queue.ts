import type { GatewayError } from '../gateway-error.js';
import { hungUp, overloaded } from '../transport/failures.js';

/** Whose call it is. */
export interface Ticket {
  readonly caller: string;
  /** Set for a read, which is not worth making once its caller is gone. */
  readonly signal: AbortSignal | undefined;
}

interface Waiter {
  readonly signal: AbortSignal | undefined;
  readonly admit: () => void;
  readonly refuse: (error: GatewayError) => void;
}

/** Lets a fixed number of calls run. Callers take turns, however many calls each has waiting. */
export class CallQueue {
  active = 0;
  queued = 0;
  /** Each caller's waiters. The map's order is the order of turns, and no line in it is empty. */
  private readonly lines = new Map<string, Waiter[]>();

  constructor(
    private readonly concurrency: number,
    private readonly capacity: number,
  ) {}

  /** Takes a slot, to be given back with `leave`. Returns a promise only when it has to wait. */
  enter({ caller, signal }: Ticket): Promise<void> | undefined {
    if (this.active < this.concurrency) {
      this.active += 1;
      return undefined;
    }
    if (this.queued >= this.capacity) this.dropAbandoned();
    if (this.queued >= this.capacity) this.makeRoomFor(caller);
    return new Promise((admit, refuse) => {
      const line = this.lines.get(caller) ?? [];
      line.push({ signal, admit, refuse });
      this.lines.set(caller, line);
      this.queued += 1;
    });
  }

  leave(): void {
    for (const [caller, line] of this.lines) {
      const waiter = line.shift();
      this.lines.delete(caller);
      if (line.length > 0) this.lines.set(caller, line);
      this.queued -= 1;
      waiter?.admit();
      return;
    }
    this.active -= 1;
  }

  private dropAbandoned(): void {
    for (const [caller, line] of this.lines) {
      const abandoned = line.filter((waiter) => waiter.signal?.aborted);
      if (abandoned.length === 0) continue;
      for (const waiter of abandoned) waiter.refuse(hungUp());
      this.queued -= abandoned.length;
      const wanted = line.filter((waiter) => !waiter.signal?.aborted);
      if (wanted.length > 0) this.lines.set(caller, wanted);
      else this.lines.delete(caller);
    }
  }

  /** Overflow falls on whoever has the most waiting, so that one caller cannot shut others out. */
  private makeRoomFor(caller: string): void {
    const error = overloaded(
      `More than ${this.capacity} calls are waiting for the grid (WAPI_QUEUE_SIZE): try again shortly.`,
    );
    let longest: Waiter[] = [];
    for (const line of this.lines.values()) if (line.length > longest.length) longest = line;
    if (longest.length <= (this.lines.get(caller)?.length ?? 0) + 1) throw error;
    longest.pop()?.refuse(error);
    this.queued -= 1;
  }
}
