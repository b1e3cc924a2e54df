// Joins the trace and the samples into what the scene shows: a row for each socket, and threads.

const MOST_ROWS = 12;
const BY_NUMBER = new Intl.Collator("en", { numeric: true });

/**
 * @typedef {{fd: string, event: string, bytes: number, index: number}} Fired
 * @typedef {object} Row
 * @property {Socket} socket
 * @property {Descriptor} descriptor
 * @property {Debt | undefined} debt
 * @property {string} service
 * @property {Leg[]} legs that bytes have travelled at this line
 * @property {{event: string, when: "done" | "running" | "waiting"}[]} events of this turn's poll
 * @property {boolean} isNeglected
 * @typedef {object} Picture
 * @property {Row[]} rows
 * @property {number} leftOut how many more rows there would be
 * @property {Threads[]} threads those that sleep on no one row's socket
 * @property {boolean} isStuck
 */

/**
 * In a crowd, those that have something to show come first.
 * @type {(state: State, upcoming: Fired[]) => [Socket, Descriptor][]}
 */
function chooseSockets(state, upcoming) {
  /** @type {(socket: Socket, closed: boolean) => [Socket, Descriptor]} */
  const sampled = (socket, closed) => {
    const { peer, port, reading, writing } = socket;
    return [socket, { role: peer ? "client" : "listener", port, reading, writing, closed }];
  };
  const untold = state.sockets
    .filter(({ fd }) => !state.descriptors.has(fd))
    .map((socket) => sampled(socket, false));
  const gone = state.gone.map(({ name, fd, peer }) =>
    sampled(makeSocket({ name, fd, peer }), true),
  );

  const fds = new Set([state.runningFd, state.lastSentTo, state.lastWatched]);
  for (const fd of state.debts.keys()) if (fds.add(fd).size > MOST_ROWS / 2) break;
  for (const { fd } of [...upcoming.slice(0, MOST_ROWS / 2), ...state.sockets]) fds.add(fd);
  for (const fd of state.descriptors.keys()) if (fds.add(fd).size > 2 * MOST_ROWS) break;
  const told = [...fds].flatMap((fd) => {
    const descriptor = state.descriptors.get(fd);
    const socket = state.sockets.find((each) => each.fd === fd) ?? makeSocket({ fd });
    return descriptor ? [/** @type {[Socket, Descriptor]} */ ([socket, descriptor])] : [];
  });
  return [...told.slice(0, MOST_ROWS), ...untold, ...gone];
}

/** @param {Descriptor} descriptor */
function isConnection({ role }) {
  return !["listener", "signals", "child"].includes(role);
}

/** @type {(a: Row, b: Row) => number} */
function inDrawingOrder(a, b) {
  /** @param {Row} row */
  const rank = ({ descriptor, socket: { name, fd, peer } }) =>
    isConnection(descriptor) ? (name ? `2${name}` : fd ? `3 ${fd}` : `4 ${peer}`) : `1 ${fd}`;
  return BY_NUMBER.compare(rank(a), rank(b));
}

/**
 * Between samples, the trace says what the loop's thread does.
 * @type {(state: State, line: Line, banner: string) => Threads[]}
 */
function threadsByTrace({ step, sample, server }, { kind }, banner) {
  if (!server.isTraced || kind === "stopped") return [];
  const sampled = sample?.threads.find(({ call }) => waitsForMany(call))?.call;
  const poll = sampled ?? (server.stage === 3 || banner.includes("epoll") ? "epoll_wait" : "poll");
  if (kind === "fsync") return [{ call: "fsync", count: 1 }];
  const sleeps = step === "poll" && kind !== "noSleep";
  return [{ call: sleeps ? poll : "running", count: 1 }];
}

/** @type {(timeline: Timeline, index: number, state: State) => Picture} */
function pictureOf(timeline, index, state) {
  const line = timeline.lines[index];
  const sample = line.kind === "sample" || !state.server.isTraced ? state.sample : undefined;
  const neglected = sample ? neglectedIn(sample) : [];
  const fired = state.step === "poll" ? [] : timeline.firedAround(index);
  const running = state.runningFd && fired.filter((event) => event.index <= index).at(-1);
  const upcoming = fired.filter((event) => event.index >= index);

  const rows = chooseSockets(state, upcoming).map(([known, descriptor]) => {
    const socket = { ...known, call: sample ? known.call : "" };
    const legs = [...(state.legs.get(known) ?? state.legs.get(known.fd) ?? [])];
    // What a handler is about to take must be in the kernel, though no sample has seen it.
    const next = upcoming.find(({ fd, event }) => fd === socket.fd && event.includes("readable"));
    if (next && next.bytes > socket.inbound && state.hasJustWoken) legs.push("send");
    if (next) socket.inbound = Math.max(socket.inbound, next.bytes);
    if (next && !isConnection(descriptor)) socket.queued ||= 1;
    return /** @type {Row} */ ({
      socket,
      descriptor,
      debt: state.debts.get(socket.fd),
      service:
        state.server.stage === 6 ? (state.services.get(descriptor.port ?? socket.port) ?? "") : "",
      legs,
      events: fired
        .filter(({ fd }) => fd === socket.fd)
        .map((each) => ({
          event: each.event,
          when: each === running ? "running" : each.index > index ? "waiting" : "done",
        })),
      isNeglected: neglected.some(({ peer }) => peer === socket.peer),
    });
  });

  const threads = (sample?.threads ?? threadsByTrace(state, line, timeline.banner))
    .map(({ call, count }) => ({
      call,
      count: count - rows.filter(({ socket }) => socket.call === call).length,
    }))
    .filter(({ count }) => count > 0);
  const open = rows.filter(({ descriptor }) => isConnection(descriptor) && !descriptor.closed);
  const leftOut = Math.max(
    state.descriptors.size - MOST_ROWS,
    state.unlisted && (state.sample?.connections ?? 0) - open.length,
  );
  return { rows: rows.sort(inDrawingOrder), leftOut, threads, isStuck: neglected.length > 0 };
}
