import type { Redis } from 'ioredis';
import { createLocks, type Locks } from '../../wapi/locks.js';
import { DEFAULT_GRID_LIMITS, longestWriteMs } from '../../wapi/options.js';
import type { Permits } from '../../wapi/protection/permits.js';
import { connectRedis } from './connect-redis.js';
import { createRateLimiter, type RateLimiter } from './rate-limiter.js';
import { RedisChannels, type Channel } from './redis-channels.js';
import { RedisLocks } from './redis-locks.js';

export interface CoordinationOptions {
  /** `REDIS_URL` */
  readonly redisUrl?: string | undefined;
  /** `WAPI_TIMEOUT_MS`, which decides how long the locks of a replica that died stay taken. */
  readonly timeoutMs?: number | undefined;
  readonly onWarning: (message: string) => void;
}

/** The limits and locks of a gateway: in memory, or shared between replicas through Redis. */
export interface Coordination {
  readonly locks: Locks;
  /** For `openGrid`, which draws the cap on calls and the failed-login budget from them. */
  readonly sharedPermits: Permits | undefined;
  /** Its commands are never queued or sent again, and fail after two seconds without an answer. */
  readonly redis: Redis | undefined;
  /** Whether Redis is configured, and takes writes. */
  readonly isShared: boolean;
  rateLimiter(requestsPerMinute: number): RateLimiter;
  channel(name: string): Channel;
  close(): Promise<void>;
}

const NO_OTHER_REPLICAS: Channel = { publish: () => undefined, subscribe: () => undefined };

export async function createCoordination({
  redisUrl,
  timeoutMs = DEFAULT_GRID_LIMITS.timeoutMs,
  onWarning,
}: CoordinationOptions): Promise<Coordination> {
  const redis = redisUrl === undefined ? undefined : await connectRedis(redisUrl, onWarning);
  // Its library is loaded only where it is used, as Redis's own is, to keep the start short.
  const sharedPermits = redis && new (await import('./redis-permits.js')).RedisPermits(redis);
  const channels = redis && new RedisChannels(redis);
  return {
    locks: createLocks(redis && new RedisLocks(redis, longestWriteMs(timeoutMs))),
    sharedPermits,
    redis: redis?.client,
    get isShared() {
      return redis?.isAway === false;
    },
    rateLimiter: (requestsPerMinute) => createRateLimiter(requestsPerMinute, redis),
    channel: (name) => channels?.channel(name) ?? NO_OTHER_REPLICAS,
    async close() {
      channels?.close();
      await redis?.close();
    },
  };
}
