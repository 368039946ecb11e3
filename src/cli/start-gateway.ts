import { createGateway, type Gateway } from '../server/create-gateway.js';
import { listen } from './listen.js';
import type { ServeConfig } from './settings/serve-config.js';

export interface RunningGateway {
  readonly gateway: Gateway;
  readonly url: string;
  readonly stop: () => Promise<void>;
}

export async function startGateway({
  listen: address,
  ...options
}: ServeConfig): Promise<RunningGateway> {
  const gateway = await createGateway(options);
  try {
    const listener = await listen(gateway.handle, address);
    return {
      gateway,
      url: `${listener.origin}${options.basePath}/graphql`,
      async stop() {
        await listener.drain();
        await gateway.close();
      },
    };
  } catch (error) {
    await gateway.close();
    throw error;
  }
}
