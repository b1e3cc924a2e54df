// What the feeder's samples say of the kernel, and what follows from two samples in a row.

/**
 * @typedef {object} Socket a listener, or the server's end of a connection
 * @property {string} port
 * @property {string} peer the client's port. A listener has none
 * @property {string} fd none until the server has accepted it
 * @property {string} call in which a thread sleeps on this socket alone
 * @property {boolean} reading whether it is in an epoll set, for that
 * @property {boolean} writing
 * @property {boolean} ended whether the client has hung up
 * @property {number} queued in a listener's accept queue
 * @property {number} inbound bytes that the client has sent and the server has not read
 * @property {number} outbound and the other way
 * @property {number} written since the sample, as the trace has told
 * @property {string} name only the page's own clients have this, and what follows
 * @property {number} sent
 * @property {number} received
 * @property {boolean} deaf
 * @property {boolean} awaits
 * @typedef {{call: string, count: number}} Threads
 * @typedef {{connections: number, threads: Threads[], sockets: Socket[]}} Sample
 * @typedef {"send" | "read" | "write" | "receive"} Leg of the way from a client and back
 */

/** @param {Fields} fields */
function makeSocket(fields) {
  const { port = "", peer = "", fd = "", call = "", name = "" } = fields;
  const numbers = ["queued", "inbound", "outbound", "written", "sent", "received"];
  const flags = ["reading", "writing", "ended", "deaf", "awaits"];
  return /** @type {Socket} */ ({
    ...{ port, peer, fd, call, name },
    ...Object.fromEntries(numbers.map((key) => [key, Number(fields[key]) || 0])),
    ...Object.fromEntries(flags.map((key) => [key, key in fields])),
  });
}

/**
 * @param {string} text such as "~ server connections=0; threads call=accept count=1; listener ..."
 * @returns {Sample}
 */
function parseSample(text) {
  const parts = text.split("; ").map((part) => ({
    kind: part.split(" ")[0],
    fields: Object.fromEntries([...part.matchAll(/(\w+)=(\w+)/g)].map((pair) => pair.slice(1))),
  }));
  return {
    connections: Number(parts[0].fields.connections) || 0,
    threads: parts
      .filter(({ kind }) => kind === "threads")
      .map(({ fields }) => ({ call: fields.call ?? "other", count: Number(fields.count) || 1 })),
    sockets: parts
      .filter(({ kind }) => kind === "listener" || kind === "socket")
      .map(({ fields }) => makeSocket(fields)),
  };
}

/**
 * The legs that bytes must have travelled. Our own clients count what they send and receive, so
 * their bytes are seen even if they came and went between two samples.
 * @type {(before: Socket, now: Socket, usesCounts: boolean) => Leg[]}
 */
function legsBetween(before, now, usesCounts) {
  const moreIn = now.inbound - before.inbound;
  const moreOut = now.outbound - before.outbound - before.written;
  const send = usesCounts ? now.sent - before.sent : Math.max(0, moreIn);
  const receive = usesCounts ? now.received - before.received : Math.max(0, -moreOut);
  const bytes = { send, read: send - moreIn, write: receive + moreOut, receive };
  return /** @type {Leg[]} */ (Object.keys(bytes)).filter((leg) => bytes[leg] > 0);
}

/** @param {string} call */
function waitsForMany(call) {
  return /poll|select/.test(call);
}

/**
 * The sockets that need the server while none of its threads could notice that.
 * @param {Sample} sample
 */
function neglectedIn({ threads, sockets }) {
  if (threads.some(({ call }) => waitsForMany(call) || /running|hidden|stopped/.test(call)))
    return [];
  const isAccepting = threads.some(({ call }) => call.startsWith("accept"));
  return sockets.filter(({ fd, inbound, call }) => (fd ? inbound > 0 && !call : !isAccepting));
}
