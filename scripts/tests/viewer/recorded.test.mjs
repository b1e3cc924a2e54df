// What the page shows of the recordings, opened from disk.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { openPage } from "../../author/web/browser.mjs";
import { PAGE, sees, text, texts } from "./harness.mjs";

const LINE = "#trace-lines .current";
const STEP = "#steps [aria-current] b";
const RECORDINGS = "scripts/reader/viewer/recordings";
const NAMES = readdirSync(RECORDINGS).flatMap((file) => file.match(/.*(?=\.trace$)/) ?? []);

const open = (t, name, options) => openPage(t, `${PAGE}?recording=${name}`, options);

async function stepTo(page, pattern) {
  for (let steps = 0; steps < 100; steps++) {
    await page.keyboard.press("ArrowRight");
    if (pattern.test(await text(page, LINE))) return;
  }
  assert.fail(`no line matches ${pattern}`);
}

test("one poll reports two clients, and they are served in turn", async (t) => {
  const page = await open(t, "two-clients");
  assert.match(await text(page, "#note"), /^Three clients/);
  assert.equal(await text(page, STEP), "1. epoll_wait");
  assert.match(await text(page, "#explanation"), /no timer to wake for/);
  assert.deepEqual(await texts(page, "#timers, #log"), []);

  await stepTo(page, /fd 6 is readable/);
  assert.equal(await text(page, STEP), "2. serve what is ready");
  assert.deepEqual(await texts(page, "#descriptor-rows tr"), [
    "3 listener reading",
    "6 client reading ▸ readable",
    "7 client reading",
    "8 client reading readable",
  ]);
  await stepTo(page, /readFromClient: 6/);
  assert.equal(await text(page, "#descriptor-rows tr:nth-child(2)"), "6 client reading ✓ readable");
  assert.equal(await text(page, "#source summary"), "Running readFromClient 03-epoll/server.c");
  const [, number, code] = /^(\d+) ?(.*)/.exec(await text(page, "#source-lines .current"));
  assert.equal(code, 'trace(" readFromClient: %zd bytes", length);');
  assert.match(
    readFileSync("03-epoll/server.c", "utf8").split("\n")[number - 1],
    /readFromClient: %zd/,
  );
});

test("a paused client is watched for writing, until it has been paid", async (t) => {
  const page = await open(t, "back-pressure");
  await stepTo(page, /pauseClient/);
  assert.equal(await text(page, "#descriptor-rows .current"), "6 client full writing ▸ readable");
  const [owed] = /\d+/.exec(await text(page, LINE));
  assert.equal(
    (await text(page, "#debt-rows")).replace(",", ""),
    `6 ${owed} bytes room in the socket`,
  );
  await stepTo(page, /resumeClient/);
  assert.equal(await text(page, "#descriptor-rows .current"), "6 client reading ▸ writable");
  assert.equal(await text(page, "#debt-rows"), "Nobody is owed anything.");
});

test("timers are in the order of their deadlines, and the nearest explains the sleep", async (t) => {
  const page = await open(t, "short-sleep");
  await stepTo(page, /timer 1 is set/);
  assert.match(
    await text(page, "#timer-rows tr"),
    /^0 the cron \d+ ms\n1 client 8's idle timeout 1,000 ms$/,
  );
  await stepTo(page, /for timer 1/);
  const [ms] = /\d+ ms/.exec(await text(page, LINE));
  assert.equal(
    await text(page, "#timer-rows tr:first-child"),
    `1 client 8's idle timeout ${ms} sets the timeout`,
  );
  assert.equal(
    await text(page, "#explanation"),
    `The loop sleeps for ${ms} at most, because timer 1 (client 8's idle timeout) is due then.`,
  );
  await page.keyboard.press("End");
  assert.match(await text(page, "#timer-rows"), /^0 the cron \d+ ms sets the timeout$/);
  assert.deepEqual(await texts(page, "#descriptor-rows tr"), [
    "3 listener reading",
    "5 signal pipe reading",
  ]);
});

