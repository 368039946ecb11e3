import {
  AllocateHostDocument,
  NetworksDocument,
  type NetworkRowFragment,
} from './generated/graphql.js';
import { request } from './request.js';

function find<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, within: ParentNode = document) {
  const element = within.querySelector(tag);
  if (!element) throw new Error(`The page has no <${tag}>.`);
  return element;
}

function create<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, ...children: (Node | string)[]) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

const form = find('form');
const status = find('output');
const more = find('button', find('tfoot'));
let after: string | null = null;

function leaseList({ leases }: NetworkRowFragment): HTMLElement | string {
  if (!leases?.nodes.length) return 'None';
  const count = `${leases.nodes.length}${leases.pageInfo.hasNextPage ? '+' : ''}`;
  const lines = leases.nodes.map(({ address, hardware, clientHostname }) =>
    create('div', [address, hardware, clientHostname].join('  ')),
  );
  return create('details', create('summary', count), ...lines);
}

function addNetwork(network: NetworkRowFragment): void {
  const name = `${network.network}${network.networkView === 'default' ? '' : ` (${network.networkView})`}`;
  // The grid counts in thousandths.
  const share = (network.dhcpUtilization ?? 0) / 1000;
  const meter = Object.assign(create('meter'), { value: share, high: 0.75, optimum: 0 });
  const utilisation = create('span', meter, ` ${Math.round(share * 100)}%`);
  const cells = [name, network.comment ?? '', utilisation, leaseList(network)];
  find('tbody').append(create('tr', ...cells.map((cell) => create('td', cell))));
  // By id, since two network views may hold the same CIDR.
  find('select').append(new Option(name, network.id));
}

/** Two WAPI calls a page: one for its networks, and one for all their leases. */
async function showNextPage(): Promise<void> {
  const { networks } = await request(NetworksDocument, { after });
  networks?.nodes.forEach(addNetwork);
  after = networks?.pageInfo.endCursor ?? null;
  more.hidden = !networks?.pageInfo.hasNextPage;
}

async function allocateHost(): Promise<void> {
  const variables = { name: find('input').value, network: find('select').value };
  const { createHost } = await request(AllocateHostDocument, variables);
  const host = createHost?.host;
  status.value = host
    ? `${host.name} has the address ${host.ipv4addrs?.[0]?.ipv4addr}.`
    : 'The grid has queued the request for approval.';
}

/** Holds the button down until the work is done, and shows what went wrong. */
async function press(button: HTMLButtonElement, work: () => Promise<void>): Promise<void> {
  button.disabled = true;
  status.value = status.className = '';
  try {
    await work();
  } catch (error) {
    status.value = error instanceof Error ? error.message : String(error);
    status.className = 'fault';
  }
  button.disabled = false;
}

more.addEventListener('click', () => press(more, showNextPage));
form.addEventListener('submit', (event) => {
  event.preventDefault();
  void press(find('button', form), allocateHost);
});
await press(more, showNextPage);
