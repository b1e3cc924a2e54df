// `make view`, with a browser watching.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { openPage } from "../../author/web/browser.mjs";
import {
  dial,
  eventually,
  row,
  scratchFolder,
  sees,
  start,
  startFeeder,
  text,
} from "./harness.mjs";

const MAKE = process.env.MAKE ?? "make";
const view = (t, stage, flags, port = 0) =>
  start(t, MAKE, "view", stage, `VIEW_PORT=${port}`, `FLAGS=${flags}`);

async function watch(t, run) {
  const page = await openPage(t, `http://127.0.0.1:${await run.viewPort()}/`);
  await sees(page, "#viewer", /./);
  await page.selectOption("#speed", "8");
  return page;
}

/** By keyboard, and waits for the feeder's answer to take effect. */
async function press(page, name) {
  const button = page.getByRole("button", { name, disabled: false });
  const before = await page.locator("#client option").count();
  await Promise.all([page.waitForResponse(/clients\/./), button.press("Enter")]);
  if (name.startsWith("Connect"))
    await page.locator("#client option").nth(before).waitFor({ state: "attached" });
}

test("the page follows a SET to the disk, and Ctrl-C ends both programs", async (t) => {
  const log = `--dir ${scratchFolder(t)} --appendonly yes`;
  const run = view(t, "6", `--port 0 --redis-port 0 ${log}`);
  const page = await watch(t, run);
  assert.equal(await text(page, "#status"), "live");

  const client = await dial(t, await run.redisPort());
  await sees(page, row(10), /^10 Redis client fd 10 watched for reading$/);
  client.write("SET a 1\r\n");
  await sees(page, ".aof .outside", /^disk \+27 bytes$/);

  await page.keyboard.press("Space");
  const paused = await text(page, "#position");
  await eventually(async () => assert.notEqual(await text(page, "#position"), paused));
  assert.equal(parseInt((await text(page, "#position")).slice(5)), parseInt(paused.slice(5)));
  await page.keyboard.press("Space");

  run.pressCtrlC();
  await run.closed; // so nobody holds the terminal: not make, the feeder or the server
  assert.match(run.output, /^Stopped by SIGINT/m);
  assert.doesNotMatch(run.output, /^\|/m);
  await sees(page, "#explanation", /The server has stopped/);
  await sees(page, "#status", /disconnected/);
});

test("an open page picks up the next server by itself", async (t) => {
  const first = view(t, "3", "--port 0");
  const page = await watch(t, first);
  (await dial(t, await first.echoPort())).write("hello\n");
  await sees(page, "#turn", /Turn 3/);
  assert.match(await text(page, "#trace-lines"), /readFromClient: 6 bytes/);
  assert.match(await text(page, ".keys"), /turn$/);
  first.pressCtrlC();
  await first.closed;
  await sees(page, "#message", /^The scene is no longer live/);

  view(t, "4", "--port 0", await first.viewPort());
  await sees(page, "#stage", /^Stage 04$/);
  await sees(page, ".row", /^new clients accept queue fd 3 watched for reading$/);
});

test("past its limit the page forgets old lines, but not what they said", async (t) => {
  const run = startFeeder(t);
  const page = await watch(t, run);
  const client = await dial(t, await run.redisPort());
  const linesHeld = async () =>
    Number((await text(page, "#position")).split(" of ")[1].replaceAll(",", ""));
  // In batches, so that the page is never so far behind that the feeder drops it.
  for (let before = 0, now = 0; now >= before;) {
    client.write("PING\r\n".repeat(20_000));
    before = now;
    now = await eventually(async () => {
      const held = await linesHeld();
      assert.ok(Math.abs(held - before) >= 40_000);
      return held;
    });
    assert.ok(now <= 500_000);
  }
  assert.equal(await text(page, "#stage"), "Stage 06");
  const everyRow = /^signals\nnew echo clients\nnew Redis clients\n\d+ Redis client$/;
  await sees(page, ".outside", everyRow);

  const late = await watch(t, run);
  await sees(late, "#message", /has joined a long run/);
  await sees(late, ".outside", everyRow);
});

test("the buttons make real clients, and stage 01 is seen to be stuck on the first", async (t) => {
  const page = await watch(t, view(t, "1", "--port 0"));
  await press(page, "Connect a client");
  await sees(page, row(4), /^A silent fd 4 asleep in read$/);
  await press(page, "Connect a client");
  await press(page, "Send half a line");
  await sees(page, row(""), /^B no answer 3 bytes not accepted$/);
  await sees(
    page,
    "#explanation",
    /1 client to be accepted and 3 bytes .* in read, .* client A\.$/,
  );
  await page.selectOption("#client", "A");
  await press(page, "Flood without reading");
  await sees(
    page,
    row(4),
    /^A not reading [\d,]+ bytes [\d,]+ bytes fd 4 stuck in (write|sendto)$/,
  );
  await page.selectOption("#speed", "0.5");
  await page.locator("#scrubber").fill("0");
  await press(page, "Read again");
  assert.match(await text(page, row("")), /^B /, "a button leaves the past at once");
  await sees(page, row(4), /^A answered fd 4 stuck in read$/);
  await press(page, "Hang up");
  await sees(page, ".client:not(.closed)", /^B answered fd 4 asleep in read$/);
});

test("a server in another language, behind a launcher, is drawn without a trace", async (t) => {
  const folder = scratchFolder(t);
  writeFileSync(
    `${folder}/mine.py`,
    `import socket, sys, time
assert len(sys.argv) == 1
listener = socket.create_server(("127.0.0.1", 0))
client = listener.accept()
time.sleep(600)`,
  );
  const server = `SERVER=sh -c "python3 ${folder}/mine.py; exit"`;
  const page = await watch(t, start(t, MAKE, "view", "VIEW_PORT=0", server));
  await press(page, "Connect a client");
  await press(page, "Send a line");
  await sees(page, "#explanation", /holds 6 bytes to be read. The only thread sleeps in \w*sleep/);
  await sees(page, ".thread", /^stuck in/);
  await press(page, "Flood without reading");
  await sees(page, "#explanation", /holds 524,294 bytes/);
  await press(page, "Hang up");
  await sees(page, ".client", /^A hung up 524,294 bytes fd \d+$/);

  await press(page, "Connect a client");
  await sees(page, row(""), /^B silent not accepted$/);
  await page.setViewportSize({ width: 360, height: 740 });
  const boxOf = (part) => page.locator(part).boundingBox();
  const [words, thread] = [await boxOf(".unaccepted"), await boxOf(".thread")];
  assert.ok(thread.y + thread.height <= words.y);
  assert.ok((await boxOf(".thread code")).width < thread.width);
});

test("without /proc the page says so, and the trace and the buttons still work", async (t) => {
  const feeder = ["build/feeder", "0", "build/viewer/index.html"];
  const server = ["03-epoll/server", "--trace", "--port", "0"];
  const page = await watch(
    t,
    start(t, "sh", "scripts/tests/mac/simulate.sh", ...feeder, ...server),
  );
  await sees(page, "#message", /has no \/proc/);
  await press(page, "Connect a client");
  await sees(page, ".client", /^6 fd 6 watched for reading$/);
  assert.match(await text(page, "#origin"), /^Drawn from the trace alone/);
});

test("make view passes on a flag that the server refuses", async (t) => {
  const run = view(t, "4", "--nonesuch");
  assert.notEqual((await run.closed)[0], 0);
  assert.match(run.output, /unknown flag/);
});
