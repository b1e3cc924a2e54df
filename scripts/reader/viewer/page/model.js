// What the lines so far say of the server. Nothing here is known in any other way.

/**
 * @typedef {"start" | "top" | "beforeSleep" | "poll" | "afterSleep" | "files" | "timers"} Step
 * @typedef {object} Descriptor
 * @property {"unknown" | "listener" | "client" | "replica" | "master" | "signals" | "child"} role
 * @property {string} [port] for a listener and its clients
 * @property {boolean} [reading]
 * @property {boolean} [writing]
 * @property {boolean} [barrier]
 * @property {boolean} [blocked]
 * @property {boolean} [closed]
 * @typedef {{purpose?: string, deadline?: number}} Timer
 * @typedef {object} Debt what a client is owed
 * @property {number} bytes as far as the trace has counted
 * @property {boolean} [uncounted] whether there is a reply besides, of a size not told
 * @property {boolean} [full] whether it waits for room in the socket, and not for beforesleep
 * @typedef {{commands: string[], count: number, written: number, syncing: number, synced: number}} Log
 */

const COMMANDS_KEPT = 6;
/** @type {Log} */
const EMPTY_LOG = { commands: [], count: 0, written: 0, syncing: 0, synced: 0 };

/** Only the collections are ever changed in place, so that a copy is cheap. */
class State {
  /** @type {Step} */ step = "start";
  turn = "";
  /** @type {Line | undefined} this turn's */ sleep;
  /** The latest reading that the trace gives or implies, in milliseconds. */
  clock = 0;
  /** @type {Map<string, Descriptor>} */ descriptors = new Map();
  /** @type {Map<string, Timer>} */ timers = new Map();
  /** @type {Map<string, Debt>} */ debts = new Map();
  /** @type {Map<string, string>} port to protocol */ services = new Map();
  /** @type {Set<string>} descriptors to forget when the turn ends */ leaving = new Set();
  /** @type {Log | undefined} */ log;
  runningFd = "";
  runningTimer = "";
  lastWatched = "";
  lastSentTo = "";
  /** @type {string | undefined} what a timer created now would be for */ timerPurpose;
  /** @type {Kind} */ previousKind = "unknown";
  /** @type {"descriptors" | "timers" | "debts" | "log" | ""} by the latest line */ changed = "";

  /** @param {{stage: number, tellsWatches: boolean}} server */
  constructor(server) {
    this.server = server;
  }

  copy() {
    return Object.assign(new State(this.server), this, {
      descriptors: new Map(this.descriptors),
      timers: new Map(this.timers),
      debts: new Map(this.debts),
      services: new Map(this.services),
      leaving: new Set(this.leaving),
    });
  }

  /** @param {Line} line */
  apply(line) {
    this.changed = "";
    if (line.kind in LOOP_PATTERNS) this.endCallback();
    EFFECTS[line.kind]?.(this, line.fields, line);
    this.previousKind = line.kind;
  }

  /** A timer that has not been set again is over. */
  endCallback() {
    this.timers.delete(this.runningTimer);
    // Under --quiet, stage 03 drops a client without a word, and does nothing else so silently.
    const dropped = this.server.stage === 3 && this.previousKind === "fired";
    if (dropped && this.descriptors.get(this.runningFd)?.role === "client")
      this.close(this.runningFd);
    this.runningFd = this.runningTimer = "";
    this.timerPurpose = undefined;
  }

  /** @type {(fd: string, changes: Partial<Descriptor>) => void} */
  describe(fd, changes) {
    if (!fd) return; // the trace starts in the middle of a handler
    this.descriptors.set(fd, { role: "unknown", ...this.descriptors.get(fd), ...changes });
    this.changed = "descriptors";
  }

  /** @type {(fd: string, descriptor: Descriptor) => void} */
  open(fd, descriptor) {
    this.descriptors.delete(fd); // the number may have had another owner in this very turn
    this.leaving.delete(fd);
    this.describe(fd, descriptor);
  }

  /** @type {(fd: string, reading: boolean, writing: boolean) => void} */
  watch(fd, reading, writing) {
    this.describe(fd, { reading, writing });
    if (reading || writing) this.leaving.delete(fd);
    else this.leaving.add(fd);
  }

