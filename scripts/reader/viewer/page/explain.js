// A sentence for each kind of line.

/** @type {(count: string | number, noun: string) => string} */
function counted(count, noun) {
  return `${Number(count).toLocaleString("en")} ${noun}${Number(count) === 1 ? "" : "s"}`;
}

/** @type {(state: State, id: string) => string} */
function nameTimer(state, id) {
  const purpose = state.timers.get(id)?.purpose;
  return purpose ? `timer ${id} (${purpose})` : `timer ${id}`;
}

/** @type {(fields: Fields, state: State) => string} */
function explainFired({ fd, event }, state) {
  const role = state.descriptors.get(fd)?.role;
  if (role === "listener")
    return `The listener, ${fd}, is readable: someone is waiting to be accepted.`;
  if (role === "signals") return `The signal pipe, ${fd}, is readable: a signal has come.`;
  const calls =
    event === "readable" ? "a read" : event === "writable" ? "a write" : "a read or a write";
  return `Descriptor ${fd} is ${event}: ${calls} will not block, so its handler runs.`;
}

/** @param {Socket} socket */
function nameSocket({ name, fd, peer }) {
  return peer ? `client ${name || fd}` : "a new client";
}

/**
 * Who waits for the server, and what its threads do meanwhile.
 * @param {Sample} sample
 */
function explainSample({ threads, sockets }) {
  if (!threads.length) return "The server does not listen on any TCP port.";
  const queued = sockets.reduce((sum, socket) => sum + socket.queued, 0);
  const unread = sockets.filter(({ fd, inbound }) => fd && inbound);
  const bytes = sockets.reduce((sum, socket) => sum + socket.inbound, 0);
  const waiting = [
    queued && `${counted(queued, "client")} to be accepted`,
    bytes && `${counted(bytes, "byte")} to be read`,
  ].filter(Boolean);
  const work = waiting.length
    ? `The kernel holds ${waiting.join(" and ")}.`
    : "Nothing waits to be read.";

  const count = threads.reduce((sum, group) => sum + group.count, 0);
  const [{ call }] = threads;
  const subject = count === 1 ? "The only thread" : "A thread";
  const awaited = sockets.find((socket) => socket.call);
  const unwatched = unread.find(({ reading }) => !reading);
  if (call === "stopped") return `${work} The server is held still.`;
  if (call === "hidden") return `${work} This system does not show where threads sleep.`;
  if (threads.some((group) => group.call === "running")) return `${work} ${subject} is at work.`;
  const calls = threads.map((group) => `${group.count.toLocaleString("en")} in ${group.call}`);
  if (count > 1) return `${work} All threads sleep: ${calls.join(", ")}.`;
  if (awaited)
    return `${work} ${subject} sleeps in ${call}, and waits just for ${nameSocket(awaited)}.`;
  if (unwatched && call.startsWith("epoll"))
    return `${work} ${subject} sleeps in ${call}, which does not watch ${nameSocket(unwatched)} for reading.`;
  return `${work} ${subject} sleeps${call === "other" ? "" : ` in ${call}`}.`;
}

