import { once } from 'node:events';
import {
  isMainThread,
  type MessagePort,
  parentPort,
  Worker,
  workerData,
} from 'node:worker_threads';
import { z } from 'zod';
import { GraphqlClient } from '../clients/graphql-client.js';
import { basicLogin } from '../clients/http.js';
import { timed } from '../measure/statistics.js';
import { caller, hostName } from '../processes/grid-data.js';
import { LOOKUP_QUERY } from '../scenarios/host-reads.js';

const EVERY_MS = 10;
const WARM_UP_RUNS = 200;
/** Stands for the wait of a look-up that has failed. */
const FAILED = Number.MAX_SAFE_INTEGER;

/**
 * Looks up a host at a steady rate, and gives a function that stops it and gives the waits. It has
 * a thread of its own, or the time that it takes to write a heavy request would count as a wait.
 */
export async function startLookUps({
  origin,
}: {
  origin: string;
}): Promise<() => Promise<number[]>> {
  const worker = new Worker(new URL(import.meta.url), { workerData: origin });
  await once(worker, 'message');
  return async () => {
    worker.postMessage('stop');
    const messages: unknown[] = await once(worker, 'message');
    await worker.terminate();
    return z.array(z.number()).parse(messages[0]);
  };
}

async function lookUpUntilStopped(origin: string, parent: MessagePort): Promise<void> {
  const client = new GraphqlClient({ origin });
  // Under a grid login of its own, as another caller would.
  const headers = { authorization: basicLogin(caller(0)) };
  const lookUp = (): Promise<unknown> => client.data(LOOKUP_QUERY, { name: hostName(0) }, headers);
  for (let run = 0; run < WARM_UP_RUNS; run++) await lookUp();
  // Whether or not the last has been answered, so that a stall counts for its length.
  const waits: Promise<number>[] = [];
  const timer = setInterval(() => {
    waits.push(
      timed(lookUp).then(
        ({ ms }) => ms,
        () => FAILED,
      ),
    );
  }, EVERY_MS);
  parent.postMessage('started');
  await once(parent, 'message');
  clearInterval(timer);
  parent.postMessage(await Promise.all(waits));
}

if (!isMainThread && parentPort) await lookUpUntilStopped(z.string().parse(workerData), parentPort);
