import type { Redis } from 'ioredis';
import { RateLimiterMemory, RateLimiterRedis, RateLimiterRes } from 'rate-limiter-flexible';
import { overloaded } from '../../wapi/transport/failures.js';
import { KEY_PREFIX } from './connect-redis.js';

export interface RateLimiter {
  /** Counts one request. Rejects with `LIMIT_EXCEEDED` when the caller has none left. */
  consume(caller: string): Promise<void>;
}

/** While Redis is away, each replica counts for itself. */
export function createRateLimiter(requestsPerMinute: number, redis?: Redis): RateLimiter {
  const allowance = { points: requestsPerMinute, duration: 60, keyPrefix: `${KEY_PREFIX}:rate` };
  const inMemory = new RateLimiterMemory(allowance);
  const limiter = redis
    ? new RateLimiterRedis({
        ...allowance,
        storeClient: redis,
        rejectIfRedisNotReady: true,
        insuranceLimiter: inMemory,
      })
    : inMemory;
  return {
    async consume(caller) {
      try {
        await limiter.consume(caller);
      } catch (refusal) {
        if (!(refusal instanceof RateLimiterRes)) throw refusal;
        throw overloaded(
          `This caller has sent more than ${requestsPerMinute} requests in a minute (RATE_LIMIT).`,
          Math.max(1, Math.ceil(refusal.msBeforeNext / 1000)),
        );
      }
    },
  };
}
