// `make view`, with a browser watching.
import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage } from "../../author/web/browser.mjs";
import { dial, eventually, scratchFolder, sees, start, startFeeder, text } from "./harness.mjs";

const view = (t, stage, flags, port = 0) =>
  start(t, process.env.MAKE ?? "make", "view", stage, `VIEW_PORT=${port}`, `FLAGS=${flags}`);

async function watch(t, run) {
  const page = await openPage(t, `http://127.0.0.1:${await run.viewPort()}/`);
  await sees(page, "#viewer", /./);
  await page.selectOption("#speed", "8");
  return page;
}

test("the page follows a SET to the disk, and Ctrl-C ends both programs", async (t) => {
  const log = `--dir ${scratchFolder(t)} --appendonly yes --appendfsync always`;
  const run = view(t, "6", `--port 0 --redis-port 0 ${log}`);
  const page = await watch(t, run);
  assert.equal(await text(page, "#status"), "live");

  const client = await dial(t, await run.redisPort());
  await sees(page, "#descriptor-rows", /10 Redis client reading/);
  client.write("SET a 1\r\n");
  await sees(page, "#log-disk", /\+27 bytes/);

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
  first.pressCtrlC();
  await first.closed;

  view(t, "4", "--port 0", await first.viewPort());
  await sees(page, "#stage", /^Stage 04$/);
  await sees(page, "#descriptor-rows", /^3 listener reading$/);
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
  await sees(page, "#descriptor-rows", /echo listener.*Redis client/);
});

test("make view explains a stage with no loop, and a flag that the server refuses", async (t) => {
  for (const [stage, flags, sentence] of [
    ["2", "", /no loop to watch/],
    ["4", "--nonesuch", /unknown flag/],
  ]) {
    const run = view(t, stage, flags);
    assert.notEqual((await run.closed)[0], 0);
    assert.match(run.output, sentence);
  }
});
