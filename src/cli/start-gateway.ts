import { setFlagsFromString } from 'node:v8';
import { createGateway, type Gateway } from '../server/create-gateway.js';
import { listen } from './listen.js';
import { loadConfigModule } from './settings/config-module.js';
import type { ServeConfig } from './settings/serve-config.js';
import { stoppedEarly } from './stop-on-signal.js';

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
  // A page's rows all live until it is sent. From that V8 may conclude that rows are long-lived and
  // make them in its old space, where they pile up to several times the size of the heap in use.
  setFlagsFromString('--no-allocation-site-pretenuring');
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
