// What the page shows of the recordings, opened from disk.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { openPage } from "../../author/web/browser.mjs";
import { PAGE, row, sees, text, texts } from "./harness.mjs";

const LINE = "#trace-lines .current";
const STEP = "#steps [aria-current] span";
const RECORDINGS = "scripts/reader/viewer/recordings";
const PHONE = { viewport: { width: 360, height: 740 } };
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
  assert.deepEqual(await texts(page, "#timers, .aof, #idle-keys"), []);

  await stepTo(page, /fd 6 is readable/);
  assert.equal(await text(page, STEP), "2. serve what is ready");
  assert.deepEqual(await texts(page, ".row"), [
    "new clients accept queue fd 3 watched for reading",
    "6 4 bytes fd 6 ▸ readable",
    "7 fd 7 watched for reading",
    "8 6 bytes fd 8 readable",
  ]);
  assert.equal(await text(page, ".thread"), "at work");
  await stepTo(page, /readFromClient: 6/);
  assert.equal(await text(page, row(6, ".wires")), "✓ readable");
  assert.deepEqual(await texts(page, row(8, ".buffer")), ["", "6 bytes"]);
  assert.equal(await text(page, "#source summary"), "Running readFromClient 03-epoll/server.c");
  const [, number, code] = /^(\d+) ?(.*)/.exec(await text(page, "#source-lines .current"));
  assert.match(code, /= readSome\(/);
  assert.equal(readFileSync("03-epoll/server.c", "utf8").split("\n")[number - 1].trim(), code);
});

test("a client that does not read fills the kernel's buffer, and then waits in the other", async (t) => {
  const page = await open(t, "back-pressure");
  const filled = () => page.$eval(row(6, ".out .fill"), (fill) => fill.offsetWidth);
  await stepTo(page, /readFromClient/);
  assert.equal(await text(page, row(6, ".out")), "16,384 bytes");
  const atFirst = await filled();
  await stepTo(page, /pauseClient/);
  assert.ok((await filled()) > atFirst);
  const owed = Number(/\d+/.exec(await text(page, LINE))).toLocaleString("en");
  assert.equal(await text(page, row(6, ".held")), `fd 6 ${owed} bytes to send`);
  const reckoned = await text(page, row(6, ".out"));
  await page.keyboard.press("n");
  assert.deepEqual(await texts(page, row(6, ".buffer")), ["5 bytes", reckoned]);
  assert.equal(await text(page, row(6, ".wires")), "watched for writing");
  assert.match(await text(page, "#explanation"), /does not watch client 6 for reading/);
  await stepTo(page, /resumeClient/);
  assert.equal(await text(page, row(6, ":is(.held, .wires)")), "fd 6\nwatched for reading");
});

test("half a request is held in the server, until the rest has come", async (t) => {
  const page = await open(t, "split-request");
  await stepTo(page, /PING/);
  assert.deepEqual(await texts(page, ".input"), ["18 bytes of input"]);
  await stepTo(page, /readQueryFromClient/);
  assert.equal(await text(page, row(9, ".input")), "25 bytes of input");
  await stepTo(page, /ECHO/);
  assert.deepEqual(await texts(page, ".input"), []);
});

