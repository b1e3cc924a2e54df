// node clients.js ioredis|redis PORT [PASSWORD]: uses one client library as its README would.
const assert = require("node:assert/strict");

const [library, port, password] = process.argv.slice(2);

function fail(error) {
  console.error(error);
  process.exit(1);
}

async function useIoredis() {
  const Redis = require("ioredis");
  const client = new Redis({ host: "127.0.0.1", port: Number(port), password }).on("error", fail);
  assert.equal(await client.set("greeting", "hi there", "EX", 1000), "OK");
  assert.deepEqual(await client.mget("greeting", "missing"), ["hi there", null]);
  assert.deepEqual(await client.multi().incr("n").incr("n").exec(), [[null, 1], [null, 2]]);
  await assert.rejects(client.lpush("n", "x"), /WRONGTYPE/);
  assert.equal(await client.blpop("jobs", 0.01), null);

  const worker = client.duplicate().on("error", fail);
  const [job] = await Promise.all([worker.blpop("jobs", 0), client.rpush("jobs", "one")]);
  assert.deepEqual(job, ["jobs", "one"]);
  await Promise.all([worker.quit(), client.quit()]);
}

async function useNodeRedis() {
  const { createClient } = require("redis");
  const client = createClient({ url: `redis://127.0.0.1:${port}`, password });
  await client.on("error", fail).connect();
  assert.equal(await client.set("greeting", "hi there", { EX: 1000 }), "OK");
  assert.deepEqual(await client.mGet(["greeting", "missing"]), ["hi there", null]);
  assert.deepEqual(await client.multi().incr("n").incr("n").exec(), [1, 2]);
  await assert.rejects(client.lPush("n", "x"), /WRONGTYPE/);
  assert.equal(await client.blPop("jobs", 0.01), null);

  const worker = await client.duplicate().on("error", fail).connect();
  const [job] = await Promise.all([worker.blPop("jobs", 0), client.rPush("jobs", "one")]);
  assert.deepEqual(job, { key: "jobs", element: "one" });
  await Promise.all([worker.close(), client.close()]);
}

({ ioredis: useIoredis, redis: useNodeRedis })[library]().catch(fail);
