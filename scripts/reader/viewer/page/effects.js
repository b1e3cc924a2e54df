// What each kind of line changes in the state.

/** @typedef {(state: State, fields: Fields, line: Line) => void} Effect */

/** @type {Effect} */
function fallAsleep(state, { ms, timer }, line) {
  state.step = "poll";
  state.sleep = line;
  if (!timer) return;
  state.setTimer(timer, {});
  const deadline = state.timers.get(timer)?.deadline;
  if (deadline !== undefined) state.passTime(deadline - Number(ms));
}

/** @type {Partial<Record<Kind, Effect>>} */
const EFFECTS = {
  turn(state, { turn }) {
    Object.assign(state, { step: "top", turn, sleep: undefined });
    state.forgetLeavers();
  },
  beforeSleep: (state) => (state.step = "beforeSleep"),
  sleepForTimer: fallAsleep,
  sleepForEver: fallAsleep,
  noSleep: fallAsleep,
  afterSleep: (state) => (state.step = "afterSleep"),
  fired(state, { fd, event }) {
    state.step = "files";
    state.runningFd = state.servedFd = fd;
    if (event.includes("readable")) state.describe(fd, { reading: true });
    if (event.includes("writable")) state.describe(fd, { writing: true });
  },
  due(state, { timer }) {
    state.step = "timers";
    state.runningTimer = timer;
    state.setTimer(timer, {});
    const deadline = state.timers.get(timer)?.deadline;
    if (deadline !== undefined) state.passTime(deadline);
  },

  cron: (state) => state.setTimer(state.runningTimer, { purpose: "the cron" }),
  timerSet(state, { timer, ms, clock }) {
    state.passTime(Number(clock));
    const purpose = state.timers.get(timer)?.purpose ?? state.timerPurpose;
    state.setTimer(timer, { purpose, deadline: Number(clock) + Math.max(0, Number(ms)) });
    if (timer === state.runningTimer) state.runningTimer = "";
  },
  timerDeleted(state, { timer }) {
    state.timers.delete(timer);
  },

  watch(state, { fd, use }) {
    if (use !== "nothing" && state.descriptors.get(fd)?.closed) state.open(fd, { role: "unknown" });
    state.watch(fd, use.includes("reading"), use.includes("writing"));
    state.lastWatched = fd;
  },
  banner(state) {
    // From stage 05 on, the signal pipe is the first thing that the trace sees watched.
    const [first] = state.descriptors.keys();
    if (state.server.stage >= 5 && state.descriptors.get(first)?.role === "unknown")
      state.describe(first, { role: "signals" });
  },
  listens: (state, { fd, port }) => state.open(fd, { role: "listener", port, reading: true }),
  service: (state, { name, port }) => state.services.set(port, name),
  unixService(state) {
    state.services.set("unix", "Redis");
    state.describe(state.lastWatched, { role: "listener", port: "unix" });
  },
  accepted(state, { fd }) {
    state.describe(state.runningFd, { role: "listener" });
    state.changeSocket(state.runningFd, ({ queued }) => ({ queued: Math.max(0, queued - 1) }));
    // Only the next sample can say which of the waiting clients this is.
    state.sockets = state.sockets.filter((socket) => socket.fd);
    state.open(fd, { role: "client", port: state.descriptors.get(state.runningFd)?.port });
    state.watch(fd, !state.server.tellsWatches, false);
    state.timerPurpose = `client ${fd}'s idle timeout`;
  },
  refused: (state, { fd }) => state.close(fd),
  left: (state, { fd }) => state.close(fd),
  stopped(state) {
    state.step = "start";
    state.timers.clear();
    state.sockets = [];
    state.forgetLeavers();
  },
  sample: (state, _, { text }) => state.takeSample(parseSample(text)),

  read: (state, { bytes, kept = "0" }) =>
    state.moveBytes(state.runningFd, Number(bytes), Number(bytes) - Number(kept)),
  query(state, { bytes }) {
    state.moveBytes(state.runningFd, Number(bytes), 0);
    state.hold(Number(bytes));
  },
  request: (state, { bytes }) => state.hold(-Number(bytes)),
  paused(state, { bytes }) {
    state.implyWatch(state.runningFd, false, true);
    state.owe(state.runningFd, { bytes: Number(bytes), full: true });
  },
  sentRest: (state, { bytes }) => state.pay(state.runningFd, Number(bytes)),
  allSent(state) {
    state.debts.delete(state.runningFd);
    state.describe(state.runningFd, { barrier: false });
    state.implyWatch(state.runningFd, true, false);
  },
  echoed(state, { bytes }) {
    state.moveBytes(state.runningFd, Number(bytes), 0);
    state.owe(state.runningFd, { bytes: Number(bytes) });
  },
  pending: (state, { fd }) => state.owe(fd, { uncounted: state.previousKind !== "echoed" }),
  sent(state, { fd, bytes }) {
    state.lastSentTo = fd;
    state.pay(fd, Number(bytes));
  },
  socketFull(state, { bytes }) {
    const fd = state.lastSentTo,
      service = state.serviceOf(fd);
    // With the AOF on, every Redis client's write handler has the barrier.
    state.describe(fd, { barrier: service === "Redis" && state.log !== undefined });
    state.implyWatch(fd, service !== "Echo", true);
    state.owe(fd, { bytes: Number(bytes), full: true });
  },

  logLoaded: (state) => state.changeLog("", () => ({})),
  propagate(state, { command }) {
    if (!state.log) return; // it is for replicas only
    state.changeLog("", (log) => ({
      commands: [...log.commands, command].slice(0, COMMANDS_KEPT),
      count: log.count + 1,
    }));
  },
  logWritten: (state, { bytes }) =>
    state.changeLog("write", (log) => ({
      commands: [],
      count: 0,
      written: log.written + Number(bytes),
    })),
  fsync: (state) =>
    state.changeLog("receive", (log) => ({
      written: 0,
      syncing: 0,
      synced: log.synced + log.syncing + log.written,
    })),
  // One starts only after the last has ended.
  backgroundFsync: (state) =>
    state.changeLog("receive", (log) => ({
      written: 0,
      syncing: log.written,
      synced: log.synced + log.syncing,
    })),

  blocked(state, { fd }) {
    state.describe(fd, { blocked: true });
    state.timerPurpose = `client ${fd}'s wait`;
  },
  resumed(state, { fd }) {
    state.servedFd = fd;
    state.describe(fd, { blocked: false });
  },
  connecting: (state, { fd }) => state.open(fd, { role: "master" }),
  masterAnswered: (state) => state.changeSocket(state.runningFd, () => ({ outbound: 0 })),
  forked: (state) => state.describe(state.lastWatched, { role: "child" }),
  fedReplica: (state, { fd }) => state.describe(fd, { role: "replica" }),
};
