import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, ROOT, start } from '../cli/run-cli.js';
import {
  clientOf,
  commentOf,
  follow,
  liveGrid,
  setComment,
  TRANSPORTS,
  until,
} from '../live/streams.js';
import { startRedis } from './replicas-redis.js';

const page = readFileSync(join(ROOT, 'docs/subscriptions.md'), 'utf8');
const blocks = (language) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text);

test('a write through one replica refreshes the subscribers of another', async () => {
  const redisUrl = (await startRedis()).url;
  const writer = await liveGrid({ gateway: { redisUrl } });
  const reader = await liveGrid({ gateway: { redisUrl, wapi: { url: writer.simulator.url } } });
  const stream = follow(reader.connect('socket'), commentOf());
  await stream.result(1);
  await writer.data(setComment('second'));
  expect((await stream.result(2)).data.live.network.comment).toBe('second');
});

test("the manual's examples work on the demo, and SIGTERM completes their streams", async () => {
  const demo = cli(['demo', '--port', '0']);
  const url = await demo.url();
  const here = (text) => text.replace('127.0.0.1:4000', new URL(url).host);
  const programs = [
    ...blocks('sh').map((text) => start('sh', ['-c', `exec ${here(text)}`], {})),
    ...blocks('ts').map((text) =>
      start(process.execPath, ['--input-type=module', '-e', here(text)], { cwd: ROOT }),
    ),
  ];
  expect(programs).toHaveLength(3);
  await Promise.all(programs.map((program) => program.waitFor(/"totalCount":\d+/)));

  const variables = { network: '10.0.1.0/24', types: ['Network'] };
  const streams = blocks('graphql')
    .filter((text) => text.startsWith('subscription'))
    .flatMap((text) => TRANSPORTS.map((each) => follow(clientOf(each, url), text, variables)));
  expect(streams).toHaveLength(4);
  for (const stream of streams) expect((await stream.result(1)).errors).toBeUndefined();

  demo.child.kill('SIGTERM');
  await until(() => streams.map(({ end }) => end)).toEqual(streams.map(() => 'complete'));
  for (const { ended } of [demo, ...programs]) expect((await ended).code).toBe(0);
});
