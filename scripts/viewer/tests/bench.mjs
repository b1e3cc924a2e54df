// Times the viewer on 100,000 lines. It only reports, since the figures depend on the machine.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { test } from "node:test";
import { openPage } from "../../web/browser.mjs";
import { dial, FREE_PORTS, PAGE, start } from "./harness.mjs";

const LINES = 100_000;
const workloads = { "50 clients": 50, "5,000 clients, each with a timer": 5000 };

/** Runs in the page. Each time lasts until the new screen is laid out. */
async function measure() {
  const input = document.querySelector("#file");
  const timed = async (action) => {
    const before = performance.now();
    await action();
    document.body.getBoundingClientRect();
    return performance.now() - before;
  };
  const press = (key) =>
    timed(() => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true })));
  const open = await timed(() => globalThis.showFile(input.files[0]));
  const end = await press("End"),
    steps = [];
  for (let i = 0; i < 200; i++) steps.push(await press("ArrowLeft"));
  steps.sort((a, b) => a - b);
  return {
    open,
    "first jump to the end": end,
    "median step": steps[100],
    "slowest step": steps[199],
  };
}

for (const [name, clientCount] of Object.entries(workloads)) {
  await test(name, async (t) => {
    const folder = mkdtempSync(`${tmpdir()}/viewer`);
    t.after(() => rmSync(folder, { recursive: true }));
    const server = start(
      t,
      "06-redis-loop/server",
      "--trace",
      ...FREE_PORTS,
      "--timeout",
      "1000",
      "--appendonly",
      "yes",
      "--dir",
      folder,
    );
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

    const page = await openPage(t, PAGE);
    await page.$eval("#file", (input) => (input.onchange = null));
    await page.setInputFiles("#file", `${folder}/trace`);
    for (const [what, ms] of Object.entries(await page.evaluate(measure)))
      t.diagnostic(`${what}: ${ms.toFixed(1)} ms`);
  });
}
