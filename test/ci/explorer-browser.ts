import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished, vi } from 'vitest';

export const PATIENCE = { timeout: 90_000 };

const FLAGS = [
  '--no-first-run',
  '--disable-background-networking',
  '--disable-gpu',
  '--disable-quic',
  '--disable-component-update',
  '--disable-sync',
];

/** One Chromium for a test file. Gives a function that opens a page for the running test. */
export async function launchBrowser() {
  vi.setConfig({ testTimeout: 240_000 });
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  afterAll(() => browser.close());

  /** The test fails if the page throws, breaks its security policy or asks another origin. */
  return async function open(url, options = {}) {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 800 },
      ...options,
    });
    context.setDefaultTimeout(PATIENCE.timeout);
    const faults = [];
    context.on('weberror', (error) => faults.push(error.error().message));
    context.on('console', (message) => {
      if (/Content Security Policy|web worker/i.test(message.text())) faults.push(message.text());
    });
    context.on('request', (request) => {
      const { origin, protocol } = new URL(request.url());
      if (protocol !== 'data:' && origin !== new URL(url).origin) faults.push(request.url());
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    const page = await context.newPage();
    await page.goto(url);
    return page;
  };
}

/** Monaco draws its spaces as no-break spaces. */
export function expectText(locator) {
  const read = async () => (await locator.allInnerTexts()).join('\n').replaceAll('\u00a0', ' ');
  return expect.poll(read, PATIENCE);
}

/** Only on request: `SCREENSHOTS=folder npm run test:ci`. */
export async function screenshot(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`) });
}

export const tabs = (page) => page.locator('.graphiql-tab-button');
export const answer = (page) => page.locator('.result-window');
export const editor = (page) => page.locator('.graphiql-query-editor .view-lines');

export async function run(page, tab) {
  await tabs(page).getByText(tab).click();
  await expectText(editor(page)).toContain(tab);
  await page.locator('.graphiql-execute-button').click();
}

export async function expectToFindHost(page) {
  await run(page, 'FindHost');
  await expectText(answer(page)).toContain('"Front page"');
}

export async function replaceQuery(page, text) {
  await editor(page).click();
  await page.keyboard.press('Control+A');
  // Typed over a selection, a brace would enclose it.
  await page.keyboard.press('Delete');
  await page.keyboard.insertText(text);
}
