import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import { KEY_PREFIX, type RedisConnection } from './connect-redis.js';

/** Messages to the other replicas. One that is sent while Redis is away is lost. */
export interface Channel {
  publish(message: string): void;
  subscribe(listener: (message: string) => void): void;
}

/** A connection that only listens would never notice that its line is dead. */
const PING_EVERY_MS = 5000;

const ignore = (): undefined => undefined;

export class RedisChannels {
  private readonly sender = randomUUID();
  private readonly listeners = new Map<string, ((message: string) => void)[]>();
  private subscriber: Redis | undefined;
  private pings: NodeJS.Timeout | undefined;

  constructor(private readonly redis: RedisConnection) {}

  channel(name: string): Channel {
    const { client } = this.redis;
    // Redis shares channels between its databases, and each database stands for one grid.
    const channel = `${KEY_PREFIX}:${client.options.db ?? 0}:${name}`;
    return {
      publish: (message) => void client.publish(channel, this.sender + message).catch(ignore),
      subscribe: (listener) => {
        this.listeners.set(channel, [...(this.listeners.get(channel) ?? []), listener]);
        this.subscriber ??= this.connect();
        this.subscriber.subscribe(channel).catch(ignore);
      },
    };
  }

  close(): void {
    clearInterval(this.pings);
    this.subscriber?.disconnect();
  }

  private connect(): Redis {
    // The client's own resubscription forgets channels that were asked for while Redis was away.
    const subscriber = this.redis.client.duplicate({ lazyConnect: false, autoResubscribe: false });
    subscriber.on('error', ignore);
    subscriber.on('ready', () => void subscriber.subscribe(...this.listeners.keys()).catch(ignore));
    subscriber.on('message', (channel: string, text: string) => {
      if (text.startsWith(this.sender)) return;
      const message = text.slice(this.sender.length);
      for (const listener of this.listeners.get(channel) ?? []) listener(message);
    });
    this.pings = setInterval(() => void subscriber.ping().catch(ignore), PING_EVERY_MS).unref();
    return subscriber;
  }
}
