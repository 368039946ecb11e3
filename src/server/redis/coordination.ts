import type { Locks } from '../../wapi/locks.js';
import { createLocks } from '../../wapi/protection/permit-locks.js';
import type { Permits } from '../../wapi/protection/permits.js';
import { closeRedis, connectRedis } from './connect-redis.js';
import { createRateLimiter, type RateLimiter } from './rate-limiter.js';
import { RedisPermits } from './redis-permits.js';

export interface CoordinationOptions {
  /** `REDIS_URL` */
  readonly redisUrl?: string | undefined;
  readonly onWarning: (message: string) => void;
}

/** The limits and locks of a gateway: in memory, or shared between replicas through Redis. */
export interface Coordination {
  readonly locks: Locks;
  /** For `openGrid`, which draws the cap on calls and the failed-login budget from them. */
  readonly sharedPermits: Permits | undefined;
  /** Whether Redis is configured and connected. */
  readonly isShared: boolean;
  rateLimiter(requestsPerMinute: number): RateLimiter;
  close(): Promise<void>;
}

export async function createCoordination({
  redisUrl,
  onWarning,
}: CoordinationOptions): Promise<Coordination> {
  const redis = redisUrl === undefined ? undefined : await connectRedis(redisUrl, onWarning);
  const sharedPermits = redis && new RedisPermits(redis, onWarning);
  return {
    locks: createLocks(sharedPermits),
    sharedPermits,
    get isShared() {
      return redis?.status === 'ready';
    },
    rateLimiter: (requestsPerMinute) => createRateLimiter(requestsPerMinute, redis),
    async close() {
      if (redis) await closeRedis(redis);
    },
  };
}