test("three SETs fill the log's buffer and the pending writes, and the log empties first", async (t) => {
  const page = await open(t, "group-commit");
  const held = ["10", "11", "12"].map((fd) => `${fd} a reply beforesleep`);
  await stepTo(page, /beforesleep/);
  await stepTo(page, /client 12 is pending/);
  await stepTo(page, /beforesleep/);
  assert.equal(await text(page, "#source-name"), "beforeSleep");
  assert.deepEqual(await texts(page, "#log b"), ["SET SET SET", "empty", "nothing new"]);
  await stepTo(page, /write 81/);
  assert.deepEqual(await texts(page, "#log b"), ["empty", "81 bytes", "nothing new"]);
  await stepTo(page, /fsync/);
  assert.deepEqual(await texts(page, "#log b"), ["empty", "empty", "+81 bytes"]);
  assert.deepEqual(await texts(page, "#debt-rows tr"), held);
  await stepTo(page, /to client 10/);
  assert.deepEqual(await texts(page, "#debt-rows tr"), held.slice(1));
  await page.keyboard.press("ArrowLeft");
  assert.deepEqual(await texts(page, "#debt-rows tr"), held);
});

test("the barrier, a blocked client and a replica's link each show on their descriptor", async (t) => {
  const page = await open(t, "barrier");
  await stepTo(page, /fd 10 is writable/);
  assert.equal(
    await text(page, "#descriptor-rows .current"),
    "10 Redis client full reading writing barrier ▸ writable readable",
  );

  await page.selectOption("#choice", "blpop");
  await stepTo(page, /RPUSH/);
  assert.match(await text(page, "#descriptor-rows tr"), /^9 Redis client blocked reading$/m);
  assert.match(await text(page, "#timer-rows tr"), /^1 client 9's wait /m);
  await stepTo(page, /resumeClients/);
  assert.doesNotMatch(await text(page, ".state"), /blocked|client 9's wait/);

  await page.selectOption("#choice", "handshake");
  await stepTo(page, /for writing/);
  assert.match(await text(page, "#descriptor-rows tr"), /^10 link to master writing$/m);
  await stepTo(page, /PING/);
  assert.equal(
    await text(page, "#descriptor-rows .current"),
    "10 link to master reading ▸ writable",
  );
});

test("every line of every recording is known, and leads to a line of the source", async (t) => {
  const page = await openPage(t, PAGE);
  const manual = readFileSync("docs/viewer.md", "utf8");
  const anchors = manual
    .split("## Recordings")[1]
    .match(/(?<=^### ).*/gm)
    .map((title) => title.toLowerCase().replaceAll(" ", "-"));
  assert.deepEqual(anchors.sort(), NAMES);
  for (const name of NAMES) {
    await page.selectOption("#choice", name);
    const { lost, notes } = await page.evaluate(() => {
      const [scrubber, lost, notes] = [document.querySelector("#scrubber"), [], []];
      const shown = (selector) => document.querySelector(selector)?.textContent;
      for (let line = 0; line <= scrubber.max; line++) {
        scrubber.value = line;
        scrubber.dispatchEvent(new Event("input"));
        if (
          !shown("#source-lines .current") ||
          /not know|undefined|NaN/.test(shown("#viewer .state") + shown("#explanation"))
        )
          lost.push(shown("#trace-lines .current"));
        if (shown("#note")) notes.push(shown("#note"));
      }
      return { lost, notes };
    });
    assert.deepEqual(lost, [], name);
    const trace = readFileSync(`${RECORDINGS}/${name}.trace`, "utf8");
    assert.deepEqual(notes, trace.match(/(?<=^# ).*/gm));
  }
});

test("keys, buttons and the slider move by line, turn and note", async (t) => {
  const page = await open(t, "one-client");
  const moves = [
    ["ArrowDown", "| turn 2"],
    ["ArrowRight", "| sleep until a descriptor is ready"],
    ["ArrowUp", "| turn 2"],
    ["ArrowUp", "| turn 1"],
    ["n", "| sleep until a descriptor is ready"],
    ["n", "| fd 3 is readable"],
    ["PageDown", "| acceptClients: fd 6"],
    ["p", "| fd 3 is readable"],
    ["Home", "Stage 04: handlers on an event loop (epoll)"],
    ["ArrowLeft", "Stage 04: handlers on an event loop (epoll)"],
    ["Next turn", "| turn 1"],
    ["Next turn", "| turn 2"],
    ["Previous turn", "| turn 1"],
    ["Next line", "| sleep until a descriptor is ready"],
    ["Next note", "| fd 3 is readable"],
    ["Previous line", "| sleep until a descriptor is ready"],
  ];
  for (const [move, line] of moves) {
    if (move.includes(" ")) await page.getByRole("button", { name: move }).click();
    else await page.keyboard.press(move);
    assert.equal(await text(page, LINE), line, move);
  }
  await page.locator("#scrubber").fill("6");
  assert.equal(await text(page, LINE), "| acceptClients: fd 6");
  await page.locator("#trace-lines").getByText("fd 3 is readable").click();
  assert.match(await text(page, "#position"), /^line 6 of/);
});

test("playing goes on to the end, and pausing stops it", async (t) => {
  const page = await openPage(t, "about:blank");
  await page.clock.install();
  await page.goto(`${PAGE}?recording=one-client`);
  await page.clock.pauseAt(Date.now() + 600_000);
  await page.keyboard.press("Space");
  await page.clock.runFor(7000);
  assert.equal(await text(page, LINE), "| fd 3 is readable");
  await page.getByRole("button", { name: "Pause" }).click();
  await page.clock.runFor(60_000);
  assert.equal(await text(page, LINE), "| fd 3 is readable");
  await page.keyboard.press("Space");
  await page.clock.runFor(60_000);
  assert.match(await text(page, "#position"), /^line (\d+) of \1$/);
  assert.equal(await text(page, "#play"), "Play");
});

test("idle ticks are passed over, unless the reader wants them", async (t) => {
  const page = await open(t, "expiry");
  await stepTo(page, /PendingWrites/);
  await stepTo(page, /sleep/);
  assert.match(await text(page, "#trace-lines .current + .fold"), /\d idle tick/);
  const next = async () => {
    for (let i = 0; i < 3; i++) await page.keyboard.press("ArrowRight");
    const line = await text(page, LINE);
    for (let i = 0; i < 3; i++) await page.keyboard.press("ArrowLeft");
    return line;
  };
  assert.match(await next(), /activeExpireCycle/);
  await page.keyboard.press("i");
  assert.match(await next(), /serverCron/);
});

test("it fits a projector and a phone, in the figures' colours, light and dark", async (t) => {
  const style = (page, selector) =>
    page.$eval(selector, (node) => getComputedStyle(node).backgroundColor);
  for (const [width, height, colorScheme, paper] of [
    [1280, 720, "light", "rgb(255, 255, 255)"],
    [360, 740, "dark", "rgb(13, 17, 23)"],
  ]) {
    const page = await open(t, "group-commit", { viewport: { width, height }, colorScheme });
    assert.equal(await style(page, "body"), paper);
    assert.equal(await style(page, "#steps [aria-current]"), "rgb(251, 239, 255)");
    for (const key of "nn") await page.keyboard.press(key);
    const size = await page.$eval("html", (html) => [html.scrollWidth, html.scrollHeight]);
    assert.equal(size[0], width);
    if (width > height) assert.equal(size[1], height);
  }
});

test("a name that is no recording's gets a sentence", async (t) => {
  const page = await open(t, "nonesuch");
  await sees(page, "#message", /^There is no recording named "nonesuch"\.$/);
  await page.selectOption("#choice", "barrier");
  assert.equal(await text(page, "#stage"), "Stage 06");
});
