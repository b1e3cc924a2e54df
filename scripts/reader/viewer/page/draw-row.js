// Draws one row of the scene, from the client to the thread that waits for it.

/** So many bytes are drawn as one block each, and take this much of a buffer's width. */
const BLOCKS = { count: 12, percent: 42 };
const MOST_IN_QUEUE = 4;

/**
 * Words that a narrow scene does without.
 * @param {string} text
 */
const wordy = (text) => element("span", "wordy", text);

/**
 * @param {Row} row
 * @returns {[colour: string, words: string]}
 */
function describeClient({ socket, descriptor, isNeglected }) {
  if (descriptor.closed) return ["idle", "gone"];
  if (socket.ended) return ["idle", "hung up"];
  if (descriptor.blocked) return ["timer", "blocked"];
  if (socket.deaf) return ["timer", "not reading"];
  if (socket.awaits) return [isNeglected ? "stuck" : "timer", "no answer"];
  if (socket.received) return ["ready", "answered"];
  return ["idle", socket.name && !socket.sent ? "silent" : ""];
}

/** @param {Row} row */
function drawOutside(row) {
  const { socket, descriptor } = row;
  const service = row.service.replace("Echo", "echo");
  const sources = {
    listener: `new ${service} clients`,
    signals: "signals",
    child: "child process",
  };
  if (descriptor.role in sources)
    return box("outside source", sources[/** @type {keyof sources} */ (descriptor.role)]);
  const [colour, words] = describeClient(row);
  const role = /master|replica/.test(descriptor.role)
    ? descriptor.role
    : service && `${service} client`;
  return box(
    `outside ${colour}`,
    element("b", "badge", socket.name || socket.fd || "?"),
    element("span", "", words || role),
  );
}

/**
 * One direction of a connection. A packet travels over the legs that bytes have just travelled.
 * @param {"in" | "out"} direction
 * @param {number} bytes
 * @param {number} mostBytes what fills a buffer
 * @param {Leg[]} legs
 */
function drawLane(direction, bytes, mostBytes, legs) {
  const blocks = Math.min(bytes, BLOCKS.count);
  const beyond = Math.min(1, (bytes - blocks) / mostBytes) * (100 - BLOCKS.percent);
  const fill = element("i", bytes > blocks ? "fill" : "fill blocks");
  fill.style.width = `${(BLOCKS.percent * blocks) / BLOCKS.count + beyond}%`;
  fill.style.setProperty("--blocks", String(blocks));
  const label = element("span", "", bytes ? counted(bytes, "byte") : "");
  const [enter, leave] = direction === "in" ? ["send", "read"] : ["write", "receive"];
  const lane = box(`lane ${direction}`, box("buffer", fill, label), element("i", "packet"));
  lane.title = direction === "in" ? "On the way to the server" : "On the way to the client";
  for (const leg of legs)
    if (leg === enter || leg === leave) lane.classList.add(leg === enter ? "enters" : "leaves");
  return lane;
}

/** @type {(row: Row, picture: Picture) => HTMLElement} */
function drawQueue({ socket, descriptor }, { rows, isStuck }) {
  const isListener = descriptor.role === "listener";
  const names = rows
    .filter((other) => !other.socket.fd && other.socket.port === socket.port)
    .map((other) => other.socket.name);
  // A sample does not give the queue's order. Our own clients are named in the order of arrival.
  const areAllOurs = names.length === socket.queued && names.every(Boolean);
  const waiting = Array.from({ length: Math.min(socket.queued, MOST_IN_QUEUE) }, (_, i) =>
    element("b", `badge ${isStuck ? "stuck" : "ready"}`, areAllOurs ? names[i] : ""),
  );
  const count = socket.queued > MOST_IN_QUEUE ? `: ${socket.queued.toLocaleString("en")}` : "";
  const words = isListener ? [wordy("accept "), `queue${count}`] : ["pipe"];
  const name = element("span", "", ...words);
  return box("lane in queue", box("buffer", name, ...waiting.reverse()));
}

/**
 * The bytes that are in the server's own memory.
 * @param {Row} row
 */
