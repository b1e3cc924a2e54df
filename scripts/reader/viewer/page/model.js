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
 * @property {number} [held] bytes that have been read, and are not yet a whole request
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
  /** Whose requests are being run. A client that is resumed has no event of its own. */
  servedFd = "";
  runningTimer = "";
  lastWatched = "";
  lastSentTo = "";
  /** @type {string | undefined} what a timer created now would be for */ timerPurpose;
  /** @type {Kind} */ previousKind = "unknown";
  hasJustWoken = false;
  /** @type {Sample | undefined} the latest */ sample;
  /** @type {Socket[]} that sample's, with what the trace has told since */ sockets = [];
  /** @type {Socket[]} those that the latest line has found closed */ gone = [];
  /** How many connections the sample had no room for. */
  unlisted = 0;
  /** @type {Map<Socket | string, Leg[]>} at the latest line, by socket or fd */ legs = new Map();

  /** @param {{stage: number, isTraced: boolean, tellsWatches: boolean}} server */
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
      legs: new Map(this.legs),
    });
  }

  /** @param {Line} line */
  apply(line) {
    if (this.legs.size) this.legs.clear();
    this.hasJustWoken = this.step === "poll" && line.kind in LOOP_PATTERNS;
    // No sample came during that sleep, so nothing says that the kernel still has what was written.
    if (this.hasJustWoken && this.sockets.some(({ written }) => written))
      this.sockets = this.sockets.map((socket) => ({ ...socket, written: 0 }));
    if (line.kind in LOOP_PATTERNS) this.endCallback();
    // Without the loop's lines, nothing would ever tell us to forget a descriptor.
    if (this.server.isTraced || line.kind === "sample" || line.kind === "service")
      EFFECTS[line.kind]?.(this, line.fields, line);
    if (line.kind !== "sample") this.previousKind = line.kind;
  }

  /** @param {Sample} sample */
  takeSample(sample) {
    /** @type {(sockets: Socket[], wanted: Socket) => Socket | undefined} */
    const find = (sockets, { port, peer }) =>
      sockets.find((socket) => socket.port === port && socket.peer === peer);
    const { isTraced } = this.server;
    for (const now of sample.sockets) {
      const before = find(this.sockets, now) ?? (this.unlisted ? now : makeSocket({}));
      // The feeder forgets a client that it has hung up, though the kernel may still hold its bytes.
      if (before.name && !now.name) Object.assign(now, { name: before.name, ended: true });
      this.legs.set(now, legsBetween(before, now, now.name !== "" && !isTraced));
    }
    this.unlisted = sample.connections - sample.sockets.filter(({ peer }) => peer).length;
    const canTellGone = !isTraced && !this.unlisted;
    this.gone = this.sockets.filter((old) => canTellGone && old.peer && !find(sample.sockets, old));
    Object.assign(this, { sample, sockets: sample.sockets });
    // The trace does not say when the other thread's fsync ends, but a sample shows that it has.
    if (
      this.log?.syncing &&
      !sample.threads.some(({ call }) => /sync|running|hidden|stopped/.test(call))
    )
      this.changeLog("receive", (log) => ({ syncing: 0, synced: log.synced + log.syncing }));
  }

  /** @type {(fd: string, read: number, written: number) => void} */
  moveBytes(fd, read, written) {
    /** @type {Leg[]} */
    const legs = [];
    if (read) legs.push("read");
    if (written) legs.push("write");
    this.legs.set(fd, legs);
    this.changeSocket(fd, (socket) => ({
      inbound: Math.max(0, socket.inbound - read),
      written: socket.written + written,
      sent: Math.max(socket.sent, read),
      awaits: socket.name !== "" && !written,
    }));
  }

  /** @type {(fd: string, change: (socket: Socket) => Partial<Socket>) => void} */
  changeSocket(fd, change) {
    this.sockets = this.sockets.map((old) =>
      fd && old.fd === fd ? { ...old, ...change(old) } : old,
    );
  }

  /** @param {number} bytes more or fewer in the input buffer of the client that is being served */
  hold(bytes) {
    const held = this.descriptors.get(this.servedFd)?.held ?? 0;
    this.describe(this.servedFd, { held: Math.max(0, held + bytes) });
  }

  /** A timer that has not been set again is over. */
  endCallback() {
    this.timers.delete(this.runningTimer);
    // Under --quiet, stage 03 drops a client without a word, and does nothing else so silently.
    const dropped = this.server.stage === 3 && this.previousKind === "fired";
    if (dropped && this.descriptors.get(this.runningFd)?.role === "client")
      this.close(this.runningFd);
    this.runningFd = this.servedFd = this.runningTimer = "";
    this.timerPurpose = undefined;
  }

  /** @type {(fd: string, changes: Partial<Descriptor>) => void} */
  describe(fd, changes) {
    if (!fd) return; // the trace starts in the middle of a handler
    this.descriptors.set(fd, { role: "unknown", ...this.descriptors.get(fd), ...changes });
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
    this.describe(fd, { closed: true, blocked: false, held: 0 });
    this.sockets = this.sockets.filter((socket) => socket.fd !== fd);
    this.implyWatch(fd, false, false);
    this.leaving.add(fd);
  }

  /** @type {(fd: string, changes: Partial<Debt>) => void} */
  owe(fd, changes) {
    if (fd) this.debts.set(fd, { bytes: 0, ...this.debts.get(fd), ...changes });
  }

  /** @type {(fd: string, bytes: number) => void} */
  pay(fd, bytes) {
    const debt = this.debts.get(fd);
    this.moveBytes(fd, 0, bytes);
    if (debt?.full) this.owe(fd, { bytes: Math.max(0, debt.bytes - bytes) });
    else this.debts.delete(fd); // if any is left, the next line says how much
  }

  /** @type {(id: string, changes: Timer) => void} */
  setTimer(id, changes) {
    if (id) this.timers.set(id, { ...this.timers.get(id), ...changes });
  }

  /** @param {number} clock */
  passTime(clock) {
    this.clock = Math.max(this.clock, clock);
  }

  /** @type {(leg: Leg | "", change: (log: Log) => Partial<Log>) => void} */
  changeLog(leg, change) {
    const log = this.log ?? EMPTY_LOG;
    if (leg) this.legs.set("AOF", [leg]);
    this.log = { ...log, ...change(log) };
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
