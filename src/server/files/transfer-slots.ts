import { GatewayError } from '../../wapi/gateway-error.js';
import { hungUp, overloaded } from '../../wapi/transport/failures.js';

/** How long a transfer may wait for its caller while another caller waits for a slot. */
const STALL_MS = 10_000;
const SWEEP_MS = 250;

/** The room for one transfer, with its token steps. */
export class Slot {
  /** Since when the transfer has waited for its caller to send or to read. */
  stalledSince: number | undefined;
  private readonly controller = new AbortController();
  /** Aborted, with the reason, when the transfer has to end. */
  readonly signal = this.controller.signal;

  release = (): void => undefined;
  readonly released = new Promise<void>((resolve) => (this.release = resolve));

  breakOff(reason: Error): void {
    this.controller.abort(reason);
  }
}

interface Share {
  readonly slots: Set<Slot>;
  /** In order of arrival. */
  readonly waiters: Map<Slot, () => void>;
  /** The number of the last slot that this caller got. */
  lastTurn: number;
}

/**
 * Shares file transfers between callers. One caller may fill every slot, but a caller with none is
 * let in beside them at once, so that nobody's backup has to be cut. Only when as many callers as
 * slots are served does the next one wait, and then a transfer that has stalled makes way.
 */
export class TransferSlots {
  private readonly shares = new Map<string, Share>();
  private turns = 0;
  private sweep: NodeJS.Timeout | undefined;

  constructor(
    private readonly size: number,
    private readonly longestWaitMs: number,
    /** What the slots are for, as a refusal words it. */
    private readonly use: string,
  ) {}

  async take(caller: string, hangUp: AbortSignal): Promise<Slot> {
    if (hangUp.aborted) throw hungUp();
    const share: Share = this.shares.get(caller) ?? {
      slots: new Set(),
      waiters: new Map(),
      lastTurn: 0,
    };
    this.shares.set(caller, share);
    const slot = new Slot();
    const onHangUp = (): void => slot.breakOff(hungUp());
    hangUp.addEventListener('abort', onHangUp);
    const timer = setTimeout(() => slot.breakOff(this.tooBusy()), this.longestWaitMs);
    void slot.released.then(() => {
      hangUp.removeEventListener('abort', onHangUp);
      share.waiters.delete(slot);
      share.slots.delete(slot);
      this.handOut();
    });
    await new Promise<void>((enter) => {
      slot.signal.addEventListener('abort', () => enter());
      share.waiters.set(slot, enter);
      this.handOut();
    });
    clearTimeout(timer);
    if (slot.signal.aborted) slot.release();
    slot.signal.throwIfAborted();
    return slot;
  }

  private handOut(): void {
    for (let share = this.nextShare(); share; share = this.nextShare()) {
      const [waiter] = share.waiters;
      if (!waiter) break;
      const [slot, enter] = waiter;
      share.waiters.delete(slot);
      share.slots.add(slot);
      share.lastTurn = this.turns += 1;
      enter();
    }
    for (const [caller, { slots, waiters }] of this.shares) {
      if (slots.size + waiters.size === 0) this.shares.delete(caller);
    }
    if ([...this.shares.values()].some(({ slots }) => slots.size === 0)) {
      this.sweep ??= setInterval(() => this.breakOffStalled(), SWEEP_MS);
    } else {
      clearInterval(this.sweep);
      this.sweep = undefined;
    }
  }

  /** The waiting caller with the fewest slots, if there is room for them. */
  private nextShare(): Share | undefined {
    const shares = [...this.shares.values()];
    const [next] = shares
      .filter(({ waiters }) => waiters.size > 0)
      .sort((a, b) => a.slots.size - b.slots.size || a.lastTurn - b.lastTurn);
    const served = shares.filter(({ slots }) => slots.size > 0);
    const hasRoom =
      next?.slots.size === 0
        ? served.length < Math.max(2, this.size)
        : served.reduce((sum, { slots }) => sum + slots.size, 0) < this.size;
    return hasRoom ? next : undefined;
  }

  private breakOffStalled(): void {
    const slots = [...this.shares.values()].flatMap((share) => [...share.slots]);
    // One at a time: the slot that is being cleared may be enough.
    if (slots.some(({ signal }) => signal.aborted)) return;
    const since = Date.now() - Math.min(STALL_MS, this.longestWaitMs / 2);
    slots
      .find(({ stalledSince = Infinity }) => stalledSince < since)
      ?.breakOff(
        new GatewayError('LIMIT_EXCEEDED', 'The transfer stalled while others waited for a slot.'),
      );
  }

  private tooBusy(): GatewayError {
    return overloaded(`${this.size} ${this.use} are under way: try again later.`, 30);
  }
}
