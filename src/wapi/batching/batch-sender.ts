import type { WapiCall } from '../connection.js';
import { GatewayError, toError } from '../gateway-error.js';
import { isJsonList, type Json, type JsonObject } from '../json.js';
import { type BatchSupport, kindOf } from './batch-support.js';
import { isRefusal, type Read, rowsIn, toCall, toMember } from './read.js';

export type Outcome = readonly JsonObject[] | Error;

/** Makes one call for `reads`, and hands its answer to `split` for the rows of each. */
export type SendCall = (
  call: WapiCall,
  reads: readonly Read[],
  split: (answer: Json) => (readonly JsonObject[])[],
) => Promise<(readonly JsonObject[])[]>;

/**
 * Gets an outcome for each of some reads in as few calls as it can.
 *
 * One failing member fails a whole `/request`, and the error need not say which. The sender tries,
 * in this order, to tell who is at fault:
 *
 * 1. The error names a ref or a view that some members use, or only some members can cause it:
 *    those go apart from the rest.
 * 2. The batch holds a kind of read that this login has never got through `/request`: one such read
 *    goes as a GET and as a batch of one. If only the GET works, the grid refuses the kind (or
 *    `/request` itself), and such reads go as GETs from then on.
 * 3. Otherwise the batch is halved, until the read at fault is a GET with an error of its own.
 *
 * Errors that no member can cause, such as a dead grid, fail every read at once.
 */
export class BatchSender {
  private readonly outcomes = new Map<Read, Outcome>();

  constructor(
    private readonly sendCall: SendCall,
    private readonly support: BatchSupport,
  ) {}

  async send(reads: readonly Read[]): Promise<Outcome[]> {
    await this.settle(reads, false);
    return reads.map((read) => this.outcomes.get(read) ?? new Error('A read was never sent.'));
  }

  private async settle(reads: readonly Read[], isRetry: boolean): Promise<void> {
    const members = reads.filter((read) => !this.support.refuses(read));
    const alone = members.length > 1 ? reads.filter((read) => this.support.refuses(read)) : reads;
    const calls: Promise<unknown>[] = alone.map((read) => this.settleAlone(read));
    if (members.length > 1) calls.push(this.settleTogether(members, isRetry));
    await Promise.all(calls);
  }

  private async settleAlone(read: Read): Promise<Outcome> {
    let outcome: Outcome;
    try {
      [outcome = []] = await this.sendCall(toCall(read), [read], (answer) => [rowsIn(answer)]);
    } catch (error) {
      outcome = toError(error);
    }
    this.outcomes.set(read, outcome);
    return outcome;
  }

  private async settleTogether(reads: readonly Read[], isRetry: boolean): Promise<void> {
    try {
      const answers = await this.request(reads);
      reads.forEach((read, index) => this.outcomes.set(read, answers[index] ?? []));
    } catch (error) {
      if (isRefusal(error)) await this.isolateFault(reads, error, isRetry);
      else this.fail(reads, toError(error));
    }
  }

  private async request(reads: readonly Read[]): Promise<(readonly JsonObject[])[]> {
    const body = reads.map((read) => toMember(read));
    const call: WapiCall = { method: 'POST', path: 'request', body, effect: 'read' };
    const answers = await this.sendCall(call, reads, (answer) => {
      if (isJsonList(answer) && answer.length === reads.length) return answer.map(rowsIn);
      throw new GatewayError('GRID_ERROR', 'The grid did not answer each read of a batch.');
    });
    for (const read of reads) this.support.record(read, true);
    return answers;
  }

  private async isolateFault(
    reads: readonly Read[],
    error: GatewayError,
    isRetry: boolean,
  ): Promise<void> {
    const named = reads.filter((read) => isNamedBy(error, read));
    const suspects = reads.filter((read) => mayHaveCaused(error, read));
    if (suspects.length > 0 && suspects.length < reads.length) {
      const others = reads.filter((read) => !mayHaveCaused(error, read));
      await Promise.all([this.settle(suspects, true), this.settle(others, isRetry)]);
      return;
    }

    let rest = reads.filter((read) => !isNamedBy(error, read));
    if (named.length > 0) this.fail(named, error);
    else if (!isRetry && suspects.length === 0) rest = await this.probeUntriedKinds(reads, error);

    // After a first fault the rest may well be sound. After a second, halving bounds the rounds.
    const mayBeSound = !isRetry && rest.length < reads.length;
    const middle = mayBeSound ? rest.length : Math.ceil(rest.length / 2);
    await Promise.all([
      this.settle(rest.slice(0, middle), true),
      this.settle(rest.slice(middle), true),
    ]);
  }

  /** Resolves to the reads that are still unsettled. */
  private async probeUntriedKinds(reads: readonly Read[], error: GatewayError): Promise<Read[]> {
    const samples = new Map<string, Read>();
    if (error.code !== 'LIMIT_EXCEEDED') {
      for (const read of reads) if (this.support.isUntried(read)) samples.set(kindOf(read), read);
    }
    await Promise.all([...samples.values()].map((sample) => this.probe(sample, reads)));
    return reads.filter((read) => !this.outcomes.has(read));
  }

  private async probe(sample: Read, batch: readonly Read[]): Promise<void> {
    const outcome = await this.settleAlone(sample);
    if (outcome instanceof Error) {
      // A 403 is the web server's verdict on a user, so the rest of the kind would only repeat it.
      if (isRefusal(outcome) && outcome.wapi?.status !== 403) return;
      const sameKind = batch.filter((read) => kindOf(read) === kindOf(sample));
      this.fail(sameKind, outcome);
      return;
    }
    try {
      await this.request([sample]);
    } catch (error) {
      if (!isRefusal(error)) return;
      if (refusesRequestItself(error)) this.support.refusesAll = true;
      else this.support.record(sample, false);
    }
  }

  private fail(reads: readonly Read[], error: Error): void {
    for (const read of reads) this.outcomes.set(read, error);
  }
}

function isNamedBy({ wapi }: GatewayError, read: Read): boolean {
  if (read.id !== undefined) return wapi?.text === `Reference ${read.id} not found`;
  return (read.search ?? []).some(
    ([key, value]) =>
      typeof value === 'string' &&
      ((key === 'view' && wapi?.text === `View ${value} not found`) ||
        (key === 'network_view' && wapi?.text === `Network View ${value} not found`)),
  );
}

function mayHaveCaused({ wapi }: GatewayError, read: Read): boolean {
  const isOutsideNetworks = wapi?.text.startsWith('A network was not found') === true;
  return isOutsideNetworks && /^ipv[46]address$/.test(read.wapiType);
}

function refusesRequestItself({ wapi }: GatewayError): boolean {
  return wapi?.status === 403 || /\(request\)|for request$/.test(wapi?.text ?? '');
}
