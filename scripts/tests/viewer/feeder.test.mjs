// The feeder's promises, each tried on a feeder that the test has started.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { dial, eventually, start, startFeeder } from "./harness.mjs";

async function ask(t, port, line, headers = [`Host: 127.0.0.1:${port}`]) {
  const socket = await dial(t, port);
  socket.write([`${line} HTTP/1.1`, ...headers, "", ""].join("\r\n"));
  return socket;
}

async function status(t, ...request) {
  const socket = await ask(t, ...request);
  await socket.hears(/\r\n/);
  return Number(socket.heard.split(" ")[1]);
}

const isClosed = (socket) => eventually(() => assert.ok(socket.destroyed));

test("it listens on loopback only, and serves the page and the trace, and nothing else", async (t) => {
  const port = await startFeeder(t).viewPort();
  const listeners = execFileSync("ss", ["-Hltn", `sport = ${port}`], { encoding: "utf8" });
  assert.deepEqual(listeners.match(/\S+:\d+/g), [`127.0.0.1:${port}`]);

  const page = await fetch(`http://127.0.0.1:${port}/`);
  assert.equal(await page.text(), readFileSync("build/viewer/index.html", "utf8"));
  assert.equal(page.headers.get("x-frame-options"), "DENY");
  await (await ask(t, port, "GET /trace")).hears(/^HTTP\/1.1 200 [^]*\nStage 06[^]*\| turn 1\n/);
  for (const line of [
    "GET /Makefile",
    "GET /../Makefile",
    "GET /trace/..",
    "POST /trace",
    "GET",
    "",
  ])
    assert.equal(await status(t, port, line), 404, line);
});

test("it refuses another site's requests, a rebound name's too", async (t) => {
  const port = await startFeeder(t).viewPort();
  const host = `Host: 127.0.0.1:${port}`;
  const foreign = [
    [],
    [`Host: other.test:${port}`],
    [`Host: 127.0.0.1:${port}.other.test`],
    ["Host: 127.0.0.1"],
    [host, `host: other.test:${port}`],
    [host, "Origin: http://other.test"],
    [host, "origin: null"],
    [host, `Origin: http://127.0.0.1:${port + 1}`],
    [host, "Sec-Fetch-Site: cross-site"],
    [host, "Sec-Fetch-Site: same-site"],
  ];
  for (const headers of foreign)
    for (const line of ["GET /trace", "GET /?live", "POST /clients/close/A"])
      assert.equal(await status(t, port, line, headers), 403, headers.join());
  const own = [
    `host:localhost:${port}`,
    `Origin: http://localhost:${port}`,
    "Sec-Fetch-Site: same-origin",
  ];
  assert.equal(await status(t, port, "GET /trace", own), 200);
  assert.equal(await status(t, port, "POST /clients/close/A"), 403, "a button needs an Origin");
  assert.equal(await status(t, port, "GET /clients/close/A", own), 404, "a link is no button");
});

test("its clients reach only the viewed server, and are bounded in number and bytes", async (t) => {
  const run = startFeeder(t, ["02-threaded/server", "--port", "0"]);
  const origin = `http://127.0.0.1:${await run.viewPort()}`;
  const order = async (words) =>
    (await fetch(`${origin}/clients/${words}`, { method: "POST", headers: { origin } })).text();
  const other = start(t, "02-threaded/server", "--port", "0");
  for (const port of [await other.echoPort(), await run.viewPort(), 0])
    assert.equal(await order(`connect/${port}`), "\nThe server does not listen on that port.");
  assert.equal(await order("line/A"), "\nThat client is not connected.");

  const connect = `connect/${await run.echoPort()}`;
  for (let i = 0; i < 8; i++) await order(connect);
  assert.match(await order(connect), /^ABCDEFGH\nEight clients are the most/);
  for (let i = 0; i < 7; i++) assert.equal(await order("flood/C"), "ABCDEFGH\n");
  assert.match(await order("flood/C"), /One client may send 4 MiB/);
  assert.equal(await order("close/C"), "ABDEFGH\n");
  assert.doesNotMatch(other.output, /connected/);
});

test("a browser that reads nothing, or is gone, does not hold the server up", async (t) => {
  const run = startFeeder(t);
  const port = await run.viewPort();
  const [stalled, gone] = [await ask(t, port, "GET /trace"), await ask(t, port, "GET /trace")];
  await Promise.all([stalled.hears(/turn 1/), gone.hears(/turn 1/)]);
  stalled.pause();
  gone.resetAndDestroy();

  // Some 30 MB of trace, which is more than the pipe, the history and the socket can hold.
  const wordy = `EXISTS${` ${"\x01".repeat(40)}`.repeat(7)}\r\n`;
  const client = await dial(t, await run.redisPort());
  client.write(`${wordy.repeat(25_000)}ECHO done\r\n`);
  await client.hears(/done\r\n$/);
  stalled.resume();
  await isClosed(stalled);
  assert.doesNotMatch(stalled.heard, /done/);

  const late = await ask(t, port, "GET /trace");
  await late.hears(/"ECHO" "done"/);
  assert.match(late.heard, /listens on port[^]*\n~ gap\n[|~] /);
});

test("a request may come in pieces, but not be endless, nor hold its place for ever", async (t) => {
  const port = await startFeeder(t).viewPort();
  const [pieces, endless] = [await dial(t, port), await dial(t, port)];
  pieces.write("GET /tra");
  endless.write("x".repeat(20_000));
  await isClosed(endless);
  pieces.write(`ce HTTP/1.1\r\nHost: localhost:${port}\r\n\r\n`);
  await pieces.hears(/Stage 06/);

  const silent = await Promise.all(Array.from({ length: 150 }, () => dial(t, port)));
  await Promise.all(silent.map(isClosed));
  assert.equal(await status(t, port, "GET /trace"), 200);
  assert.ok(!pieces.destroyed);
});

test("it takes another port if its own is in use, and passes SIGTERM on", async (t) => {
  const taken = await startFeeder(t).viewPort();
  const run = startFeeder(t, ["05-timers/server", "--port", "0"], taken);
  assert.notEqual(await run.viewPort(), taken);
  await run.echoPort();
  run.child.kill("SIGTERM");
  assert.deepEqual(await run.closed, [0, null]);
  assert.match(run.output, /Stopped by SIGTERM/);
});
