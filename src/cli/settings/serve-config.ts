import { createSecureContext } from 'node:tls';
import { z } from 'zod';
import { text, wholeNumber } from '../../server/options/field-checks.js';
import { accountFaults } from '../../server/options/account-faults.js';
import { gatewayOptions } from '../../server/options/gateway-options.js';
import type { OptionFault } from '../../server/options/options-error.js';
import { pemCertificate } from '../../server/options/wapi-options.js';
import { toError } from '../../wapi/gateway-error.js';
import { isLoopback } from '../../wapi/address.js';
import type { Settings } from './read-settings.js';

const listenOptions = z.object({
  host: text.default('127.0.0.1'),
  port: wholeNumber(0, 65_535).default(4000),
  cert: pemCertificate.optional(),
  key: text.optional(),
  /** A little longer than a call to the grid may take by default. */
  drainTimeoutMs: wholeNumber().default(65_000),
});

export type ListenOptions = z.output<typeof listenOptions>;

const serveOptions = gatewayOptions.extend({
  listen: listenOptions.prefault({}),
  configFile: z.string().optional(),
});
const demoOptions = serveOptions.omit({ wapi: true, auth: true });

export type ServeConfig = z.output<typeof serveOptions>;

export function demoConfig(settings: Settings): z.output<typeof demoOptions> {
  return settings.check(demoOptions);
}

export function serveConfig(settings: Settings): ServeConfig {
  const { options } = settings;
  options.wapi ??= {};
  options.auth = Object.assign({ mode: 'grid' }, options.auth);
  // An unreadable snapshot is reported as that, not as the lack of an account.
  const snapshot = settings.has('snapshot') || undefined;
  return settings.check(serveOptions, [
    ...accountFaults({ ...options, snapshot }),
    ...exposureFaults(options),
    ...tlsFaults(settings),
  ]);
}

const openToNetwork = z.object({
  auth: z.object({ mode: z.literal('none'), allowRemote: z.literal(false).optional() }),
  listen: z.object({ host: z.string().refine((host) => !isLoopback(host)) }),
});

function exposureFaults(options: unknown): OptionFault[] {
  if (!openToNetwork.safeParse(options).success) return [];
  const problem =
    'AUTH=none would let anyone who reaches HOST act as the service account: choose another AUTH, or insist with AUTH_NONE_ALLOW_REMOTE=true.';
  return [{ option: 'auth.mode', problem }];
}

const tlsPair = z.object({ cert: pemCertificate, key: text });

function tlsFaults(settings: Settings): OptionFault[] {
  if (settings.has('listen.cert') !== settings.has('listen.key')) {
    const option = settings.has('listen.cert') ? 'listen.key' : 'listen.cert';
    return [{ option, problem: 'is required: TLS takes both a certificate and its key.' }];
  }
  try {
    const { data } = tlsPair.safeParse(settings.options.listen);
    if (data) createSecureContext(data);
    return [];
  } catch (error) {
    const cause = toError(error).message.split('::').at(-1) ?? '';
    const problem = `must hold the unencrypted PEM key of TLS_CERT_FILE (${cause}).`;
    return [{ option: 'listen.key', problem }];
  }
}