test("the first screen compares three servers, in step, and plays unless that is unwelcome", async (t) => {
  const page = await openPage(t, PAGE, { reducedMotion: "reduce" });
  assert.match(await text(page, "#note"), /^Three real servers/);
  for (let i = 0; i < 4; i++) await page.getByRole("button", { name: "Next ›" }).press("Enter");
  const inEach = (part) =>
    Promise.all([1, 2, 3].map((n) => text(page, `figure:nth-child(${n}) ${part}`)));
  assert.deepEqual(await inEach(".thread"), [
    "stuck in read",
    `asleep in accept${"\nasleep in read".repeat(3)}`,
    "asleep in epoll_wait",
  ]);
  assert.deepEqual(await inEach(".client .outside"), [
    "A silent\nB no answer\nC no answer",
    ...Array(2).fill("A silent\nB answered\nC answered"),
  ]);
  assert.deepEqual(await inEach(".client .in"), ["\n6 bytes\n6 bytes", "\n\n", "\n\n"]);
  assert.deepEqual(await texts(page, ".score"), [
    "1 thread 2 clients kept waiting",
    "4 threads nobody waits",
    "1 thread nobody waits",
  ]);
  const travels = () =>
    page.$$eval("figure", (figures) =>
      figures.map(
        (figure) =>
          [...figure.querySelectorAll(".packet")].filter(
            (packet) => getComputedStyle(packet).animationName !== "none",
          ).length,
      ),
    );
  assert.deepEqual(await travels(), [0, 0, 0]);
  await page.emulateMedia({ reducedMotion: "no-preference" });
  assert.deepEqual(await travels(), [1, 2, 2]);
  await page.reload();
  await sees(page, "#play", /Pause/);
});

test("the three servers stand level in a chapter's width, and are described on a phone", async (t) => {
  const page = await open(t, "three-servers", { viewport: { width: 790, height: 600 } });
  const tops = await page.$$eval(".scene", (all) => all.map((s) => s.getBoundingClientRect().top));
  assert.equal(new Set(tops).size, 1);
  await page.setViewportSize(PHONE.viewport);
  assert.match(await text(page, "figcaption span"), /at a time\n.*each client\n.*epoll$/);
});

test("timers are in the order of their deadlines, and the nearest explains the sleep", async (t) => {
  const page = await open(t, "short-sleep");
  await stepTo(page, /timer 1 is set/);
  assert.match(
    await text(page, "#timers"),
    /^timer 0, the cron \d+ ms timer 1, client 8's idle timeout 1,000 ms now/,
  );
  const [cron, idle] = await page.$$eval(".track i", (bars) => bars.map((bar) => bar.offsetWidth));
  assert.ok(cron < idle);
  await stepTo(page, /for timer 1/);
  const [ms] = /\d+ ms/.exec(await text(page, LINE));
  assert.match(await text(page, "#timers"), new RegExp(`^timer 1, [^:]* ${ms}: ends the sleep`));
  assert.equal(
    await text(page, "#explanation"),
    `The loop sleeps for ${ms} at most, because timer 1 (client 8's idle timeout) is due then.`,
  );
  await page.keyboard.press("End");
  assert.match(await text(page, "#timers"), /^timer 0, the cron \d+ ms: ends the sleep now/);
  assert.deepEqual(await texts(page, ".outside"), ["new clients", "signals"]);
});

test("three SETs fill the AOF's buffer and three replies wait, and the AOF empties first", async (t) => {
  const page = await open(t, "group-commit");
  const held = [10, 11, 12].map((fd) => `fd ${fd} a reply to send`);
  const places = () => texts(page, ".aof > *");
  await stepTo(page, /client 12 is pending/);
  await stepTo(page, /beforesleep/);
  assert.equal(await text(page, "#source-name"), "beforeSleep");
  assert.deepEqual(await places(), ["disk", "", "AOF SET SET SET"]);
  await stepTo(page, /write 81/);
  assert.deepEqual(await places(), ["disk", "81 bytes", "AOF"]);
  await stepTo(page, /fsync/);
  assert.deepEqual(await places(), ["disk +81 bytes", "", "AOF"]);
  assert.equal(await text(page, ".thread"), "asleep in fsync");
  assert.deepEqual(await texts(page, ".held:has(.output)"), held);
  await stepTo(page, /to client 10/);
  assert.deepEqual(await texts(page, ".held:has(.output)"), held.slice(1));
  await page.keyboard.press("ArrowLeft");
  assert.deepEqual(await texts(page, ".held:has(.output)"), held);
});

