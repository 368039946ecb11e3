import { EVERY_SCOPE } from '../../server/options/scopes.js';
import { wapiOptions } from '../../server/options/wapi-options.js';
import { startSimulator } from '../../simulator/index.js';
import type { Settings } from '../settings/read-settings.js';
import { demoConfig } from '../settings/serve-config.js';
import { startGateway } from '../start-gateway.js';
import { stopOnSignal } from '../stop-on-signal.js';
import { SIMULATOR_LOGIN } from './simulate.js';

export async function demo(settings: Settings): Promise<void> {
  // An explorer's requests would scroll the banner away.
  settings.options.logLevel ??= 'warn';
  const config = demoConfig(settings);
  const simulator = await startSimulator({ port: 0, recordCalls: false });
  try {
    const { url, stop } = await startGateway({
      ...config,
      wapi: wapiOptions.parse({ url: simulator.url, ...SIMULATOR_LOGIN }),
      auth: { mode: 'none', scopes: [...EVERY_SCOPE], allowRemote: false },
    });
    stopOnSignal(() => stop().then(() => simulator.close()), config.listen.drainTimeoutMs);
    console.log(`
  wapi-graphql DEMO: a simulated grid with sample data and no login.
  Changes last until you press Ctrl-C.

      ${url}

  To serve a real grid, set WAPI_URL, WAPI_USERNAME and WAPI_PASSWORD in .env.
`);
  } catch (error) {
    await simulator.close();
    throw error;
  }
}
