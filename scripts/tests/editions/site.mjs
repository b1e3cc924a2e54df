// The built site in Chromium, from disk with the network off, and served from a folder of a host.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";
import { openPage } from "../../author/web/browser.mjs";
import { eventually } from "../viewer/harness.mjs";

const ROOT = new URL("../../../", import.meta.url);
const SITE = new URL("build/site/", ROOT);
const PHONE = { viewport: { width: 360, height: 740 } };
const BOOK_PAGES = readdirSync(SITE, { recursive: true, encoding: "utf8" }).filter(
  (name) => name.endsWith(".html") && !/^(source\/|viewer\/|404)/.test(name),
);

/** The test fails if the page asks for anything but a file, or for a file that is not there. */
async function open(t, name, options) {
  const page = await openPage(t, "about:blank", {
    offline: true,
    viewport: { width: 1366, height: 800 },
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  page.setDefaultTimeout(90_000);
  const strays = [];
  page.on("request", (request) => {
    if (!/^(file|blob|data):/.test(request.url())) strays.push(request.url());
  });
  page.on("requestfailed", (request) => {
    // Leaving a page aborts what it was loading.
    if (request.failure()?.errorText !== "net::ERR_ABORTED") strays.push(request.url());
  });
  t.after(() => assert.deepEqual(strays, []));
  await page.goto(SITE + name);
  return page;
}

/** Serves the site as a static host would, below the top. Gives the site's address. */
async function host(t) {
  const types = { html: "text/html", css: "text/css", js: "text/javascript", svg: "image/svg+xml" };
  const server = createServer((request, response) => {
    const path = request.url.split("?")[0].replace(/\/$/, "/index.html");
    const name = /^\/some\/book\/(.*)/.exec(path)?.[1];
    const found = name && existsSync(new URL(name, SITE)) ? name : "404.html";
    const type = types[found.split(".").pop()] ?? "application/octet-stream";
    response.writeHead(found === name ? 200 : 404, { "Content-Type": type });
    response.end(readFileSync(new URL(found, SITE)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/some/book/`;
}

function title(page, text) {
  return page.locator("article h1", { hasText: text }).waitFor();
}

async function copy(row) {
  await row.getByRole("button", { name: "Copy" }).first().click();
  return row.page().evaluate(() => navigator.clipboard.readText());
}

/** From 0 for black to 255 for white. */
async function lightness(element, property) {
  const colour = await element.evaluate((e, p) => getComputedStyle(e).getPropertyValue(p), property);
  const [red, green, blue] = (colour.match(/[\d.]+/g) ?? []).map(Number);
  return (red + green + blue) / 3;
}

async function search(page, query) {
  await page.getByRole("textbox", { name: "Search" }).click();
  await page.keyboard.type(query);
}

test("on a host, a wrong address leads home, where all that is offered is in sight", async (t) => {
  const top = await host(t);
  const page = await openPage(t, `${top}docs/no/such-page.html`, PHONE);
  page.setDefaultTimeout(90_000);
  const home = page.locator(`a[href="${top}index.html"]`);
  await home.waitFor();
  const missing = [];
  page.on("response", (response) => response.ok() || missing.push(response.url()));
  await home.click();
  await page.frameLocator(".recording iframe").getByText("Stage 02").first().waitFor();
  assert.match(await page.getAttribute("meta[name=description]", "content"), /event loops/);
  assert.ok((await page.locator(".recording").boundingBox()).y < PHONE.viewport.height * 0.65);
  for (const offer of await page.$$eval(".home a", (links) => links.map((link) => link.href)))
    assert.ok((await page.request.get(offer)).ok(), offer);
  await page.getByRole("link", { name: "Read chapter 1" }).click();
  await title(page, "1. One client at a time");
  await page.waitForLoadState();
  await page.keyboard.press("/");
  await page.keyboard.type("refuseWithSpare");
  await page.locator(`.md-search-result__link[href^="${top}03-epoll/"]`).first().waitFor();
  assert.deepEqual(missing, []);
});

test("search takes what is typed before its worker starts, with or without a hyphen", async (t) => {
  const page = await open(t, "docs/flags.html");
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    const started = new Promise((resolve) => (window.startWorker = resolve));
    Worker.prototype.postMessage = function (message) {
      started.then(() => post.call(this, message));
    };
  });
  await page.reload();
  await page.keyboard.press("/");
  await page.keyboard.type("backpressure");
  await page.evaluate(() => window.startWorker());
  await page.locator(".md-search-result__title", { hasText: /back-pressure/i }).first().waitFor();
});

test("Tab and Space reach and open the menu's sections, on a narrow screen too", async (t) => {
  for (const [options, ...toggles] of [[{}], [PHONE, "__drawer"]]) {
    const page = await open(t, "index.html", options);
    const section = page.locator("label.md-nav__link", { hasText: "Behind the book" });
    for (const id of [...toggles, await section.getAttribute("for")]) {
      await eventually(async () => {
        await page.keyboard.press("Tab");
        assert.equal(await page.evaluate(() => document.activeElement.id), id);
      });
      await page.keyboard.press("Space");
    }
    await page.getByRole("link", { name: "Maintaining the book" }).press("Enter");
    await title(page, "Maintaining the book");
  }
});

test("a figure is dark on a dark page, and its labels can be read on a phone", async (t) => {
  const page = await open(t, "03-epoll/index.html", { ...PHONE, colorScheme: "dark" });
  const figure = page.locator(".figure img").first();
  const scale = await figure.evaluate((image) => image.width / image.naturalWidth);
  assert.ok(12 * scale >= 11, `the smallest labels are ${12 * scale} px`);
  assert.match(await figure.evaluate((image) => getComputedStyle(image).filter), /invert/);
});

test("search finds a name in a listing, and opens its section with the name marked", async (t) => {
  const page = await open(t, "docs/glossary.html");
  await search(page, "refuseWithSpare");
  // The step that types it is on the same page, and only a page's best result is shown at first.
  const section = page.locator(".md-search-result__link[href$='#when-accept-fails']");
  await page.locator(".md-search-result__more", { has: section }).locator("summary").click();
  await section.click();
  await title(page, "3. One thread and epoll");
  await page.locator("article mark", { hasText: "refuseWithSpare" }).first().waitFor();
  const heading = await page.locator("#when-accept-fails").boundingBox();
  assert.ok(heading && heading.y > 0 && heading.y < 300, JSON.stringify(heading));
});

test("search finds a step, and opens it in its chapter", async (t) => {
  const page = await open(t, "index.html");
  await search(page, "Ask for edge-triggered events");
  await page.locator(".md-search-result__link[href*='#step-25-']").click();
  await title(page, "3. One thread and epoll");
  await page.locator(".steps > [open] > summary", { hasText: "25. " }).waitFor();
});

test("search takes a flag, or a scrap of C, as it is typed", async (t) => {
  const page = await open(t, "index.html");
  const results = page.locator(".md-search-result__link");
  await search(page, "--appendfsync");
  await results.filter({ hasText: "Redis in stage 06" }).first().waitFor();
  await page.getByRole("textbox", { name: "Search" }).clear();
  await search(page, "c->unsent");
  await results.filter({ hasText: "3. One thread and epoll" }).first().waitFor();
});

test("hints open one at a time, and search does not give them away", async (t) => {
  const page = await open(t, "03-epoll/exercises/2-stalled-upload/task.html");
  const shown = () => page.locator("details p:visible").allInnerTexts();
  assert.deepEqual(await shown(), []);
  await page.getByText("Hint 1").click();
  assert.match((await shown()).join(), /^Run it with --trace.*mention them\?$/s);

  await search(page, "stalls dozen");
  const result = page.locator(".md-search-result__item", { hasText: "3.2 The upload that stalls" });
  await result.locator("del", { hasText: "dozen" }).first().waitFor();
  assert.match(await page.locator("#hint-3").textContent() ?? "", /dozen/);
});

test("a step opens in its chapter, goal first, by keyboard and without JavaScript", async (t) => {
  const page = await open(t, "03-epoll/index.html", { javaScriptEnabled: false });
  const step = page.locator(".steps > details", { hasText: "16. " }).first();
  const shown = () => step.locator("> p:visible, .added:visible").allInnerTexts();
  assert.deepEqual(await shown(), []);
  await step.locator("> summary").press("Enter");
  assert.match((await shown()).join(), /epoll.*Checked by/s);
  assert.doesNotMatch((await shown()).join(), /#include/);
  await step.getByText("The book's code").press("Space");
  assert.match((await shown()).join(), /epoll.*#include.*Checked by/s);
});

test("a link opens its step in place, where the code can be copied", async (t) => {
  const page = await open(t, "03-epoll/index.html", PHONE);
  await page.locator(".signpost a").first().click();
  const step = page.locator(".steps > [open]");
  const summary = await step.locator("> summary", { hasText: "16. " }).boundingBox();
  assert.ok(summary && summary.y > 48 && summary.y < 300, JSON.stringify(summary));
  await step.getByText("The book's code").click();
  const row = step.locator(".added", { hasText: "epoll.h" });
  assert.equal(await copy(row), "#include <sys/epoll.h>\n");
});

test("on a laptop no listing is cut off, even inside a step", async (t) => {
  const laptop = { viewport: { width: 1280, height: 800 } };
  const page = await open(t, "06-redis-loop/part-3-replies.html", laptop);
  await page.$$eval("details", (folds) => folds.forEach((fold) => (fold.open = true)));
  const cut = await page.$$eval(".listing pre", (all) =>
    all.filter((pre) => pre.scrollWidth > pre.clientWidth).map((pre) => pre.textContent));
  assert.deepEqual(cut, []);
});

test("terminals, diffs and source are coloured, and their buttons copy", async (t) => {
  const page = await open(t, "introduction.html");
  const terminal = page.locator(".terminal", { hasText: "Terminal 2" }).first();
  assert.ok((await lightness(terminal, "background-color")) < 40);
  const [typed, output] = [terminal.locator("kbd"), terminal.locator(".output")];
  assert.ok((await lightness(typed, "color")) > (await lightness(output, "color")) + 40);
  assert.equal(await copy(terminal), 'redis-cli -p 6380 SET greeting "hi there" EX 10');

  await page.goto(SITE + "docs/diffs/02-to-03.html");
  const colours = await Promise.all([".added", ".deleted"].map((row) =>
    page.$eval(row, (element) => getComputedStyle(element).backgroundColor)));
  assert.deepEqual(colours, ["rgb(218, 251, 225)", "rgb(255, 235, 233)"]);

  await page.locator(".caption").getByRole("link", { name: "server.c" }).first().click();
  await title(page, "03-epoll / server.c");
  const source = page.locator(".source pre");
  assert.equal(await copy(source), readFileSync(new URL("03-epoll/server.c", ROOT), "utf8"));
  const keyword = source.getByText("return", { exact: true }).first();
  assert.notEqual(await lightness(keyword, "color"), await lightness(source, "color"));
});

test("a recording takes N in its chapter, has its own height, and goes dark with the page", async (t) => {
  const page = await open(t, "03-epoll/index.html");
  const frame = page.locator("iframe[src*=two-clients]");
  const viewer = frame.contentFrame();
  await frame.scrollIntoViewIfNeeded();
  const start = await viewer.locator("#position", { hasText: /line \d+/ }).innerText();
  await page.keyboard.press("n");
  await viewer.locator("#position", { hasNotText: start }).waitFor();
  await title(page, "3. One thread and epoll");
  assert.match(await viewer.locator("#trace-lines").innerText(), /sleep/);
  assert.equal(await viewer.locator("#trace-lines").getAttribute("translate"), "no");
  assert.ok(await viewer.locator("header").isHidden());

  const body = viewer.locator("body");
  const slack = () => body.evaluate((inside) => Math.abs(inside.clientHeight - innerHeight));
  const fits = () => eventually(async () => assert.ok((await slack()) <= 1));
  await fits();
  assert.ok((await lightness(body, "background-color")) > 200);
  await page.getByTitle("Switch to dark").click();
  for (const element of [body, page.locator("body"), page.locator(".listing").first()])
    await eventually(async () => assert.ok((await lightness(element, "background-color")) < 50));
  assert.ok((await lightness(page.locator(".listing pre").first(), "color")) > 200);
  await page.setViewportSize(PHONE.viewport);
  await frame.scrollIntoViewIfNeeded();
  await fits();
});

test("the viewer's manual follows the system's dark mode, and opens the viewer", async (t) => {
  const page = await open(t, "docs/viewer.html", { colorScheme: "dark" });
  assert.ok((await lightness(page.locator("body"), "background-color")) < 50);
  await page.getByRole("link", { name: "Open the viewer" }).click();
  await page.locator("#scenes").getByText("Stage 02").waitFor();
});

test("on a phone no page scrolls sideways, and the contents are in a drawer", async (t) => {
  const page = await open(t, "introduction.html", PHONE);
  await page.locator(".md-header label[for=__drawer]").click();
  await page.locator(".md-sidebar--primary").getByRole("link", { name: "5. Timers" }).click();
  await title(page, "5. Timers");
  const sources = ["06-redis-loop/index.html", "06-redis-loop/redis/commands/strings.c.html"];
  for (const name of [...BOOK_PAGES, ...sources.map((each) => `source/${each}`)]) {
    await page.goto(SITE + name);
    // The theme hides what sticks out, so the page's own width would not tell.
    const width = await page.locator("article").evaluate((article) => {
      for (const fold of article.querySelectorAll("details")) fold.open = true;
      const edge = article.getBoundingClientRect().left + article.scrollWidth;
      return Math.max(edge, document.documentElement.scrollWidth);
    });
    assert.ok(width <= PHONE.viewport.width, `${name} is ${width} wide`);
  }
});
