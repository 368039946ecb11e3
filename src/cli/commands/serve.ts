import { createLoggers } from '../../server/telemetry/logger.js';
import { toError } from '../../wapi/gateway-error.js';
import { isLoopback } from '../../wapi/address.js';
import type { Settings } from '../settings/read-settings.js';
import { serveConfig, type ServeConfig } from '../settings/serve-config.js';
import { startGateway } from '../start-gateway.js';
import { stopOnSignal } from '../stop-on-signal.js';

export async function serve(settings: Settings): Promise<void> {
  const config = serveConfig(settings);
  const { logger } = createLoggers(config.logLevel === 'silent' ? 'silent' : 'info');
  const starting = startGateway(config);
  // Without a listener from the start, an early SIGHUP would end the process.
  process.on('SIGHUP', () => {
    starting
      .then(({ gateway }) => gateway.reload())
      .then(
        () => logger.info({}, 'schema reloaded'),
        (error: unknown) =>
          logger.error({ cause: toError(error).message }, 'reload failed; the old schema stays'),
      );
  });
  const { url, stop } = await starting;
  stopOnSignal(() => {
    logger.info({}, 'draining');
    return stop();
  }, config.listen.drainTimeoutMs);
  for (const warning of risksOf(config)) logger.warn({}, warning);
  logger.info({ url, auth: config.auth.mode, readOnly: config.readOnly }, 'ready');
}

function risksOf({ wapi, listen, auth }: ServeConfig): string[] {
  const isExposed = !isLoopback(listen.host);
  return [
    wapi.insecure === true && "WAPI_INSECURE is set, so the grid's certificate is not checked.",
    auth.mode === 'grid' &&
      wapi.accounts !== undefined &&
      'WAPI_ACCOUNTS has no effect under AUTH=grid, where each caller brings their own login.',
    isExposed &&
      auth.mode === 'none' &&
      'Anyone who reaches this port acts as the service account.',
    isExposed &&
      auth.mode !== 'none' &&
      listen.cert === undefined &&
      "Callers' logins arrive unencrypted: set TLS_CERT_FILE, or keep a TLS proxy in front.",
  ].filter((risk) => risk !== false);
}
