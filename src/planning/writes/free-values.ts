import { GatewayError } from '../../wapi/gateway-error.js';
import { objectOf, textOf } from '../../wapi/json.js';
import { ADDRESS_RUNS } from '../../model/tables/allocation.js';
import type { RunningOperation } from '../running-operation.js';
import { ADDRESS_BITS, formatAddress, type Span, spanOf } from '../text/addresses.js';
import { type Claim, takesRoomOf } from './address-locks.js';
import { lookForFree, type Offer } from './allocation-function.js';
import { spanIn } from './allocation-source.js';
import type { Transaction } from './transaction.js';
import type { Demand, Source } from './write.js';

/** What planned writes will have taken, though the grid does not know it yet. */
export class TakenValues {
  private readonly claims = new Map<string, Claim & { readonly networkView: string | undefined }>();

  /** Without a network view it counts in all. */
  add(claim: Claim, networkView: string | undefined): void {
    const key = `${claim.text ?? `${claim.span.first}-${claim.span.last}`} ${networkView ?? ''}`;
    this.claims.set(key, { ...claim, networkView });
  }

  has(text: string, networkView: string | undefined): boolean {
    return this.claims.has(`${text} `) || this.claims.has(`${text} ${networkView ?? ''}`);
  }

  within({ kind }: Demand, span: Span, networkView: string | undefined): Claim[] {
    return [...this.claims.values()].filter(
      (claim) =>
        (claim.networkView ?? networkView) === (networkView ?? claim.networkView) &&
        takesRoomOf(claim, kind, span),
    );
  }
}

export interface FreeValue {
  readonly value: string;
  readonly source: Source;
}

/** Where the demands that ask for the same thing have got to. */
interface Supply {
  /** How many values they have yet to get. */
  wanted: number;
  sourceIndex: number;
  offer: Offer | undefined;
  used: number;
}

/**
 * Works out which values some demands would get, one after another. Demands that ask for the same
 * thing are asked for together, so 200 hosts in one network cost one call.
 */
export class FreeValues {
  private readonly supplies = new Map<Demand, Supply>();
  /** The supply that took a network last. Networks of another size may lie in any other's offer. */
  private lastSupply: Supply | undefined;

  constructor(
    private readonly operation: RunningOperation,
    private readonly transaction: Transaction,
    private readonly taken: TakenValues,
    demands: readonly Demand[],
  ) {
    const bySources = new Map<object, Map<string, Supply>>();
    for (const demand of demands) {
      const alike = bySources.get(demand.sources) ?? new Map<string, Supply>();
      const key = `${demand.prefixLength ?? ''} ${demand.exclude.join()}`;
      const fresh = { wanted: 0, sourceIndex: 0, offer: undefined, used: 0 };
      const supply = (demand.onlyLooks ? undefined : alike.get(key)) ?? fresh;
      if (!demand.onlyLooks) bySources.set(demand.sources, alike.set(key, supply));
      supply.wanted += demand.slots.length;
      this.supplies.set(demand, supply);
    }
  }

  /** One value for each slot. Rejects with EXHAUSTED when the sources have too few. */
  async take(demand: Demand): Promise<FreeValue[]> {
    const supply = this.supplies.get(demand);
    const found: FreeValue[] = [];
    if (!supply) return found;
    if (demand.kind === 'network' && supply !== this.lastSupply) supply.offer = undefined;
    if (demand.kind === 'network') this.lastSupply = supply;
    while (found.length < demand.slots.length) {
      const source = demand.sources[supply.sourceIndex];
      if (!source) throw exhausted(demand, supply.offer?.shortage);
      const value = supply.offer?.values[supply.used++];
      if (value === undefined) {
        await this.replenish(supply, demand, source, found);
      } else if (!this.taken.has(value, source.networkView)) {
        const span = demand.onlyLooks ? undefined : spanOf(value);
        if (span) this.taken.add({ kind: demand.kind, span, text: value }, source.networkView);
        found.push({ value, source });
        supply.wanted--;
      }
    }
    return found;
  }

