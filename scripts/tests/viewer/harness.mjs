// Starts real servers under the feeder, and waits for what they do.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";

export const PAGE = pathToFileURL("build/viewer/index.html").href;
const REDIS = ["06-redis-loop/server", "--trace", "--port", "0", "--redis-port", "0"];
const PATIENCE_MS = 60_000;

/** Repeats an assertion until it holds. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(20)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Runs a program in a process group of its own, as a shell would, until the test ends. */
export function start(test, program, ...args) {
  const child = spawn(program, args, { detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const run = { child, output: "", closed: once(child, "close") };
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (text) => (run.output += text));
  run.pressCtrlC = () => process.kill(-child.pid, "SIGINT");
  run.number = (pattern) =>
    eventually(() => {
      assert.match(run.output, pattern);
      return Number(pattern.exec(run.output)[1]);
    });
  run.viewPort = () => run.number(/Watch the loop at http:\/\/127\.0\.0\.1:(\d+)\/\n/);
  run.echoPort = () => run.number(/Echo on 127\.0\.0\.1:(\d+)\. /);
  run.redisPort = () => run.number(/Redis on 127\.0\.0\.1:(\d+)\. /);

  let isOver = false;
  child.on("close", () => (isOver = true));
  test.after(() => isOver || process.kill(-child.pid, "SIGKILL"));
  return run;
}

export function startFeeder(test, server = REDIS, port = 0) {
  return start(test, "build/feeder", String(port), "build/viewer/index.html", ...server);
}

export function scratchFolder(test) {
  const folder = mkdtempSync(`${tmpdir()}/viewer`);
  test.after(() => rmSync(folder, { recursive: true, maxRetries: 5 }));
  return folder;
}

/** Stage 06 with its log and its idle timers, which give the trace the most to say. */
export function startBusyRedis(test, folder, ...flags) {
  return start(test, ...REDIS, "--dir", folder, "--appendonly=yes", "--timeout=1000", ...flags);
}

/** A connection on loopback, with all that it has heard. */
export async function dial(test, port) {
  const socket = connect(port, "127.0.0.1");
  test.after(() => socket.destroy());
  await once(socket, "connect");
  socket.heard = "";
  socket.on("data", (bytes) => (socket.heard += bytes)).on("error", () => socket.destroy());
  socket.hears = (pattern) => eventually(() => assert.match(socket.heard, pattern));
  return socket;
}

/** What is visible in each element that matches, with the spacing made plain. */
export async function texts(page, selector) {
  const found = await page.locator(selector).filter({ visible: true }).allInnerTexts();
  return found.map((text) => text.replace(/\s+/g, " ").trim());
}

export async function text(page, selector) {
  return (await texts(page, selector)).join("\n");
}

export function sees(page, selector, pattern) {
  return eventually(async () => assert.match(await text(page, selector), pattern));
}

/** Selects the scene's row for a descriptor, or a part of that row. */
export function row(fd, part = "") {
  return `.row[data-fd="${fd}"] ${part}`;
}