/** @type {Record<Kind, (fields: Fields, state: State, previous?: Line) => string>} */
const EXPLANATIONS = {
  turn: ({ turn }, _, previous) =>
    previous && (isSleep(previous) || previous.kind === "afterSleep")
      ? `Turn ${turn} begins. The last poll found nothing: its timeout was 0, or a signal interrupted it.`
      : `Turn ${turn} begins.`,
  beforeSleep: () => "Before it sleeps, the loop finishes the work that handlers have put off.",
  sleepForEver: () =>
    "The loop has no timer to wake for, so it sleeps until a descriptor is ready.",
  sleepForTimer: ({ ms, timer }, state) =>
    ms === "0"
      ? `The loop polls without sleeping, because ${nameTimer(state, timer)} is due already.`
      : `The loop sleeps for ${ms} ms at most, because ${nameTimer(state, timer)} is due then.`,
  noSleep: () => "There is work in hand, so the loop polls without sleeping.",
  afterSleep: () => "The poll has returned, and the loop is awake.",
  fired: explainFired,
  due: ({ timer }, state) => `The deadline of ${nameTimer(state, timer)} has come, so it runs.`,

  cron: () => "The cron does its regular chores.",
  timerSet: ({ timer, ms }, state) => `The loop is to run ${nameTimer(state, timer)} in ${ms} ms.`,
  timerDeleted: ({ timer }) => `Timer ${timer} is deleted, and will not run again.`,
  watch: ({ fd, use }) =>
    use === "nothing"
      ? `The loop stops watching descriptor ${fd}.`
      : `From now on, the loop watches descriptor ${fd} for ${use}.`,
  listens: ({ fd, port }) => `Descriptor ${fd} listens for clients on port ${port}.`,
  accepted: ({ fd }) => `accept returns a new client's socket, descriptor ${fd}.`,
  read: ({ bytes }) =>
    `The handler reads ${counted(bytes, "byte")}, and writes back all that fits.`,
  nothingToRead: () => "read would block, so the handler returns.",
  paused: ({ bytes }) =>
    `The socket is full. The server keeps ${counted(bytes, "byte")} for later.`,
  sent: ({ bytes, fd }) => `Client ${fd}'s socket takes ${counted(bytes, "byte")}.`,
  sentRest: ({ bytes }) => `The socket takes ${counted(bytes, "byte")} of what was kept.`,
  allSent: () => "Nothing more is owed, so there is no need to watch for room to write.",
  stillActive: ({ fd, ms }) =>
    `Client ${fd} has spoken since its timer was set, and has ${ms} ms left.`,
  stopRequested: ({ reason }) => `${reason} asks the loop to stop after this turn.`,
  echoed: ({ bytes }) => `The handler reads ${counted(bytes, "byte")} to echo.`,
  pending: ({ fd }) => `Output for client ${fd} is queued, and not yet sent.`,
  socketFull: ({ bytes }) =>
    `The socket is full, so ${counted(bytes, "byte")} must wait for a write handler.`,
  query: ({ bytes }) =>
    `The handler reads ${counted(bytes, "byte")} into the client's input buffer.`,
  request: ({ bytes }) => `The parser finds a whole request of ${counted(bytes, "byte")}.`,
  partRequest: () => "The buffer holds only part of a request.",
  outOfTime: ({ bytes }) =>
    `This client has had its share of the turn. It keeps ${counted(bytes, "byte")} for later.`,
  call: ({ command }) => `The command runs: ${command}`,
  queued: ({ command }) => `${command} is queued until EXEC.`,
  rejected: ({ error }) => `The command is refused with ${error}.`,
  propagate: ({ command }, state) =>
    `${command} has changed data, so it is queued for ${state.log ? "the AOF" : "the AOF or replicas"}.`,
  logWritten: ({ bytes }) =>
    `write hands the AOF's buffer, ${counted(bytes, "byte")}, to the kernel.`,
  fsync: () => "fsync returns only when the disk has all that was written.",
  backgroundFsync: () => "Another thread waits for the disk, so that the loop need not.",
  expired: ({ count }) => `The server deletes ${counted(count, "expired key")}.`,
  rehash: () => "The cron moves some keys to the resized table.",
  blocked: ({ fd }) => `Client ${fd} is blocked: it gets no reply for now.`,
  served: ({ fd }) => `An element is popped for client ${fd}, which was waiting for one.`,
  waitEnded: ({ fd }) => `Client ${fd}'s wait is over.`,
  resumed: ({ fd }) => `The server takes up client ${fd} where it left off.`,
  connecting: ({ fd }) => `The server starts to connect to its master, on descriptor ${fd}.`,
  toldMaster: ({ command }) => `The replica sends ${command} to its master.`,
  masterAnswered: () => "A line has come from the master.",
  snapshotReceived: ({ bytes }) =>
    `The replica stores ${counted(bytes, "byte")} of the master's snapshot.`,
  streamReceived: ({ bytes }) =>
    `The replica has ${counted(bytes, "byte")} of the master's commands to run.`,
  forked: () => "A child process writes a snapshot. Its pipe will close when it ends.",
  reaped: () => "The snapshot's child process has ended.",
  fedReplica: ({ fd }) => `More is queued for the replica on descriptor ${fd}.`,
  acksRequested: () => "The master asks its replicas how far they have got.",

  banner: () => "The server starts.",
  service: ({ name, port }) => `${name} is served on port ${port}.`,
  unixService: () => "Redis is served on a Unix socket too.",
  logLoaded: () => "The AOF has been read back, and new writes will be added to it.",
  following: () => "The snapshot is loaded, and the replica follows its master from here.",
  connected: ({ fd }) => `Client ${fd} is in.`,
  refused: ({ fd, reason }) => `Client ${fd} is turned away: ${reason}.`,
  left: ({ fd, reason }) => `Client ${fd} is closed: ${reason}.`,
  stopped: () => "The server has stopped.",
  sample: (_, { sample }) => (sample ? explainSample(sample) : ""),
  gap: () =>
    "This page has joined a long run, and the lines between its start and now are lost. " +
    "Earlier clients and timers appear when a line or a sample mentions them.",
  blind: () => "This system has no /proc, so the scene shows only what a trace says.",
  unknown: (_, { server }) =>
    server.isTraced
      ? "The viewer does not know this line, so it changes nothing here."
      : "The server prints a line.",
};
