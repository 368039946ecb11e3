import {
  AllocateHostDocument,
  NetworksDocument,
  type NetworkOrderField,
  type NetworkRowFragment,
  type NetworkWhere,
} from './generated/graphql.js';
import { follow, request } from './request.js';

const ROWS_A_PAGE = 10;
const MOST_ROWS = 1000;
const TYPING_PAUSE_MS = 300;
const COLUMNS: NetworkOrderField[] = ['NETWORK', 'COMMENT', 'DHCP_UTILIZATION'];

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
const choice = find('select');
const status = find('output');
const filter = find('input', find('search'));
const headings = find('thead').querySelectorAll('th');
const more = find('button', find('tfoot'));

const view = { column: 0, isDescending: false, rows: ROWS_A_PAGE };
/** The networks whose leases are unfolded, which a new result must not fold again. */
const unfolded = new Set<string>();
let stopFollowing = (): void => {};
let hasTableFault = false;

function report(message: string, className: '' | 'fault' = ''): void {
  Object.assign(status, { value: message, className });
}

function nameOf({ network, networkView }: NetworkRowFragment): string {
  return `${network}${networkView === 'default' ? '' : ` (${networkView})`}`;
}

function leaseList({ id, leases }: NetworkRowFragment): HTMLElement | string {
  if (!leases?.nodes.length) return 'None';
  const count = `${leases.nodes.length}${leases.pageInfo.hasNextPage ? '+' : ''}`;
  const lines = leases.nodes.map(({ address, hardware, clientHostname }) =>
    create('div', [address, hardware, clientHostname].join('  ')),
  );
  const list = create('details', create('summary', count), ...lines);
  list.open = unfolded.has(id);
  list.addEventListener('toggle', () => (list.open ? unfolded.add(id) : unfolded.delete(id)));
  return list;
}

function rowOf(network: NetworkRowFragment): HTMLElement {
  // The grid counts in thousandths.
  const share = (network.dhcpUtilization ?? 0) / 1000;
  const meter = Object.assign(create('meter'), { value: share, high: 0.75, optimum: 0 });
  const utilisation = create('span', meter, ` ${Math.round(share * 100)}%`);
  const cells = [nameOf(network), network.comment ?? '', utilisation, leaseList(network)];
  return create('tr', ...cells.map((cell) => create('td', cell)));
}

function show(networks: readonly NetworkRowFragment[], total: number): void {
  find('tbody').replaceChildren(...networks.map(rowOf));
  find('span', find('search')).textContent = `${networks.length} of ${total}`;
  more.hidden = networks.length >= Math.min(total, MOST_ROWS);
  // The chosen network stays chosen when it leaves the table, or a host would land in another.
  const chosen = choice.selectedOptions[0];
  // By id, since two network views may hold the same CIDR.
  const options = networks.map((network) => new Option(nameOf(network), network.id));
  if (chosen && !options.some(({ value }) => value === chosen.value)) options.unshift(chosen);
  choice.replaceChildren(...options);
  if (chosen) choice.value = chosen.value;
}

function whereOf(text: string): NetworkWhere | undefined {
  if (text === '') return undefined;
  return /^[\d.]+\/\d+$/.test(text)
    ? { network: { within: text } }
    : { comment: { iContains: text } };
}

/** Two WAPI calls a round: one for the networks, and one for all their leases. */
function followTable(): void {
  const { column, isDescending, rows } = view;
  headings.forEach((heading, index) => {
    heading.ariaSort = index !== column ? null : isDescending ? 'descending' : 'ascending';
  });
  stopFollowing();
  stopFollowing = follow(
    NetworksDocument,
    {
      where: whereOf(filter.value.trim()),
      orderBy: [{ field: COLUMNS[column], direction: isDescending ? 'DESC' : 'ASC' }],
      first: rows,
    },
    {
      data({ live: { networks } }) {
        if (hasTableFault) report('');
        hasTableFault = false;
        show(networks?.nodes ?? [], networks?.totalCount ?? 0);
      },
      fault(message) {
        hasTableFault = true;
        report(message, 'fault');
      },
    },
  );
}

async function allocateHost(): Promise<void> {
  const variables = { name: find('input', form).value, network: choice.value };
  const { createHost } = await request(AllocateHostDocument, variables);
  const host = createHost?.host;
  report(
    host
      ? `${host.name} has the address ${host.ipv4addrs?.[0]?.ipv4addr}.`
      : 'The grid has queued the request for approval.',
  );
}

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  const button = find('button', form);
  button.disabled = true;
  report('');
  await allocateHost().catch((error: Error) => report(error.message, 'fault'));
  button.disabled = false;
});
headings.forEach((heading, column) =>
  heading.querySelector('button')?.addEventListener('click', () => {
    Object.assign(view, { column, isDescending: column === view.column && !view.isDescending });
    followTable();
  }),
);
more.addEventListener('click', () => {
  view.rows += ROWS_A_PAGE;
  followTable();
});
let typing: ReturnType<typeof setTimeout> | undefined;
filter.addEventListener('input', () => {
  clearTimeout(typing);
  view.rows = ROWS_A_PAGE;
  typing = setTimeout(followTable, TYPING_PAUSE_MS);
});
followTable();
