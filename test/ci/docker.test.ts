import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, settingsFor, start } from '../cli/run-cli.js';
import { basic, newGrid, send, VIEWS } from '../server/serve.js';
import { INSTALL_TIMEOUT_MS, OUTSIDE_ENV, run } from './package-checkout.js';

const linesOf = (file) => readFileSync(join(ROOT, file), 'utf8').split('\n');

/** What .dockerignore lets through. It lists exceptions to "*". */
function buildContext() {
  const context = folderWith();
  for (const path of linesOf('.dockerignore').filter((line) => line.startsWith('!'))) {
    cpSync(join(ROOT, path.slice(1)), join(context, path.slice(1)), { recursive: true });
  }
  return context;
}

/** Follows the Dockerfile with no Docker: a stage is an empty folder and the Node of its image. */
async function build(context) {
  const stages = new Map();
  let stage;
  const steps = {
    async FROM([image, , name]) {
      const major = /^node:(\d+)/.exec(image)[1];
      const node = await run(`npx --yes -p node@${major} -c 'node -p process.execPath'`, context);
      const PATH = [dirname(node), OUTSIDE_ENV.PATH].join(delimiter);
      stage = { root: folderWith(), env: { ...OUTSIDE_ENV, PATH } };
      stages.set(`--from=${name}`, stage);
    },
    WORKDIR([path]) {
      stage.cwd = join(stage.root, path);
      mkdirSync(stage.cwd);
    },
    ENV: (pairs) =>
      Object.assign(stage.env, Object.fromEntries(pairs.map((pair) => pair.split('=')))),
    COPY(words) {
      const from = stages.has(words[0]) ? stages.get(words.shift()).root : context;
      const target = words.pop();
      for (const source of words) {
        const to = join(stage.cwd, target, target.endsWith('/') ? basename(source) : '');
        cpSync(join(from, source), to, { recursive: true });
      }
    },
    RUN: (words) => run(words.join(' '), stage.cwd, stage.env),
    USER: ([user]) => (stage.user = user),
    EXPOSE: ([port]) => (stage.port = port),
    HEALTHCHECK: (words) =>
      (stage.check = JSON.parse(words.slice(words.indexOf('CMD') + 1).join(' '))),
    ENTRYPOINT: (words) => (stage.entry = JSON.parse(words.join(' '))),
    CMD: (words) => (stage.command = JSON.parse(words.join(' '))),
  };
  for (const line of linesOf('Dockerfile').filter((text) => /^[^#]/.test(text))) {
    const [instruction, ...words] = line.split(' ');
    await steps[instruction](words);
  }
  return stage;
}

test(
  "the Dockerfile's steps give a gateway that serves, is healthy and stops",
  { timeout: INSTALL_TIMEOUT_MS },
  async () => {
    const { cwd, env, user, port, entry, command, check } = await build(buildContext());
    expect([user, port]).toEqual(['1000:1000', env.PORT]);
    const exec = ([program, ...args], more) =>
      start(program, args, { cwd, env: { ...env, ...more } });

    const settings = { ...settingsFor(await newGrid()), AUTH: 'grid', HOST: '127.0.0.1' };
    const gateway = exec([...entry, ...command], settings);
    const url = await gateway.url();
    const { data } = await send(url, {
      json: { query: VIEWS },
      headers: basic('admin', 'infoblox'),
    });
    expect(data.views.nodes).toEqual([{ name: 'default' }]);

    const health = async () => (await exec(check, { PORT: new URL(url).port }).ended).code;
    expect(await health()).toBe(0);
    gateway.child.kill('SIGTERM');
    expect((await gateway.ended).code).toBe(0);
    expect(await health()).toBe(1);
  },
);
