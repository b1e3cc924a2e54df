// Times the viewer on 100,000 lines, and the feeder on 10,000 clients. It only reports, since the
// figures depend on the machine.
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { openPage } from "../../author/web/browser.mjs";
import { dial, PAGE, scratchFolder, startBusyRedis, startFeeder } from "./harness.mjs";

const LINES = 100_000;
const workloads = { "50 clients": 50, "5,000 clients, each with a timer": 5000 };

/** Reports the time until the action is over, and how much of it the page had a core. */
async function report(t, page, what, times, action) {
  const tools = await page.context().newCDPSession(page);
  await tools.send("Performance.enable", { timeDomain: "threadTicks" });
  const started = performance.now();
  for (let i = 0; i < times; i++) await action();
  await page.evaluate(() => document.body.offsetHeight); // which lays the new screen out
  const elapsed = performance.now() - started;
  const { metrics } = await tools.send("Performance.getMetrics");
  const cpu = 1000 * metrics.find(({ name }) => name === "TaskDuration").value;
  t.diagnostic(
    `${what}: ${(elapsed / times).toFixed(0)} ms, ${(cpu / times).toFixed(0)} ms of CPU`,
  );
  await tools.detach();
}

for (const [name, clientCount] of Object.entries(workloads)) {
  test(name, async (t) => {
    const folder = scratchFolder(t);
    const server = startBusyRedis(t, folder);
    const port = await server.redisPort(),
      clients = [];
    while (clients.length < clientCount) clients.push(await dial(t, port));
    for (let i = 0; i < LINES / 5; i++)
      await new Promise((resolve) =>
        clients[i % clientCount].once("data", resolve).write(`SET key:${i} x\r\n`),
      );
    server.pressCtrlC();
    await server.closed;
    writeFileSync(`${folder}/trace`, server.output.split("\n", LINES).join("\n"));

    const page = await openPage(t, `${PAGE}?recording=barrier`);
    await report(t, page, "opening", 1, async () => {
      await page.setInputFiles("#file", `${folder}/trace`);
      await page.getByText("of 100,000").waitFor();
    });
    await report(t, page, "the first jump to the end", 1, () => page.keyboard.press("End"));
    await report(t, page, "a step back", 100, () => page.keyboard.press("ArrowLeft"));
  });
}

for (const [stage, clientCount] of [
  ["03-epoll", 3],
  ["03-epoll", 10_000],
  ["02-threaded", 10_000],
]) {
  test(`sampling ${stage} with ${clientCount} idle clients`, async (t) => {
    const run = startFeeder(t, [`${stage}/server`, "--port", "0", "--quiet"]);
    for (let i = 0; i < clientCount; i++) await dial(t, await run.echoPort());
    const cpuNs = () => parseInt(readFileSync(`/proc/${run.child.pid}/schedstat`, "utf8"));
    const [before, seconds] = [cpuNs(), 30];
    await sleep(1000 * seconds);
    t.diagnostic(`${((cpuNs() - before) / seconds / 1e7).toFixed(1)}% of a core`);
  });
}
