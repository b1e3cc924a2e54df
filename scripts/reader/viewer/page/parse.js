// From the text that a server printed to lines of known kinds.

const LONGEST_LINE = 400;
const LONGEST_SAMPLE = 4000;

/** What the loop itself says. A text with none of these is not a trace. */
const LOOP_PATTERNS = {
  turn: /^\| turn (?<turn>\d+)$/,
  beforeSleep: /^\| +beforesleep$/,
  sleepForTimer: /^\| +sleep up to (?<ms>\d+) ms, for timer (?<timer>\d+)$/,
  sleepForEver: /^\| +sleep until a descriptor is ready$/,
  noSleep: /^\| +no sleep: told not to wait$/,
  afterSleep: /^\| +aftersleep$/,
  fired: /^\| +fd (?<fd>\d+) is (?<event>readable|writable|readable and writable)$/,
  due: /^\| +timer (?<timer>\d+) is due$/,
};

/** What a function says, after the bar and the indent. */
const FUNCTION_PATTERNS = {
  cron: /^serverCron: /,
  timerSet: /^\w+: timer (?<timer>\d+) is set for (?<ms>-?\d+) ms \(clock: (?<clock>\d+) ms\)$/,
  timerDeleted: /^aeDeleteTimeEvent: timer (?<timer>\d+)$/,
  watch:
    /^tellBackend: watch fd (?<fd>\d+) for (?<use>nothing|reading and writing|reading|writing)$/,
  listens: /^\w+: fd (?<fd>\d+) listens on port (?<port>\d+)$/,
  accepted: /^acceptClients: fd (?<fd>\d+)$/,
  read: /^readFromClient: (?<bytes>\d+) bytes$/,
  nothingToRead: /^readFromClient: nothing to read$/,
  paused: /^pauseClient: the socket is full, with (?<bytes>\d+) bytes to go$/,
  sent: /^(?!feedReplicas)\w+: (?<bytes>\d+) bytes to client (?<fd>\d+)$/,
  sentRest: /^writeToClient: (?<bytes>\d+) bytes$/,
  allSent: /^(?:resumeClient|removeWriteHandler): all sent$/,
  stillActive: /^dropIfIdle: client (?<fd>\d+) has (?<ms>\d+) ms left$/,
  stopRequested: /^requestStop: (?<reason>.+)$/,
  echoed: /^echoInput: (?<bytes>\d+) bytes$/,
  pending: /^connWrite: client (?<fd>\d+) is pending$/,
  socketFull: /^installWriteHandler: the socket is full, with (?<bytes>\d+) bytes to go$/,
  query: /^readQueryFromClient: (?<bytes>\d+) bytes$/,
  request: /^processInputBuffer: a request of (?<bytes>\d+) bytes, argc \d+$/,
  partRequest: /^processInputBuffer: waiting for the rest$/,
  outOfTime: /^processInputBuffer: out of time, with (?<bytes>\d+) bytes to go$/,
  call: /^call: (?<command>.+)$/,
  queued: /^processCommand: (?<command>\S+) queued$/,
  rejected: /^processCommand: refused with (?<error>.+)$/,
  propagate: /^propagate: (?<command>.+)$/,
  logWritten: /^flushAppendOnlyFile: write (?<bytes>\d+) bytes$/,
  fsync: /^\w+: fsync$/,
  backgroundFsync: /^fsyncEverySecond: fsync on another thread$/,
  expired: /^activeExpireCycle: (?<count>\d+) expired/,
  rehash: /^rehashKeyspace: /,
  blocked: /^(?:blockForKeys|blockUntilWoken): client (?<fd>\d+) waits$/,
  served: /^serveBlockedClients: an element for client (?<fd>\d+)$/,
  waitEnded: /^(?:blockTimedOut|wakeClientsInWait): client (?<fd>\d+)$/,
  resumed: /^resumeClients: client (?<fd>\d+)$/,
  connecting: /^connectToMaster: fd (?<fd>\d+)$/,
  toldMaster: /^tellMaster: (?<command>.+)$/,
  masterAnswered: /^takeLine: the master answers$/,
  snapshotReceived: /^receiveSnapshot: (?<bytes>\d+) bytes$/,
  streamReceived: /^followStream: (?<bytes>\d+) bytes$/,
  forked: /^startSnapshot: process \d+ writes it$/,
  reaped: /^reapChild: process \d+ has ended$/,
  fedReplica: /^(?:sendPiece|feedReplicas): \d+ bytes .*client (?<fd>\d+)$/,
  acksRequested: /^feedReplicas: GETACK$/,
};