test("the barrier, a blocked client and a replica's link each show in their row", async (t) => {
  const page = await open(t, "barrier");
  await stepTo(page, /"SET"/);
  assert.deepEqual(await texts(page, row(10, ".wire")), ["▸ readable", "✓ writable, barrier"]);

  await page.selectOption("#choice", "blpop");
  await stepTo(page, /RPUSH/);
  assert.equal(await text(page, row(9, ".outside")), "9 blocked");
  assert.match(await text(page, "#timers"), /timer 1, client 9's wait /);
  await stepTo(page, /resumeClients/);
  assert.doesNotMatch(await text(page, "#scenes, #timers"), /blocked|client 9's wait/);

  await page.selectOption("#choice", "handshake");
  await stepTo(page, /for writing/);
  assert.equal(await text(page, row(10)), "10 master fd 10 watched for writing");
});

test("every line of every recording is known, fits a phone, and leads to the source that does the work", async (t) => {
  const page = await open(t, "barrier", PHONE);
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
        const [printed, lit] = [shown("#trace-lines .current"), shown("#source-lines .current")];
        const isLost = !lit || (/^[|c]/.test(printed) && /(trace\w*|logClient)\(/i.test(lit));
        const words = shown("#scenes") + shown("#timers") + shown("#explanation");
        const sticksOut = document.documentElement.scrollWidth > innerWidth;
        if (isLost || sticksOut || /not know|undefined|NaN/.test(words)) lost.push(printed);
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
  assert.equal(await text(page, ".thread"), "asleep in epoll_wait");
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
    ["Next ›", "| sleep until a descriptor is ready"],
    ["Next note", "| fd 3 is readable"],
    ["‹ Back", "~ a sample of the kernel"],
  ];
  for (const [move, line] of moves) {
    if (move.includes(" ")) await page.getByRole("button", { name: move }).click();
    else await page.keyboard.press(move);
    assert.equal(await text(page, LINE), line, move);
  }
  await page.locator("#scrubber").fill("7");
  assert.equal(await text(page, LINE), "| acceptClients: fd 6");
  await page.locator("#trace-lines").getByText("fd 3 is readable").click();
  assert.match(await text(page, "#position"), /^line 7 of/);
});

test("the arrow keys go on through the list of recordings", async (t) => {
  const page = await open(t, "three-servers");
  await page.focus("#choice");
  for (let i = 0; i < 2; i++) await page.keyboard.press("ArrowDown");
  assert.match(page.url(), /recording=back-pressure$/);
});

test("playing goes on to the end, and pausing stops it", async (t) => {
  const page = await openPage(t, "about:blank");
  await page.clock.install();
  await page.goto(`${PAGE}?recording=one-client`);
  await page.clock.pauseAt(Date.now() + 600_000);
  await page.keyboard.press("Space");
  await page.clock.runFor(7900);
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
  await stepTo(page, /sample/);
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

test("it fits a projector, in the figures' colours, light and dark", async (t) => {
  const page = await open(t, "group-commit", { viewport: { width: 1280, height: 720 } });
  const colour = (part) => page.$eval(part, (node) => getComputedStyle(node).backgroundColor);
  for (const [colorScheme, paper, kernel] of [
    ["light", "rgb(255, 255, 255)", "rgb(251, 239, 255)"],
    ["dark", "rgb(13, 17, 23)", "rgb(42, 31, 71)"],
  ]) {
    await page.emulateMedia({ colorScheme });
    assert.equal(await colour("body"), paper);
    assert.equal(await colour("#steps [aria-current]"), kernel);
    assert.equal(await colour(row(10, ".in .buffer")), paper);
  }
  const size = () => page.$eval("html", (html) => [html.scrollWidth, html.scrollHeight]);
  for (const key of "nn") await page.keyboard.press(key);
  assert.deepEqual(await size(), [1280, 720]);
  await page.selectOption("#choice", "three-servers");
  assert.deepEqual(await size(), [1280, 720]);
});

test("a name that is no recording's gets a sentence", async (t) => {
  const page = await open(t, "nonesuch");
  await sees(page, "#message", /^There is no recording named "nonesuch"\.$/);
  await page.selectOption("#choice", "barrier");
  assert.equal(await text(page, "#stage"), "Stage 06");
});
