// Chromium for a file of node:test tests.
import assert from "node:assert/strict";
import { after } from "node:test";
import { chromium } from "playwright-core";

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
});
after(() => browser.close());

/**
 * Opens a page for the length of one test, which fails if the page throws.
 * @param {import("node:test").TestContext} test
 * @param {string} url
 * @param {import("playwright-core").BrowserContextOptions} [options] such as viewport, colorScheme
 * @returns {Promise<import("playwright-core").Page>}
 */
export async function openPage(test, url, options) {
  const page = await browser.newPage(options);
  /** @type {Error[]} */
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  test.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(url);
  return page;
}