function drawHeld({ socket, descriptor: { held }, debt }) {
  const owed = debt && [debt.bytes && counted(debt.bytes, "byte"), debt.uncounted && "a reply"];
  const output = owed?.filter(Boolean).join(" + ");
  return box(
    "held",
    element("code", "", wordy("fd "), socket.fd),
    held ? chip("ours input", counted(held, "byte"), wordy(" of input")) : "",
    output ? chip(`output ${debt?.full ? "stuck" : "ours"}`, output, wordy(" to send")) : "",
  );
}

/**
 * A wire says that a thread waits for this socket, and what the poll has reported of it.
 * @type {(row: Row, use: "reading" | "writing") => HTMLElement}
 */
function drawWire({ socket: { call }, descriptor, events }, use) {
  const event = use === "reading" ? "readable" : "writable";
  const when = events.find((each) => each.event.includes(event))?.when;
  const isAwaited = call && /write|send|connect/.test(call) === (use === "writing");
  if (!descriptor[use]) return box(isAwaited ? "wire kernel" : "");
  const marks = { running: "▸ ", done: "✓ ", waiting: "" };
  const words = when ? [marks[when] + event] : [wordy("watched "), `for ${use}`];
  const barrier = use === "writing" && descriptor.barrier ? ", barrier" : "";
  const colour = when && when !== "done" ? `ready ${when}` : "kernel";
  return box(`wire ${colour}`, element("span", "", ...words, barrier));
}

/** @type {(threads: Threads, isStuck: boolean) => HTMLElement} */
function drawThread({ call, count }, isStuck) {
  /** @type {Record<string, [colour: string, words: string]>} */
  const withoutCall = {
    running: ["ready", "at work"],
    stopped: ["timer", "held still"],
    hidden: ["idle", "not visible"],
    other: [isStuck ? "stuck" : "idle", "asleep"],
  };
  const hasCall = !Object.hasOwn(withoutCall, call);
  const [colour, words] = hasCall
    ? [isStuck ? "stuck" : "idle", isStuck ? "stuck in " : "asleep in "]
    : withoutCall[call];
  return box(
    `thread ${colour}`,
    template("face"),
    element(
      "span",
      "",
      count > 1 ? `${counted(count, "thread")} ${words}` : words,
      hasCall ? element("code", "", call) : "",
    ),
  );
}

/** @type {(row: Row, picture: Picture, mostBytes: number) => HTMLElement} */
function drawRow(row, picture, mostBytes) {
  const { socket, descriptor, legs } = row;
  const lanes = isConnection(descriptor)
    ? [
        drawLane("in", socket.inbound, mostBytes, legs),
        drawLane("out", socket.outbound + socket.written, mostBytes, legs),
      ]
    : [drawQueue(row, picture)];
  const wires = [drawWire(row, "reading"), ...(lanes[1] ? [drawWire(row, "writing")] : [])];
  const inServer = socket.fd
    ? [drawHeld(row), box("wires", ...wires)]
    : [box("unaccepted", descriptor.closed ? "" : "not accepted")];
  const drawn = box(
    `row ${descriptor.role}`,
    drawOutside(row),
    box("lanes", ...lanes),
    ...inServer,
  );
  if (socket.call) drawn.append(drawThread({ call: socket.call, count: 1 }, picture.isStuck));
  drawn.classList.toggle("closed", descriptor.closed === true);
  drawn.classList.toggle("neglected", row.isNeglected);
  drawn.dataset.fd = socket.fd;
  return drawn;
}

/**
 * The AOF's bytes go from right to left, as a reply's do.
 * @type {(log: Log, legs: Leg[]) => HTMLElement}
 */
function drawLog({ commands, count, written, syncing, synced }, legs) {
  const unnamed = count > commands.length ? ` +${count - commands.length}` : "";
  const onDisk = [synced && `+${counted(synced, "byte")}`, syncing && `fsync of ${syncing} begun`];
  return box(
    "row aof",
    box(
      `outside ${synced ? "ready" : "idle"}`,
      element("b", "badge", "disk"),
      element("span", "", onDisk.filter(Boolean).join(", ")),
    ),
    box("lanes", drawLane("out", written, 1000, legs)),
    box(
      "held",
      element("code", "", "AOF"),
      count ? chip("ours", commands.join(" ") + unnamed) : "",
    ),
  );
}
