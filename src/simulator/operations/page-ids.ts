import { createHmac, randomBytes } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Context } from '../context.js';
import { parseJson } from '../json.js';
import type { ReturnFields } from '../objects/selection.js';
import type { Argument } from '../objects/terms.js';
import { protoError } from '../refusal.js';

/** All that a later page keeps of the first. */
export interface Page {
  readonly type: string;
  readonly terms: readonly Argument[];
  readonly fields: ReturnFields;
  readonly size: number;
  readonly after: number;
}

const ticketShape = z.object({
  page: z.object({
    type: z.string(),
    terms: z.array(z.tuple([z.string(), z.json()])),
    fields: z.object({
      names: z.array(z.string()),
      withStandard: z.boolean(),
      inheritance: z.boolean().optional(),
    }),
    size: z.number(),
    after: z.number(),
  }),
  serial: z.number(),
  issuedAt: z.number(),
  user: z.string(),
  session: z.string().optional(),
});

/** Page ids in the grid's form: compressed state in hex, a dash, and a signature. */
export class PageIds {
  private readonly secret = randomBytes(32);
  private readonly spent = new LRUCache<number, true>({ max: 20_000 });
  private serial = 0;

  issue({ user, session }: Context, page: Page): string {
    const ticket = {
      page,
      serial: this.serial++,
      issuedAt: Date.now(),
      user: user.name,
      session: session?.id,
    };
    const packed = deflateSync(JSON.stringify(ticket)).toString('hex');
    return `${packed}-${this.sign(packed)}`;
  }

  redeem({ behaviour, user, session }: Context, pageId: string): Page {
    const [packed = '', signature] = pageId.split('-');
    if (signature !== this.sign(packed)) throw protoError('Page id is not valid');
    const ticket = ticketShape.parse(parseJson(inflateSync(Buffer.from(packed, 'hex')).toString()));
    // Infoblox's own sample pages with a fresh login on every call, so that much always works.
    const isOwn = session?.isNew ? ticket.user === user.name : ticket.session === session?.id;
    const isStale =
      Date.now() - ticket.issuedAt >= behaviour.pageIdLifetimeMs ||
      (behaviour.pageIdBoundToSession && !isOwn) ||
      (behaviour.pageIdSingleUse && this.spent.has(ticket.serial));
    if (isStale) throw protoError('Page id has expired');
    this.spent.set(ticket.serial, true);
    return ticket.page;
  }

  private sign(packed: string): string {
    return createHmac('sha224', this.secret).update(packed).digest('hex');
  }
}
