// A reader's own files, good and bad.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { openPage } from "../../author/web/browser.mjs";
import {
  dial,
  PAGE,
  row,
  scratchFolder,
  sees,
  start,
  startBusyRedis,
  text,
  texts,
} from "./harness.mjs";

const RECORDINGS = "scripts/reader/viewer/recordings";
const TRACE = readFileSync(`${RECORDINGS}/set-to-disk.trace`, "utf8").replace(/^[#~].*\n/gm, "");

function openFile(page, name, contents) {
  const buffer = Buffer.from(contents);
  return page.setInputFiles("#file", { name, mimeType: "text/plain", buffer });
}

async function showEndOf(page, name, contents) {
  await openFile(page, name, contents);
  await sees(page, "#viewer", /./);
  await page.waitForFunction(
    (name) => document.querySelector("#choice").selectedOptions[0].text === name,
    name,
  );
  await page.keyboard.press("End");
}

test("a trace saved from a real server is understood, and a client's bytes stay text", async (t) => {
  const folder = scratchFolder(t);
  const server = startBusyRedis(t, folder, "--unixsocket", `${folder}/socket`);
  const client = await dial(t, await server.redisPort());
  const replica = await dial(t, await server.redisPort());
  replica.write("PSYNC ? -1\r\n");
  await replica.hears(/GETACK/);
  client.write(
    'MULTI\r\nSET "<img src=x onerror=f()>" "\\n| turn 999"\r\nEXEC\r\nNONESUCH\r\n' +
      "BLPOP none 0.01\r\nWAIT 1 10\r\nECHO over\r\n",
  );
  await client.hears(/over/);
  await server.number(/fsync on another threa(d)/);
  server.pressCtrlC();
  await server.closed;

  const page = await openPage(t, PAGE);
  await showEndOf(page, "mine.txt", server.output);
  assert.equal(await text(page, "#message"), "");
  assert.equal(await text(page, "#explanation"), "The server has stopped.");
  await page
    .locator("#scrubber")
    .fill(String(server.output.split("\n").findIndex((line) => line.includes("<img"))));
  assert.equal(
    await text(page, "#explanation"),
    'The command runs: "SET" "<img src=x onerror=f()>" "\\n| turn 999"',
  );
  assert.equal(await page.locator("img").count(), 0);
  assert.deepEqual(await texts(page, ".outside:not(.aof *) span, .source"), [
    "signals",
    "new echo clients",
    "new Redis clients",
    "new Redis clients",
    "Redis client",
    "replica",
  ]);
});

test("under --quiet, stage 03's clients are still seen to leave", async (t) => {
  const server = start(t, "03-epoll/server", "--trace", "--quiet", "--port", "0");
  (await dial(t, await server.echoPort())).end();
  await server.number(/turn (3)\n.*\n/);
  const page = await openPage(t, PAGE);
  await showEndOf(page, "quiet.txt", server.output);
  assert.deepEqual(await texts(page, ".held"), ["fd 3"]);
});

test("a trace that was saved with the first viewer still opens, and says that it has no samples", async (t) => {
  const page = await openPage(t, PAGE);
  await showEndOf(page, "kept", readFileSync("scripts/tests/viewer/released.trace"));
  assert.equal(await text(page, "#message"), "");
  assert.match(await text(page, "#origin"), /^Drawn from the trace alone/);
  assert.equal(await text(page, ".aof .outside"), "disk +81 bytes");
  for (let i = 0; i < 5; i++) await page.keyboard.press("p");
  assert.match(await text(page, "#note"), /^Three clients each send a SET/);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowDown");
  for (let i = 0; i < 4; i++) await page.keyboard.press("ArrowRight");
  assert.equal(await text(page, row(12, ".in")), "27 bytes");
});

test("CRLF, byte order marks and colour codes change nothing", async (t) => {
  const page = await openPage(t, PAGE);
  await showEndOf(page, "plain", TRACE);
  const plain = await text(page, "#viewer");
  assert.match(plain, /\+35 bytes/);
  const variants = {
    crlf: TRACE.replaceAll("\n", "\r\n"),
    marked: `\ufeff${TRACE}`,
    wide: Buffer.from(`\ufeff${TRACE}`, "utf16le"),
    coloured: TRACE.replace(/turn|^\||\d+/gm, "\x1b[01;31m\x1b[K$&\x1b[m\x1b[K"),
  };
  for (const [name, contents] of Object.entries(variants)) {
    await showEndOf(page, name, contents);
    assert.equal(await text(page, "#viewer"), plain, name);
  }
});

test("a trace that is cut, or has strange lines, shows what it can", async (t) => {
  const page = await openPage(t, PAGE);
  await showEndOf(page, "no-end", TRACE.slice(0, TRACE.indexOf("35 bytes\n|     flush")));
  assert.equal(await text(page, "#trace-lines .current"), "| flushAppendOnlyFile: write");
  assert.equal(await text(page, ".aof .held"), "AOF SET");

  await showEndOf(page, "no-start", TRACE.slice(TRACE.indexOf("FromClient")));
  assert.match(await text(page, "#message"), /lost its start/);
  assert.equal(await text(page, "#stage"), "Looks like stage 06");
  assert.equal(await text(page, ".aof .outside"), "disk +35 bytes");

  await showEndOf(
    page,
    "strange",
    `${TRACE}|     myHandler: <b>\u202e\x07</b>\n${"x".repeat(1e6)}\n`,
  );
  assert.match(await text(page, "#message"), /does not know 2 lines/);
  await page.keyboard.press("ArrowLeft");
  assert.equal(await text(page, "#trace-lines .current"), "| myHandler: <b>\ufffd\ufffd</b>");
  assert.equal(await text(page, ".aof .outside"), "disk +35 bytes");
});

test("what is no trace, or too large, gets a sentence, and the screen stays as it was", async (t) => {
  const page = await openPage(t, `${PAGE}?recording=barrier`);
  const before = await text(page, "#viewer");
  const refused = [
    ["empty", "", "is not a trace"],
    ["README.md", "# Title\n| a | table |\n", "is not a trace"],
    ["server", readFileSync("03-epoll/server"), "is not a trace"],
    [
      "tall",
      "| turn 1\n".repeat(500_001),
      "is too large. The viewer opens up to 32 MB and 500,000 lines",
    ],
  ];
  for (const [name, contents, sentence] of refused) {
    await openFile(page, name, contents);
    await sees(page, "#message", new RegExp(`^${name} ${sentence}`));
  }
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(32e6 + 1)], "dropped"));
    document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await sees(page, "#message", /^dropped is too large/);
  assert.equal(await text(page, "#viewer"), before);
});

test("in 100,000 lines with a crowd of clients, any line's state is right, in any order", async (t) => {
  const turns = Array.from(
    { length: 25_000 },
    (_, i) =>
      `| turn ${i + 1}\n|   sleep until a descriptor is ready\n|   fd 3 is readable\n|     acceptClients: fd ${i + 6}\n`,
  );
  const page = await openPage(t, PAGE);
  await showEndOf(page, "crowd", turns.join(""));
  for (const turn of [25_000, 500, 501, 12_345]) {
    await page.locator("#scrubber").fill(String(4 * turn - 1));
    assert.equal(await text(page, "#turn"), `Turn ${turn}`);
    assert.equal(await text(page, ".row.more"), `and ${(turn - 11).toLocaleString("en")} more`);
  }
});
