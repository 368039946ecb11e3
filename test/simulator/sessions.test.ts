import { get } from 'node:https';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { basic, startGrid } from './start-grid.js';

const later = (ms) => vi.setSystemTime(Date.now() + ms);
const statusOf = async (client, path = 'grid') => (await client.call('GET', path)).status;
afterEach(() => vi.useRealTimers());

describe('sessions', () => {
  it('sets the cookie on any call with a password', async () => {
    const grid = await startGrid();
    expect((await grid.call('GET', 'view')).headers.get('set-cookie')).toMatch(
      /^ibapauth="ip=127.0.0.1,client=API,group=admin-group,ctime=\d+,timeout=600,mtime=\d+,su=1,auth=LOCAL,user=admin,\S+"; httponly; Path=\/$/,
    );
  });

  it.each([
    ['admin', 'wrong'],
    ['nobody', 'infoblox'],
  ])('answers %s:%s with an HTML 401', async (name, password) => {
    const { status, headers, body } = await (
      await startGrid()
    )
      .as(name, password)
      .call('GET', 'grid');
    expect([status, headers.get('content-type')]).toEqual([401, 'text/html; charset=iso-8859-1']);
    expect(body).toContain('401 Authorization Required');
  });

  it('lets a good cookie win over the password of another user', async () => {
    const grid = await startGrid({
      recordCalls: true,
      users: [{ name: 'eve', password: 'secret' }],
    });
    const cookie = (await grid.call('GET', 'grid')).headers.get('set-cookie').split(';')[0];
    await grid.client({ headers: { cookie, ...basic('eve', 'secret') } }).get('view?name=default');
    expect(grid.simulator.calls.at(-1)).toEqual({
      method: 'GET',
      path: 'view',
      version: '2.7',
      query: [['name', 'default']],
      user: 'admin',
      auth: 'cookie',
      status: 200,
    });
  });

  it('ends a session at logout', async () => {
    const grid = await startGrid();
    const session = await grid.logIn();
    await session.post('logout');
    expect([await statusOf(session), grid.simulator.openSessions]).toEqual([401, 0]);
  });

  it('ends all sessions on request', async () => {
    const grid = await startGrid();
    const session = await grid.logIn();
    grid.simulator.expireSessions();
    expect(await statusOf(session)).toBe(401);
  });

  it.each([
    [false, 401],
    [true, 200],
  ])(
    'with sliding expiry %s, a busy session gets %i after its timeout',
    async (slidingCookieExpiry, status) => {
      const session = await (await startGrid({ behaviour: { slidingCookieExpiry } })).logIn();
      later(400_000);
      await session.get('grid');
      later(400_000);
      expect(await statusOf(session)).toBe(status);
    },
  );

  it("takes the timeout from the grid's settings", async () => {
    const grid = await startGrid();
    const path = `${await grid.refOf('grid')}?_return_fields%2B=security_setting`;
    const { security_setting } = await grid.put(path, {
      security_setting: { session_timeout: 900 },
    });
    expect(security_setting).toMatchObject({
      session_timeout: 900,
      audit_log_rolling_enable: true,
    });
    expect((await grid.call('GET', 'grid')).headers.get('set-cookie')).toContain('timeout=900');
  });

  it('keeps one session a user when concurrent logins are off', async () => {
    const grid = await startGrid();
    await grid.put(await grid.refOf('grid'), {
      security_setting: { disable_concurrent_login: true },
    });
    const [first, second] = [await grid.logIn(), await grid.logIn()];
    expect([await statusOf(first), await statusOf(second)]).toEqual([401, 200]);
  });
});

