import type { Simulator, SimulatorOptions } from '../../../dist/index.js';

export interface GridPlan {
  readonly latencyMs?: number;
  readonly memberLatencyMs?: number;
  /** The calls that the grid works on at once. */
  readonly workers?: number;
  readonly behaviour?: SimulatorOptions['behaviour'];
  /** A snapshot to serve in place of the simulator's own catalog. */
  readonly catalogFile?: string;
  /** /24 networks, each with 20 leases, 2 ranges and 5 fixed addresses. */
  readonly networks?: number;
  /** Spread evenly over the zones, and over the networks if there are any. */
  readonly hosts?: number;
  /** Leaves the networks' addresses free. */
  readonly areHostsOutsideNetworks?: boolean;
  readonly callers?: number;
  readonly changeTracking?: boolean;
}

export const ZONES = 10;

export function zoneName(number: number): string {
  return `site${number % ZONES}.example.com`;
}

export function hostName(number: number): string {
  return `host-${number}.${zoneName(number)}`;
}

export function caller(number: number): { name: string; password: string } {
  return { name: `caller-${number}`, password: `password-${number}` };
}

/** A host that no grid starts with. */
export function newHost(number: number): { name: string; ipv4addrs: { ipv4addr: string }[] } {
  const ipv4addrs = [{ ipv4addr: addressIn(200, number) }];
  return { name: `new-${number}.${zoneName(number)}`, ipv4addrs };
}

function addressIn(firstBlock: number, number: number): string {
  return `10.${firstBlock + (number >> 16)}.${(number >> 8) & 255}.${number & 255}`;
}

function macOf(network: number, host: number): string {
  const bytes = [2, 0, 0, 0, network, host];
  return bytes.map((byte) => byte.toString(16).padStart(2, '0')).join(':');
}

function seedNetwork({ seed }: Simulator, number: number): void {
  const at = (host: number): string => `10.0.${number}.${host}`;
  seed('network', { network: `${at(0)}/24`, comment: `Floor ${number}` });
  seed('range', { start_addr: at(150), end_addr: at(199) });
  seed('range', { start_addr: at(200), end_addr: at(239) });
  for (let host = 150; host < 170; host++) {
    const client_hostname = `laptop-${number}-${host}`;
    seed('lease', { address: at(host), hardware: macOf(number, host), client_hostname });
  }
  for (let host = 240; host < 245; host++) {
    const name = `printer-${number}-${host}`;
    seed('fixedaddress', { ipv4addr: at(host), mac: macOf(number, host), name });
  }
}

export function seedGrid(simulator: Simulator, plan: GridPlan): void {
  const { networks = 0, hosts = 0 } = plan;
  for (let number = 0; number < ZONES; number++) {
    simulator.seed('zone_auth', { fqdn: zoneName(number), comment: `Site ${number}` });
  }
  for (let number = 0; number < networks; number++) seedNetwork(simulator, number);
  for (let number = 0; number < hosts; number++) {
    const ipv4addr =
      networks > 0 && !plan.areHostsOutsideNetworks
        ? `10.0.${number % networks}.${1 + Math.floor(number / networks)}`
        : addressIn(100, number);
    simulator.seed('record:host', {
      name: hostName(number),
      comment: `Rack ${number % 40}`,
      ipv4addrs: [{ ipv4addr }],
    });
  }
}