  /**
   * Stage 03 has no tellBackend, so there the handlers' lines have to do.
   * @type {(fd: string, reading: boolean, writing: boolean) => void}
   */
  implyWatch(fd, reading, writing) {
    if (!this.server.tellsWatches) this.watch(fd, reading, writing);
  }

  /** @param {string} fd */
  close(fd) {
    this.debts.delete(fd);
    this.describe(fd, { closed: true, blocked: false });
    this.implyWatch(fd, false, false);
    this.leaving.add(fd);
  }

  /** @type {(fd: string, changes: Partial<Debt>) => void} */
  owe(fd, changes) {
    if (fd) this.debts.set(fd, { bytes: 0, ...this.debts.get(fd), ...changes });
    this.changed = "debts";
  }

  /** @type {(fd: string, bytes: number) => void} */
  pay(fd, bytes) {
    const debt = this.debts.get(fd);
    if (debt?.full) this.owe(fd, { bytes: Math.max(0, debt.bytes - bytes) });
    else this.debts.delete(fd); // if any is left, the next line says how much
    this.changed = "debts";
  }

  /** @type {(id: string, changes: Timer) => void} */
  setTimer(id, changes) {
    if (id) this.timers.set(id, { ...this.timers.get(id), ...changes });
    this.changed = "timers";
  }

  /** @param {number} clock */
  passTime(clock) {
    this.clock = Math.max(this.clock, clock);
  }

  /** @param {(log: Log) => Partial<Log>} change */
  changeLog(change) {
    const log = this.log ?? EMPTY_LOG;
    this.log = { ...log, ...change(log) };
    this.changed = "log";
  }

  /** @param {string} fd */
  serviceOf(fd) {
    return this.services.get(this.descriptors.get(fd)?.port ?? "");
  }

  forgetLeavers() {
    for (const fd of this.leaving) {
      this.descriptors.delete(fd);
      this.debts.delete(fd);
    }
    this.leaving.clear();
  }
}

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
    state.runningFd = fd;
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
    state.changed = "timers";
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
    state.open(fd, { role: "client", port: state.descriptors.get(state.runningFd)?.port });
    state.watch(fd, !state.server.tellsWatches, false);
    state.timerPurpose = `client ${fd}'s idle timeout`;
  },
  refused: (state, { fd }) => state.close(fd),
  left: (state, { fd }) => state.close(fd),
  stopped(state) {
    state.step = "start";
    state.timers.clear();
    state.forgetLeavers();
  },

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
  echoed: (state, { bytes }) => state.owe(state.runningFd, { bytes: Number(bytes) }),
  pending: (state, { fd }) => state.owe(fd, { uncounted: state.previousKind !== "echoed" }),
  sent(state, { fd, bytes }) {
    state.lastSentTo = fd;
    state.pay(fd, Number(bytes));
  },
  socketFull(state, { bytes }) {
    const fd = state.lastSentTo,
      service = state.serviceOf(fd);
    // With the log on, every Redis client's write handler has the barrier.
    state.describe(fd, { barrier: service === "Redis" && state.log !== undefined });
    state.implyWatch(fd, service !== "Echo", true);
    state.owe(fd, { bytes: Number(bytes), full: true });
  },

  logLoaded: (state) => state.changeLog(() => ({})),
  propagate(state, { command }) {
    if (!state.log) return; // it is for replicas only
    state.changeLog((log) => ({
      commands: [...log.commands, command].slice(0, COMMANDS_KEPT),
      count: log.count + 1,
    }));
  },
  logWritten: (state, { bytes }) =>
    state.changeLog((log) => ({ commands: [], count: 0, written: log.written + Number(bytes) })),
  fsync: (state) =>
    state.changeLog((log) => ({
      written: 0,
      syncing: 0,
      synced: log.synced + log.syncing + log.written,
    })),
  // The trace does not say when one ends, but the next starts only after that.
  backgroundFsync: (state) =>
    state.changeLog((log) => ({
      written: 0,
      syncing: log.written,
      synced: log.synced + log.syncing,
    })),

  blocked(state, { fd }) {
    state.describe(fd, { blocked: true });
    state.timerPurpose = `client ${fd}'s wait`;
  },
  resumed: (state, { fd }) => state.describe(fd, { blocked: false }),
  connecting: (state, { fd }) => state.open(fd, { role: "master" }),
  forked: (state) => state.describe(state.lastWatched, { role: "child" }),
  fedReplica: (state, { fd }) => state.describe(fd, { role: "replica" }),
};
