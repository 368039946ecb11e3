import { RateLimiterMemory, RateLimiterRedis, RateLimiterRes } from 'rate-limiter-flexible';
import { overloaded } from '../../wapi/transport/failures.js';
import { KEY_PREFIX, type RedisConnection } from './connect-redis.js';

export interface RateLimiter {
  /** Counts requests. Rejects with `LIMIT_EXCEEDED` when the caller has none left. */
  consume(caller: string, requests?: number): Promise<void>;
}

/** While Redis is away, each replica counts for itself. */
export function createRateLimiter(requestsPerMinute: number, redis?: RedisConnection): RateLimiter {
  const allowance = { points: requestsPerMinute, duration: 60, keyPrefix: `${KEY_PREFIX}:rate` };
  const inMemory = new RateLimiterMemory(allowance);
  const inRedis = redis && new RateLimiterRedis({ ...allowance, storeClient: redis.client });

  async function count(caller: string, requests: number): Promise<unknown> {
    try {
      if (inRedis) return await redis.unlessAway(() => inRedis.consume(caller, requests));
    } catch (error) {
      if (error instanceof RateLimiterRes) throw error;
    }
    return inMemory.consume(caller, requests);
  }

  return {
    async consume(caller, requests = 1) {
      try {
        await count(caller, requests);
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
