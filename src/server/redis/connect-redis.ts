import type { Redis } from 'ioredis';

export const KEY_PREFIX = 'wapi-graphql';

const ANSWER_TIMEOUT_MS = 2000;
const RECONNECT_DELAY_MS = 250;
const PROBE_EVERY_MS = 200;
/** Counted in ticks and not by the clock, so that a pause of our own is not blamed on Redis. */
const SILENT_AFTER_TICKS = 3;
/** Each follows a good probe. What Redis refuses this often is left to run out. */
const RELEASE_TRIES = 10;

/** Resolves whether or not Redis is there: the client goes on trying, and fails fast meanwhile. */
export async function connectRedis(
  url: string,
  onWarning: (message: string) => void,
): Promise<RedisConnection> {
  if (!URL.canParse(url) || !/^rediss?:\/\//.test(url)) {
    throw new Error(
      'REDIS_URL must look like redis://host:6379 or rediss://:password@host:6380/0.',
    );
  }
  // Loaded on demand, since most gateways run alone.
  const ioredis = await import('ioredis');
  const client = new ioredis.Redis(url, {
    lazyConnect: true,
    // A command that ran late would take a permit that no one is waiting for any more.
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    connectTimeout: ANSWER_TIMEOUT_MS,
    commandTimeout: ANSWER_TIMEOUT_MS,
    socketTimeout: ANSWER_TIMEOUT_MS,
    retryStrategy: () => RECONNECT_DELAY_MS,
    // After a failover the same name leads to the new primary.
    reconnectOnError: (error) => error.message.includes('READONLY'),
  });
  const connection = new RedisConnection(client, onWarning);
  await connection.open();
  return connection;
}

/**
 * A client, and whether Redis is of use. That is settled by a small write five times a second,
 * since a Redis that is silent, read-only or full still counts as connected.
 */
export class RedisConnection {
  isAway = false;
  private timer: NodeJS.Timeout | undefined;
  /** Undefined while no probe is under way. */
  private unansweredTicks: number | undefined;
  private readonly waiters = new Set<(error: Error) => void>();
  private readonly unsentReleases = new Map<() => Promise<unknown>, number>();

  constructor(
    readonly client: Redis,
    readonly onWarning: (message: string) => void,
  ) {
    client.on('error', (error: Error) => this.noteAway(reasonOf(error)));
  }

  async open(): Promise<void> {
    await this.client.connect().catch(() => undefined);
    await this.probe();
    this.timer = setInterval(() => this.tick(), PROBE_EVERY_MS).unref();
  }

  /** For work that can do without Redis: rejects as soon as Redis is known to be away. */
  unlessAway<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.isAway) return Promise.reject(new Error('Redis is away.'));
    return new Promise((resolve, reject) => {
      this.waiters.add(reject);
      void work()
        .then(resolve, reject)
        .finally(() => this.waiters.delete(reject));
    });
  }

  /** Gives something back now, or else when Redis returns, so that others need not wait it out. */
  release(send: () => Promise<unknown>, triesLeft = RELEASE_TRIES): void {
    send().catch(() => triesLeft > 1 && this.unsentReleases.set(send, triesLeft - 1));
  }

  /** Lets the releases that are on their way arrive first. */
  async close(): Promise<void> {
    clearInterval(this.timer);
    if (!this.isAway) await this.client.quit().catch(() => undefined);
    this.client.disconnect();
  }

  private tick(): void {
    if (this.unansweredTicks === undefined) void this.probe();
    else if (++this.unansweredTicks >= SILENT_AFTER_TICKS) this.noteAway('it does not answer');
  }

  private async probe(): Promise<void> {
    this.unansweredTicks = 0;
    try {
      await this.client.set(`${KEY_PREFIX}:probe`, '', 'PX', ANSWER_TIMEOUT_MS);
      this.noteAnswer();
    } catch (error) {
      const isConnected = error instanceof Error && error.name === 'ReplyError';
      this.noteAway(isConnected ? reasonOf(error) : 'the connection is lost');
    } finally {
      this.unansweredTicks = undefined;
    }
  }

  private noteAnswer(): void {
    if (this.isAway)
      this.onWarning('Redis (REDIS_URL) is back: limits and locks are shared again.');
    this.isAway = false;
    const releases = [...this.unsentReleases];
    this.unsentReleases.clear();
    for (const [send, triesLeft] of releases) this.release(send, triesLeft);
  }

  private noteAway(reason: string): void {
    if (this.isAway) return;
    this.isAway = true;
    this.onWarning(
      `Redis (REDIS_URL) is away (${reason}): limits now hold for each replica alone, and writes that need a lock are refused.`,
    );
    for (const reject of this.waiters) reject(new Error('Redis is away.'));
    this.waiters.clear();
  }
}

function reasonOf(error: NodeJS.ErrnoException): string {
  return error.code ?? error.message;
}
