// Finds the function that printed a line, by matching the line against the formats in the source.

/**
 * @typedef {{name: string, path: string, firstLine: number, lines: string[]}} CFunction
 * @typedef {{within: CFunction, offset: number}} Place
 * @typedef {Place & {pattern: RegExp}} Printer
 */

/** @type {Record<string, string>} */
const PRINTED_PREFIXES = { trace: "| ", aeTrace: "| ", logClient: "client ", say: "" };
const PRINTING_CALL = /\b(trace|aeTrace|logClient|say)\((?:loop, )?"((?:[^"\\]|\\.)*)"/;

/**
 * The work that a line tells of, where that is not the statement after the one that prints it.
 * @type {Partial<Record<Kind, RegExp>>}
 */
const WORK = {
  turn: /turn\+\+/,
  due: /proc\(/,
  cron: /return/,
  timerSet: /\barm\(|deadlineAfter\(/,
  watch: /aeBackendWatch/,
  listens: /listenOn\(|describeLocalAddress/,
  accepted: /\baccept\w*\(/,
  read: /readSome\(/,
  query: /connRead\(/,
  echoed: /connRead\(/,
  sent: /sendOutput\(/,
  sentRest: /writeSome\(/,
  socketFull: /aeCreateFileEvent/,
  pending: /listAppend/,
  request: /parseRequest\(/,
  partRequest: /!= PARSE_DONE/,
  call: /proc\(/,
  propagate: /append\(argc/,
  logWritten: /\bwrite\(/,
  backgroundFsync: /startBackgroundFsync/,
  expired: /while \(backlog/,
  blocked: /listAppend|blockForKeys\(/,
  toldMaster: /writeSome\(/,
  connecting: /\bconnect\(/,
  snapshotReceived: /fwrite/,
  streamReceived: /parseRequest\(/,
  forked: /fork\(/,
  connected: /Count\+\+/,
  left: /close\(|aeDeleteFileEvent/,
};

/** @type {(place: Place, kind: Kind) => Place} */
function moveToWork({ within, offset }, kind) {
  /** @param {(code: string, at: number) => unknown} test */
  const find = (test) =>
    within.lines.findIndex((code, at) => at > 0 && !PRINTING_CALL.test(code) && test(code, at));
  const named = find((code) => WORK[kind]?.test(code));
  const end = within.lines.findIndex((code, at) => at >= offset && /;$/.test(code));
  const next = find((code, at) => at > end && /^ +[a-z]/i.test(code));
  // For what the server only announces, the announcing is the work.
  const isWork = named === -1 && (next === -1 || kind in MESSAGE_PATTERNS);
  return { within, offset: isWork ? offset : named === -1 ? next : named };
}

/** @type {(path: string, text: string) => CFunction[]} */
function findFunctions(path, text) {
  const definitions = text.matchAll(/^\w[^\n(=;]*\b(\w+)\([^;{]*\{\n[^]*?^\}$/gm);
  return [...definitions].map((match) => ({
    name: match[1],
    path,
    firstLine: text.slice(0, match.index).split("\n").length,
    lines: match[0].split("\n"),
  }));
}

/** @param {string} format as printf takes it */
function patternForFormat(format) {
  const pieces = format.split(/(?:%[.*lz]*[a-z])+/);
  return new RegExp(`^${pieces.map((piece) => piece.replace(/[^\w ]/g, "\\$&")).join(".*")}$`);
}

class StageSource {
  /** @param {[path: string, text: string][]} files */
  constructor(files) {
    this.functions = files.flatMap(([path, text]) => findFunctions(path, text));
    /** @type {Printer[]} */
    this.printers = this.functions.flatMap((within) =>
      within.lines.flatMap((code, offset) => {
        const call = PRINTING_CALL.exec(code);
        return call
          ? [{ within, offset, pattern: patternForFormat(PRINTED_PREFIXES[call[1]] + call[2]) }]
          : [];
      }),
    );
    // The longest first, since "  %s" would match nearly anything.
    this.printers.sort((a, b) => b.pattern.source.length - a.pattern.source.length);
  }

  /**
   * @param {Line} line
   * @returns {Place | undefined}
   */
  find(line) {
    const place = this.findPrinter(line);
    return place && place.offset > 0 ? moveToWork(place, line.kind) : place;
  }

  /**
   * @param {Line} line
   * @returns {Place | undefined}
   */
  findPrinter({ kind, text }) {
    const hook = this.functions.find(
      ({ name }) => name === kind && /^(before|after)Sleep$/.test(name),
    );
    if (hook) return { within: hook, offset: 0 };

    const name = /^\| +(\w+):/.exec(text)?.[1];
    const named = this.functions.find((candidate) => candidate.name === name);
    const printers =
      kind === "unknown" ? [] : this.printers.filter(({ pattern }) => pattern.test(text));
    const own = printers.find(({ within }) => within === named);
    if (own || !named) return own ?? printers[0];

    // A helper printed it in this function's name.
    const offset = named.lines.findIndex(
      (code) => /aeTraceTimer|traceCommand/.test(code) || code.includes(`"${name}"`),
    );
    return offset === -1 && printers.length > 1 ? printers[0] : { within: named, offset };
  }
}

/** @type {Map<number, StageSource>} */
const stageSources = new Map();

/** @param {number} stage */
function sourceOf(stage) {
  const source =
    stageSources.get(stage) ??
    new StageSource(bundled("source").filter(([path]) => path.startsWith(`0${stage}-`)));
  stageSources.set(stage, source);
  return source;
}