/** What a server prints with or without --trace, and what the feeder adds. */
const MESSAGE_PATTERNS = {
  banner: /^Stage 0(?<stage>[1-6]): /,
  service: /^(?<name>Echo|Redis) on \S+:(?<port>\d+)\. Try: /,
  unixService: /^Redis on unix:/,
  logLoaded: /^Loaded \d+ keys? from .*appendonly\.aof$/,
  following: /^Following \S+, from a snapshot/,
  connected: /^client (?<fd>\d+) connected from /,
  refused: /^client (?<fd>\d+) refused: (?<reason>.+)$/,
  left: /^client (?<fd>\d+) left: (?<reason>.+) \(\d+ connected\)$/,
  stopped: /^Stopped by /,
  sample: /^~ server /,
  gap: /^~ gap$/,
  blind: /^~ blind$/,
};

/**
 * @typedef {keyof typeof LOOP_PATTERNS | keyof typeof FUNCTION_PATTERNS |
 *   keyof typeof MESSAGE_PATTERNS | "unknown"} Kind
 * @typedef {Record<string, string>} Fields what the pattern's named groups caught
 * @typedef {{text: string, kind: Kind, fields: Fields, note?: string, idle?: boolean}} Line
 */

const [LOOP_KINDS, FUNCTION_KINDS, MESSAGE_KINDS] = [
  LOOP_PATTERNS,
  FUNCTION_PATTERNS,
  MESSAGE_PATTERNS,
].map((patterns) => /** @type {[Kind, RegExp][]} */ (Object.entries(patterns)));

/**
 * Takes out what a terminal or an editor adds, and disarms characters that would reorder the text.
 * @param {string} raw
 */
function cleanLine(raw) {
  return (
    raw
      .slice(0, raw.startsWith("~") ? LONGEST_SAMPLE : LONGEST_LINE)
      // eslint-disable-next-line no-control-regex -- colour codes start with one
      .replace(/\x1b\[[0-9;?]*[A-Za-z]|\ufeff/g, "")
      .replace(/^\^[CZ]/, "")
      .trimEnd()
      .replace(/(?!\t)[\p{Cc}\p{Bidi_Control}]/gu, "\ufffd")
  );
}

/**
 * @param {string} text
 * @returns {Line}
 */
function parseLine(text) {
  /** @type {(kinds: [Kind, RegExp][], subject: string) => Line | undefined} */
  const match = (kinds, subject) => {
    const found = kinds.find(([, pattern]) => pattern.test(subject));
    return found && { text, kind: found[0], fields: found[1].exec(subject)?.groups ?? {} };
  };
  const line = text.startsWith("|")
    ? (match(LOOP_KINDS, text) ?? match(FUNCTION_KINDS, text.slice(1).trimStart()))
    : match(MESSAGE_KINDS, text);
  return line ?? { text, kind: "unknown", fields: {} };
}

/**
 * In a recording, "## " starts the title, and "# " a note on the line above.
 * @param {string} text
 */
function parseTrace(text) {
  /** @type {Line[]} */
  const lines = [];
  for (const raw of text.split("\n")) {
    const clean = cleanLine(raw);
    if (clean.startsWith("# ") && lines.length) lines[lines.length - 1].note = clean.slice(2);
    else if (clean && !clean.startsWith("## ")) lines.push(parseLine(clean));
  }
  return lines;
}

/** @param {Line} line */
function isSleep({ kind }) {
  return kind === "sleepForTimer" || kind === "sleepForEver" || kind === "noSleep";
}