describe('the lock-out', () => {
  async function fail(grid, times, gapMs = 0) {
    vi.setSystemTime(Date.now());
    for (let count = 0; count < times; count++) {
      later(gapMs);
      await statusOf(grid.as('admin', 'wrong'));
    }
  }

  it('shuts out everyone after five failures, for a while', async () => {
    const grid = await startGrid();
    const session = await grid.logIn();
    await fail(grid, 5);
    expect(await session.call('GET', 'grid')).toMatchObject({
      status: 403,
      body: expect.stringContaining('/wapi/v2.7/grid'),
    });
    later(30_000);
    expect(await statusOf(session)).toBe(200);
  });

  it('does not follow failures that are spread out', async () => {
    const grid = await startGrid();
    await fail(grid, 10, 1600);
    expect(await statusOf(grid)).toBe(200);
  });

  it.each([
    [true, 403],
    [false, 200],
  ])(
    'with stale cookies counting %s, five of them lead to %i',
    async (staleCookieCountsAsFailure, status) => {
      const grid = await startGrid({ behaviour: { staleCookieCountsAsFailure } });
      vi.setSystemTime(Date.now());
      for (let count = 0; count < 5; count++)
        await statusOf(grid.client({ headers: { cookie: 'ibapauth="old"' } }));
      expect(await statusOf(grid)).toBe(status);
    },
  );
});

describe('users with limited rights', () => {
  const limited = async (rights, behaviour = {}) => {
    const grid = await startGrid({
      behaviour,
      users: [{ name: 'kim', password: 'secret', ...rights }],
    });
    return { grid, kim: grid.as('kim') };
  };

  it.each([
    ['json', 400],
    ['html', 403],
  ])('refuses the write of a reader as %s', async (writeRefusal, status) => {
    const { grid, kim } = await limited({ readOnly: true }, { writeRefusal });
    expect((await kim.call('DELETE', grid.zone)).status).toBe(status);
    expect(await kim.get('zone_auth')).toHaveLength(1);
  });

  it('lets a reader ask for the next address', async () => {
    const { grid, kim } = await limited({ readOnly: true });
    expect(await kim.post(`${grid.network}?_function=next_available_ip`)).toEqual({
      ips: ['10.9.0.1'],
    });
  });

  it.each([
    [false, 403],
    [true, 201],
  ])('with /request for readers %s, answers %i', async (requestForReadOnlyUsers, status) => {
    const { kim } = await limited({ readOnly: true }, { requestForReadOnlyUsers });
    expect((await kim.call('POST', 'request', [{ method: 'GET', object: 'grid' }])).status).toBe(
      status,
    );
  });

  it('forbids a denied type', async () => {
    const { kim } = await limited({ deniedTypes: ['network'] });
    expect([await statusOf(kim, 'network'), await statusOf(kim, 'view')]).toEqual([403, 200]);
  });

  it('forbids everything without API access', async () => {
    expect(await statusOf((await limited({ apiAccess: false })).kim)).toBe(403);
  });

  it('hides a view, and finds no parent in it', async () => {
    const { grid, kim } = await limited({ hiddenViews: ['vault'] });
    grid.simulator.seed('view', { name: 'vault' });
    grid.simulator.seed('zone_auth', { fqdn: 'corp.test', view: 'vault' });
    expect(await kim.get('zone_auth')).toMatchObject([{ view: 'default' }]);
    await expect(
      kim.post('record:txt', { name: 'corp.test', text: 'x', view: 'vault' }),
    ).rejects.toThrow('A parent was not found');
  });

  it('keeps attribute definitions for superusers', async () => {
    const { kim } = await limited({ superuser: false });
    await expect(
      kim.post('extensibleattributedef', { name: 'Rack', type: 'STRING' }),
    ).rejects.toThrow(
      "Cannot create extensible attribute definition 'Rack'. Only superusers can manage extensible attribute definition",
    );
  });
});

describe('the server', () => {
  it('serves TLS with the certificate that it names', async () => {
    const { url, certificate } = (await startGrid({ tls: true })).simulator;
    const fingerprint = await new Promise((resolve, reject) => {
      get(url, { ca: certificate.pem }, (response) =>
        resolve(response.resume().socket.getPeerCertificate().fingerprint256),
      ).on('error', reject);
    });
    expect(fingerprint).toBe(certificate.fingerprint);
  });

  it('counts calls in turn as one at a time, and records none unasked', async () => {
    const grid = await startGrid();
    await grid.get('grid');
    await grid.get('grid');
    expect(grid.simulator).toMatchObject({ peakConcurrency: 1, calls: [] });
  });
});