  private async replenish(
    supply: Supply,
    demand: Demand,
    source: Source,
    found: readonly FreeValue[],
  ): Promise<void> {
    if (supply.offer?.shortage) {
      if (++supply.sourceIndex < demand.sources.length) supply.offer = undefined;
      return;
    }
    const { transaction, operation } = this;
    const span = source.span ?? spanIn(source.wapiType, objectOf(transaction.fill(source.keys)));
    const inTheWay = span ? this.taken.within(demand, span, source.networkView) : [];

    const exclude = [
      ...new Set([
        ...demand.exclude,
        ...inTheWay.flatMap((claim) => claim.text ?? []),
        ...found.filter((each) => each.source === source).map((each) => each.value),
      ]),
    ];
    supply.used = 0;
    if (
      demand.sources.length > 1 &&
      span &&
      sizeOf(demand, source) > span.last - span.first &&
      demand.kind === 'network'
    ) {
      // The grid would call that bad input, and the next container of the pool may be larger.
      supply.offer = { values: [], shortage: tooSmall() };
      return;
    }
    if (!source.span) {
      const runs = ADDRESS_RUNS.has(source.wapiType) ? [] : inTheWay.map((claim) => claim.span);
      const blocked = [...runs, ...exclude.flatMap((text) => spanOf(text) ?? [])];
      supply.offer = offerOfNew(demand, source, span, blocked, supply.wanted);
      return;
    }
    const takesFewer =
      demand.sources.length > 1 || supply.wanted > demand.slots.length - found.length;

    const present = { ...source, id: textOf(transaction.fill(source.id)) ?? source.id };
    supply.offer = await lookForFree(
      operation,
      { ...demand, exclude },
      present,
      supply.wanted,
      takesFewer,
    );
    if (supply.offer.values.some((value) => this.taken.has(value, source.networkView))) {
      throw new GatewayError(
        'GRID_ERROR',
        'The grid offered a value that it was told to leave out.',
      );
    }
  }
}

function exhausted({ kind, sources }: Demand, shortage: GatewayError | undefined): GatewayError {
  if (sources.length === 1 && shortage) return shortage;
  const message = `The ${sources.length} sources of the pool have too few free ${kind === 'ip' ? 'addresses' : 'networks'} left.`;
  return new GatewayError('EXHAUSTED', message, { wapi: shortage?.wapi });
}

function tooSmall(): GatewayError {
  return new GatewayError('EXHAUSTED', 'The source is too small for what is asked of it.');
}

/** How many addresses one value of a demand takes. */
function sizeOf({ prefixLength }: Demand, { family }: Source): bigint {
  return 1n << BigInt(Math.max(0, ADDRESS_BITS[family] - (prefixLength ?? Infinity)));
}

/** What a source would offer that an earlier step of a dry run only plans to make. */
function offerOfNew(
  demand: Demand,
  source: Source,
  span: Span | undefined,
  blocked: readonly Span[],
  count: number,
): Offer {
  const [{ kind, prefixLength }, { wapiType, family }] = [demand, source];
  const size = sizeOf(demand, source);
  const { first = 1n, last = 0n } = span ?? {};
  const skipsEnds = kind === 'ip' && !ADDRESS_RUNS.has(wapiType) && last - first > 1n;
  const end = skipsEnds && family === 4 ? last - 1n : last;
  const ahead = blocked.toSorted((a, b) => Number(b.first - a.first));
  const values: string[] = [];
  let start = skipsEnds ? first + 1n : first;
  while (values.length < count && start + size - 1n <= end) {
    const next = ahead.at(-1);
    if (next && next.first < start + size) {
      if (next.last >= start) start = (next.last / size + 1n) * size;
      ahead.pop();
      continue;
    }
    values.push(formatAddress(family, start) + (kind === 'ip' ? '' : `/${prefixLength ?? ''}`));
    start += size;
  }
  if (values.length === count) return { values };
  return { values, shortage: tooSmall() };
}
