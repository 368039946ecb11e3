import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { createGateway, type Gateway } from '../server/create-gateway.js';
import { listen } from './listen.js';
import { loadConfigModule } from './settings/config-module.js';
import type { ServeConfig } from './settings/serve-config.js';
import { stoppedEarly } from './stop-on-signal.js';

const SMALL_HEAP_BYTES = 2 ** 30;

export interface RunningGateway {
  readonly gateway: Gateway;
  readonly url: string;
  readonly stop: () => Promise<void>;
}

export async function startGateway({
  listen: address,
  configFile,
  ...options
}: ServeConfig): Promise<RunningGateway> {
  const gateway = await createGateway({ ...options, ...(await loadConfigModule(configFile)) });
  tuneHeap();
  try {
    const listener = await listen(gateway, address);
    return {
      gateway,
      url: `${listener.origin}${options.basePath}/graphql`,
      async stop() {
        const signal = AbortSignal.timeout(address.drainTimeoutMs);
        // Closing cuts file transfers, so it waits for the drain; a stream would never end by itself.
        await Promise.all([
          gateway.endSubscriptions(),
          listener.drain(signal).then(() => gateway.close({ signal })),
        ]);
        if (signal.aborted) throw stoppedEarly(address.drainTimeoutMs);
      },
    };
  } catch (error) {
    await gateway.close();
    throw error;
  }
}

function tuneHeap(): void {
  // A page's rows all live until it is sent. From that V8 may conclude that rows are long-lived and
  // make them in its old space, where they pile up to several times the size of the heap in use.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // Under a low limit V8 lets its heap grow by a third between full collections. Each of those goes
  // through the whole schema and slows every request, so under load there would be several a second.
  if (getHeapStatistics().heap_size_limit < SMALL_HEAP_BYTES) {
    setFlagsFromString('--heap-growing-percent=150');
  }
}
