import { CONTRARY_BEHAVIOUR, startSimulator, type Behaviour } from '../../simulator/index.js';
import { listenFailure } from '../listen.js';
import { readSnapshotFile } from '../settings/value-readers.js';
import { stopOnSignal } from '../stop-on-signal.js';

export const SIMULATOR_LOGIN = { username: 'admin', password: 'infoblox' };

const STOP_TIMEOUT_MS = 5000;

export interface SimulateFlags {
  readonly port: number;
  readonly tls?: boolean;
  readonly catalog?: string;
  readonly empty?: boolean;
  readonly hosts: number;
  readonly latency: number;
  readonly memberLatency: number;
  readonly workers?: number;
  readonly contrary?: boolean;
  readonly break?: Behaviour['brokenAssumptions'];
}

export async function simulate(flags: SimulateFlags): Promise<void> {
  const { port, tls, catalog, empty, hosts, workers } = flags;
  const simulator = await startSimulator({
    port,
    tls,
    empty,
    hosts,
    catalog: catalog === undefined ? undefined : readSnapshotFile(catalog, '--catalog'),
    latencyMs: flags.latency,
    memberLatencyMs: flags.memberLatency,
    workers,
    behaviour: { ...(flags.contrary && CONTRARY_BEHAVIOUR), brokenAssumptions: flags.break ?? [] },
    recordCalls: false,
  }).catch((error: unknown) => {
    throw listenFailure(error, port, '--port');
  });
  stopOnSignal(() => simulator.close(), STOP_TIMEOUT_MS);
  const { url, certificate } = simulator;
  console.log(
    [
      '# A simulated grid is running. These settings connect a gateway to it:',
      `WAPI_URL=${url}`,
      `WAPI_USERNAME=${SIMULATOR_LOGIN.username}`,
      `WAPI_PASSWORD=${SIMULATOR_LOGIN.password}`,
      ...(certificate ? [`WAPI_CERT_FINGERPRINT=${certificate.fingerprint}`] : []),
    ].join('\n'),
  );
}
