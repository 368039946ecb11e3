import type { Redis } from 'ioredis';
import { z } from 'zod';
import { KEY_PREFIX } from '../redis/connect-redis.js';
import { KEY_LIFE_MS, type Claim, type Earlier, type KeyStore } from './key-store.js';

/** A request that has not been renewed for this long is taken to have died with its replica. */
const LEASE_MS = 5000;

// A key is a hash, with a lease beside it. Until its request begins to write, the hash lasts no
// longer than the lease, so a request that dies before then can be tried again. Each script takes
// the owner, the fingerprint, the time for which the hash is to last, and the time of a lease,
// which gets a little more so that it never ends first.
const CLAIM = `
  local kept = redis.call('HMGET', KEYS[1], 'fingerprint', 'result')
  if kept[2] then return { kept[1], 'done', kept[2] } end
  if kept[1] then return { kept[1], redis.call('EXISTS', KEYS[2]) == 1 and 'running' or 'lost', '' } end
  redis.call('HSET', KEYS[1], 'owner', ARGV[1], 'fingerprint', ARGV[2])
  redis.call('PEXPIRE', KEYS[1], ARGV[3])
  redis.call('SET', KEYS[2], '', 'PX', ARGV[4] + 100)`;
const HOLD = `
  if redis.call('HGET', KEYS[1], 'owner') ~= ARGV[1] then return 0 end
  if redis.call('PTTL', KEYS[1]) < tonumber(ARGV[3]) then redis.call('PEXPIRE', KEYS[1], ARGV[3]) end
  redis.call('SET', KEYS[2], '', 'PX', ARGV[4] + 100)
  return 1`;
/** The hash is gone if Redis has been restarted meanwhile. */
const FINISH = `
  if (redis.call('HGET', KEYS[1], 'owner') or ARGV[1]) ~= ARGV[1] then return end
  redis.call('HSET', KEYS[1], 'owner', ARGV[1], 'fingerprint', ARGV[2], 'result', ARGV[5])
  redis.call('PEXPIRE', KEYS[1], ARGV[3])
  redis.call('DEL', KEYS[2])`;
const RELEASE = `
  if redis.call('HGET', KEYS[1], 'owner') == ARGV[1] then redis.call('DEL', KEYS[1], KEYS[2]) end`;

const earlier = z.tuple([z.string(), z.enum(['running', 'lost', 'done']), z.string()]).nullable();

/** The keys that replicas share. */
export class RedisKeys implements KeyStore {
  constructor(
    private readonly redis: Redis,
    private readonly isOfUse: () => boolean,
  ) {}

  async claim(claim: Claim): Promise<Earlier | undefined> {
    const found = earlier.parse(await this.run(CLAIM, claim, LEASE_MS));
    return found
      ? { fingerprint: found[0], stage: found[1], result: found[2] || undefined }
      : undefined;
  }

  async renew(claim: Claim): Promise<void> {
    await this.run(HOLD, claim, LEASE_MS);
  }

  async beginWriting(claim: Claim): Promise<boolean> {
    return (await this.run(HOLD, claim, KEY_LIFE_MS)) === 1;
  }

  async finish(claim: Claim, result = ''): Promise<void> {
    await this.run(FINISH, claim, KEY_LIFE_MS, result);
  }

  async release(claim: Claim): Promise<void> {
    await this.run(RELEASE, claim, 0);
  }

  private run(script: string, claim: Claim, lifeMs: number, result = ''): Promise<unknown> {
    if (!this.isOfUse()) return Promise.reject(new Error('Redis is away.'));
    const key = `${KEY_PREFIX}:idempotency:${claim.name}`;
    const values = [claim.owner, claim.fingerprint, lifeMs, LEASE_MS, result];
    return this.redis.eval(script, 2, key, `${key}:lease`, ...values);
  }
}
