import type { Redis } from 'ioredis';

export const KEY_PREFIX = 'wapi-graphql';

const ANSWER_TIMEOUT_MS = 2000;
const RECONNECT_DELAY_MS = 250;

/** Resolves whether or not Redis is there: the client goes on trying, and fails fast meanwhile. */
export async function connectRedis(
  url: string,
  onWarning: (message: string) => void,
): Promise<Redis> {
  if (!URL.canParse(url) || !/^rediss?:\/\//.test(url)) {
    throw new Error(
      'REDIS_URL must look like redis://host:6379 or rediss://:password@host:6380/0.',
    );
  }
  // Loaded on demand, since most gateways run alone.
  const ioredis = await import('ioredis');
  const redis = new ioredis.Redis(url, {
    lazyConnect: true,
    // A command that ran late would take a permit that no one is waiting for any more.
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    connectTimeout: ANSWER_TIMEOUT_MS,
    commandTimeout: ANSWER_TIMEOUT_MS,
    socketTimeout: ANSWER_TIMEOUT_MS,
    retryStrategy: () => RECONNECT_DELAY_MS,
  });
  let isAway = false;
  redis.on('error', (error: NodeJS.ErrnoException) => {
    if (isAway) return;
    isAway = true;
    onWarning(
      `Redis (REDIS_URL) is away (${error.code ?? error.message}): limits now hold for each replica alone, and writes that need a lock are refused.`,
    );
  });
  redis.on('ready', () => {
    if (isAway) onWarning('Redis (REDIS_URL) is back: limits and locks are shared again.');
    isAway = false;
  });
  await redis.connect().catch(() => undefined);
  return redis;
}

/** Lets the releases that are on their way arrive first. */
export async function closeRedis(redis: Redis): Promise<void> {
  await redis.quit().catch(() => undefined);
  redis.disconnect();
}
