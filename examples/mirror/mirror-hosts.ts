// Keeps a JSON file in step with the grid's hosts. The file holds the cursor too, so the program
// can be stopped at any moment, and goes on from there when it is started again.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  HostChangesDocument,
  type HostChangesQuery,
  type MirroredHostFragment,
} from './generated/graphql.js';

interface Mirror {
  cursor: string | null;
  /** By the event's `key`, which stays the same when a host is renamed. */
  hosts: Record<string, MirroredHostFragment>;
  /** The keys of the zones. The feed does not report the hosts that are deleted along with one. */
  zones: Record<string, true>;
}

interface Result {
  data?: HostChangesQuery;
  errors?: { message: string; extensions?: { code: string } }[];
}

const { GATEWAY_URL = 'http://127.0.0.1:4000/graphql', GATEWAY_TOKEN } = process.env;
const [file = 'hosts.json'] = process.argv.slice(2);
const PAUSE_MS = 2000;

const empty = (): Mirror => ({ cursor: null, hosts: {}, zones: {} });

async function readPage(after: string | null): Promise<Result> {
  try {
    const response = await fetch(GATEWAY_URL, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        ...(GATEWAY_TOKEN && { authorization: `Bearer ${GATEWAY_TOKEN}` }),
      },
      body: JSON.stringify({ query: HostChangesDocument, variables: { after } }),
    });
    return await response.json();
  } catch {
    return { errors: [{ message: `The gateway at ${GATEWAY_URL} did not answer.` }] };
  }
}

function load(): Mirror {
  if (!existsSync(file)) return empty();
  try {
    const saved: Mirror = JSON.parse(readFileSync(file, 'utf8'));
    if (typeof saved.cursor === 'string' && saved.hosts && saved.zones) return saved;
  } catch {
    // Reported below.
  }
  console.error(`${file} was not written by this program; remove it, or name another file.`);
  return process.exit(1);
}

function save(mirror: Mirror): void {
  // By way of another file, so that nobody ever reads half of it.
  writeFileSync(`${file}.new`, JSON.stringify(mirror, null, 2));
  renameSync(`${file}.new`, file);
  console.log(`${file} has ${Object.keys(mirror.hosts).length} hosts.`);
}

let mirror = load();
let savedCursor = mirror.cursor;
for (;;) {
  const { data, errors: [error] = [] } = await readPage(mirror.cursor);
  // A page with an error is not applied, so the same one is asked for again.
  if (error || !data?.changes) {
    console.error(error?.message);
    const code = error?.extensions?.code ?? '';
    if (['BAD_USER_INPUT', 'UNAUTHENTICATED', 'FORBIDDEN'].includes(code)) process.exit(1);
    if (code === 'CURSOR_EXPIRED') mirror = empty();
    await sleep(PAUSE_MS);
    continue;
  }
  const { events } = data.changes;
  if (events.some(({ key, deleted }) => deleted && mirror.zones[key])) {
    // Zones are seldom deleted, so a new copy is simpler than working out which hosts went.
    mirror = empty();
    continue;
  }
  for (const { key, type, deleted, node } of events) {
    if (deleted) delete mirror.hosts[key];
    else if (type === 'Zone') mirror.zones[key] = true;
    else if (node?.__typename === 'Host') mirror.hosts[key] = node;
  }
  mirror.cursor = data.changes.cursor;
  if (data.changes.hasMore) continue;
  if (mirror.cursor !== savedCursor) save(mirror);
  savedCursor = mirror.cursor;
  await sleep(PAUSE_MS);
}
