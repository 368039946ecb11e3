import { setTimeout as delay } from 'node:timers/promises';
import { mayBeChangedBy } from '../../model/tables/side-effects.js';
import { Pacer } from '../pacer.js';
import { createReader } from '../running-operation.js';
import type { Subscriber, Writes } from './subscriber.js';

/** Long enough for subscribers who arrive together, or the writes of one request, to gather. */
const GATHER_MS = 10;
/** Between two rounds of a group, so that a stream of writes cannot keep it polling without pause. */
const REST_MS = 100;
/** A subscriber whose run takes longer is polled apart from the quick ones. */
const SLOW_MS = 5000;

/** The subscribers with one grid login and one period, either the quick or the slow ones. */
interface Group {
  readonly key: string;
  readonly isSlow: boolean;
  readonly members: Set<Subscriber>;
  readonly timer: NodeJS.Timeout;
  isPolling: boolean;
}

/** Polls subscribers in rounds, in which they share one reader. A group's rounds never overlap. */
export class Poller {
  private readonly groups = new Map<string, Group>();
  private readonly groupOf = new Map<Subscriber, Group>();
  /** By grid login. */
  private readonly urgent = new Map<string, Subscriber[]>();
  private readonly runs = new WeakMap<Subscriber, Promise<void>>();
  private readonly writes: Writes = new Map();

  add(subscriber: Subscriber): void {
    const { stream } = subscriber.options;
    this.join(subscriber, false);
    stream.onWanted = () => this.consider(subscriber);
    stream.onEnd(() => this.leave(subscriber));
  }

  /** Polls at once whoever a write of this type may concern. */
  refresh(writtenType: string): void {
    if (this.groups.size === 0 || this.writes.has(writtenType)) return;
    if (this.writes.size === 0) setTimeout(() => this.refreshWritten(), GATHER_MS);
    this.writes.set(writtenType, mayBeChangedBy(writtenType));
  }

  private refreshWritten(): void {
    for (const group of this.groups.values()) {
      for (const member of group.members) member.noteWrites(this.writes);
      void this.poll(group);
    }
    this.writes.clear();
  }

  private join(subscriber: Subscriber, isSlow: boolean): void {
    const { everySeconds } = subscriber.options;
    const key = JSON.stringify([loginOf(subscriber), everySeconds, isSlow]);
    const tick = (): void => {
      for (const member of group.members) member.isDue = true;
      void this.poll(group);
    };
    const group: Group = this.groups.get(key) ?? {
      key,
      isSlow,
      members: new Set(),
      timer: setInterval(tick, everySeconds * 1000),
      isPolling: false,
    };
    group.members.add(subscriber);
    this.groups.set(key, group);
    this.groupOf.set(subscriber, group);
  }

  private leave(subscriber: Subscriber): void {
    const group = this.groupOf.get(subscriber);
    this.groupOf.delete(subscriber);
    if (!group?.members.delete(subscriber) || group.members.size > 0) return;
    clearInterval(group.timer);
    this.groups.delete(group.key);
  }

  private move(subscriber: Subscriber, isSlow: boolean): void {
    if (this.groupOf.get(subscriber)?.isSlow !== !isSlow) return;
    this.leave(subscriber);
    this.join(subscriber, isSlow);
  }

  private consider(subscriber: Subscriber): void {
    const group = this.groupOf.get(subscriber);
    if (!group || !subscriber.isReady) return;
    if (subscriber.isUrgent) this.runSoon(subscriber);
    else if (subscriber.isDue) void this.poll(group);
  }

  private runSoon(subscriber: Subscriber): void {
    const login = loginOf(subscriber);
    const gathered = this.urgent.get(login) ?? [];
    subscriber.isRunning = true;
    if (gathered.push(subscriber) > 1) return;
    this.urgent.set(login, gathered);
    setTimeout(() => {
      this.urgent.delete(login);
      void this.runRound(gathered, false);
    }, GATHER_MS);
  }

  private async poll(group: Group): Promise<void> {
    if (group.isPolling) return;
    group.isPolling = true;
    for (;;) {
      // Those who were moved here for being slow may still be in the round that showed it.
      if (group.isSlow)
        await Promise.all([...group.members].flatMap((m) => this.runs.get(m) ?? []));
      const due = [...group.members].filter((member) => member.isDue && member.isReady);
      if (due.length === 0) break;
      const round = this.runRound(due, true);
      if (group.isSlow) await round;
      else await this.leaveSlowBehind(round, due);
      await delay(REST_MS);
    }
    group.isPolling = false;
  }

  /** One heavy query must not hold up all others who share its login and period. */
  private leaveSlowBehind(round: Promise<void>, members: readonly Subscriber[]): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        for (const member of members) if (member.isRunning) this.move(member, true);
        resolve();
      }, SLOW_MS);
      void round.then(() => {
        clearTimeout(timer);
        resolve();
      });
    });
  }

  private async runRound(members: readonly Subscriber[], isBackground: boolean): Promise<void> {
    const [first] = members;
    if (!first) return;
    const { operation, connect } = first.options;
    const { limits } = operation.options;
    const { signal, release } = whenAllHaveLeft(members);
    const connection = connect({ signal, isBackground });
    const pacer = new Pacer();
    const reader = createReader(operation.model, { connection, limits }, pacer);
    const startedAt = performance.now();
    for (const member of members) {
      member.isRunning = true;
      member.isDue = member.isUrgent = false;
    }

    const runs = members.map((member) => {
      const run = member.run(connection, reader, pacer).then(() => {
        this.move(member, performance.now() - startedAt > SLOW_MS);
        this.consider(member);
      });
      this.runs.set(member, run);
      return run;
    });
    await Promise.all(runs);
    release();
  }
}

function loginOf({ options }: Subscriber): string {
  return options.operation.options.connection.identity;
}

function whenAllHaveLeft(members: readonly Subscriber[]): {
  signal: AbortSignal;
  release: () => void;
} {
  const allLeft = new AbortController();
  const signals = members.map(({ options }) => options.stream.signal);
  let staying = signals.filter(({ aborted }) => !aborted).length;
  const onLeft = (): void => {
    if (--staying === 0) allLeft.abort();
  };
  for (const signal of signals) signal.addEventListener('abort', onLeft);
  return {
    signal: allLeft.signal,
    release: () => signals.forEach((signal) => signal.removeEventListener('abort', onLeft)),
  };
}
