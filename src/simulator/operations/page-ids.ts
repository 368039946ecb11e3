import { createHmac, randomBytes } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Behaviour } from '../behaviour.js';
import { parseJson } from '../json.js';
import type { Argument, ReturnFields } from '../objects/query.js';
import { protoError } from '../refusal.js';
import type { SimulatorUser } from '../users.js';

/** All that a later page keeps of the first. */
export interface Page {
  readonly type: string;
  readonly terms: readonly Argument[];
  readonly fields: ReturnFields;
  readonly size: number;
  readonly after: number;
}

/** Who asks for a page, and of what kind of grid. */
interface PageClient {
  readonly behaviour: Behaviour;
  readonly user: SimulatorUser;
  readonly session?: { readonly id: string; readonly isNew: boolean };
}

const contentsShape = z.object({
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

  issue({ user, session }: PageClient, page: Page): string {
    const contents = {
      page,
      serial: this.serial++,
      issuedAt: Date.now(),
      user: user.name,
      session: session?.id,
    };
    const packed = deflateSync(JSON.stringify(contents)).toString('hex');
    return `${packed}-${this.sign(packed)}`;
  }

  pageOf({ behaviour, user, session }: PageClient, pageId: string): Page {
    const [packed = '', signature] = pageId.split('-');
    if (signature !== this.sign(packed)) throw protoError('Page id is not valid');
    const contents = contentsShape.parse(
      parseJson(inflateSync(Buffer.from(packed, 'hex')).toString()),
    );
    // Infoblox's own sample pages with a fresh login on every call, so that much always works.
    const isOwn = session?.isNew ? contents.user === user.name : contents.session === session?.id;
    const isStale =
      Date.now() - contents.issuedAt >= behaviour.pageIdLifetimeMs ||
      (behaviour.pageIdBoundToSession && !isOwn) ||
      (behaviour.pageIdSingleUse && this.spent.has(contents.serial));
    if (isStale) throw protoError('Page id has expired');
    this.spent.set(contents.serial, true);
    return contents.page;
  }

  private sign(packed: string): string {
    return createHmac('sha224', this.secret).update(packed).digest('hex');
  }
}
