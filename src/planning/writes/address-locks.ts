import type { AllocationKind, Model } from '../../model/model.js';
import { ADDRESS_RUNS } from '../../model/tables/allocation.js';
import { type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { ADDRESS_BITS, covers, overlaps, type Span, spanOf } from '../text/addresses.js';
import { spanIn } from './allocation-source.js';
import type { LockKeys, WriteCall, WritePlan } from './write.js';

// A write that states its address must take turns with an allocation from the network around it,
// and reading which network that is would double its calls. So locks are on blocks of addresses, at
// every fourth prefix length: an allocation holds the blocks that make up its source, and a stated
// address shares every block around it. For the same reason a lock holds in all network views.

const LEVEL_BITS = 4;
const SMALLEST_BLOCK = { 4: 24, 6: 64 } as const;

/** An address, a network or a range that a call gives to an object. */
export interface Claim {
  readonly kind: AllocationKind;
  readonly span: Span;
  /** Undefined for a range, which `exclude` cannot hold. */
  readonly text: string | undefined;
}

export function claimsOf(model: Model, { wapiType, data, onlyLooks }: WriteCall): Claim[] {
  if (!data || onlyLooks) return [];
  const claimsIn = (type: string, wire: JsonObject): Claim[] =>
    Object.entries(wire).flatMap(([key, value]): Claim[] => {
      const field = model.objects.get(type)?.fieldsByWapiName.get(key.replace(/\+$/, ''));
      if (field?.value.kind === 'reference' && field.value.isChild) {
        const childType = field.value.wapiTypes.join();
        return listOf(value).flatMap((child) => claimsIn(childType, objectOf(child)));
      }
      const text = textOf(value) ?? '';
      const span = field?.allocates && spanOf(text);
      return span ? [{ kind: field.allocates, span, text }] : [];
    });
  const run = ADDRESS_RUNS.has(wapiType) ? spanIn(wapiType, data) : undefined;
  return run ? [{ kind: 'ip', span: run, text: undefined }] : claimsIn(wapiType, data);
}

/** A container lies around the networks that are taken from it, and so is not in their way. */
export function takesRoomOf(claim: Claim, kind: AllocationKind, source: Span): boolean {
  if (claim.kind !== kind || !overlaps(claim.span, source)) return false;
  return kind === 'ip' || !covers(claim.span, source);
}

export function addressLocks(model: Model, plans: readonly WritePlan[]): LockKeys {
  const exclusive = new Set<string>();
  const shared = new Set<string>();
  const seen = new Set<object>();
  for (const { demands = [], calls } of plans) {
    for (const { kind, sources } of demands) {
      if (seen.has(sources)) continue;
      seen.add(sources);
      // A range takes its network's blocks, since both can be asked for the same address.
      for (const { network } of sources) {
        for (const key of network ? blocksOf(kind, network) : []) exclusive.add(key);
      }
    }
    for (const { kind, span } of calls.flatMap((call) => claimsOf(model, call))) {
      for (let length = SMALLEST_BLOCK[span.family]; length > 0; length -= LEVEL_BITS) {
        const key = blockKey(kind, span, span.first, length);
        if (shared.has(key)) break;
        shared.add(key);
      }
    }
  }
  return { exclusive: [...exclusive], shared: [...shared] };
}

function blocksOf(kind: AllocationKind, span: Span): string[] {
  const bits = ADDRESS_BITS[span.family];
  const prefixLength = bits + 1 - (span.last - span.first + 1n).toString(2).length;
  const level = Math.max(1, Math.ceil(prefixLength / LEVEL_BITS)) * LEVEL_BITS;
  const length = Math.min(level, SMALLEST_BLOCK[span.family]);
  const keys: string[] = [];
  for (let start = span.first; start <= span.last; start += 1n << BigInt(bits - length)) {
    keys.push(blockKey(kind, span, start, length));
  }
  return keys;
}

function blockKey(kind: AllocationKind, { family }: Span, address: bigint, length: number): string {
  const prefix = address >> BigInt(ADDRESS_BITS[family] - length);
  return `allocate ${kind} v${family} ${prefix.toString(16)}/${length}`;
}
