import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../cli/run-cli.js';
import { listenOn } from '../server/serve.js';
import { gatewayForTest } from '../support/gateway.js';
import {
  editor,
  expectText,
  expectToFindHost,
  launchBrowser,
  replaceQuery,
  screenshot,
} from './explorer-browser.js';

const open = await launchBrowser();

test('with all 273 types, the schema can be browsed and the editor completes fields', async () => {
  const catalog = JSON.parse(
    readFileSync(join(ROOT, '../shared/wapi/catalog-2.13.7.json'), 'utf8'),
  );
  expect(Object.keys(catalog.objects)).toHaveLength(273);
  const { gateway } = await gatewayForTest({ simulator: { catalog } });
  const page = await open(`${await listenOn(gateway.handle)}/graphql`);
  await expectToFindHost(page);

  await page.getByLabel('Show Documentation Explorer').click();
  await page.locator('.graphiql-doc-explorer').getByText('Query', { exact: true }).first().click();
  await expectText(page.locator('.graphiql-doc-explorer')).toContain('bfdTemplates');

  await replaceQuery(page, '{');
  await page.keyboard.type(' bfdTempl');
  await page.keyboard.press('Control+Space');
  await expectText(page.locator('.suggest-widget')).toContain('bfdTemplates');
  await page.keyboard.press('Escape');

  await replaceQuery(page, '{ views { nodes { name } } }');
  await page.getByLabel('Show GraphiQL Explorer').click();
  await page.locator('[data-field-name="isDefault"]').click();
  await expectText(editor(page)).toContain('isDefault');
  await screenshot(page, 'explorer-builder');
});
