// A trace's lines, the state after any one of them, and the ways to move among them.

const CHECKPOINT_GAP = 2000;
/** @type {Set<Kind>} */
const TICK_KINDS = new Set(["afterSleep", "due", "cron", "timerSet", "turn", "beforeSleep"]);
/** @type {Partial<Record<Kind, number>>} the first stage that prints each */
const FIRST_STAGES = {
  watch: 4,
  noSleep: 4,
  sleepForTimer: 5,
  due: 5,
  beforeSleep: 6,
  afterSleep: 6,
};

class Timeline {
  /** @type {Line[]} */ lines = [];
  server = { stage: 3, isTraced: false, tellsWatches: false };
  banner = "";
  /** @type {Timeline[]} other servers, to be shown in step with this one */ beside = [];
  /** What fills a buffer in the scene. The kernel does not say how much one could hold. */
  mostBytes = 16384;
  /** The latest sample, if only idle ticks have come since. */
  standingSample = "";
  /** The state before every CHECKPOINT_GAP-th line, so that no step replays more than that. */
  checkpoints = [new State(this.server)];
  /** The first line since the latest sleep. */
  wokeAt = 0;
  /** The last line that cannot turn out to be part of an idle tick. */
  lastSettled = 0;

  /** @param {Line[]} lines */
  append(lines) {
    for (const line of lines) {
      if (line.text === this.standingSample && !line.note) continue;
      if (line.kind === "sample") this.learnFromSample(line);
      else if (!TICK_KINDS.has(line.kind) && !isSleep(line)) this.standingSample = "";
      // A handler's read is followed by its write, and only this line tells how much did not fit.
      const previous = this.lines.at(-1);
      if (line.kind === "paused" && previous?.kind === "read")
        previous.fields.kept = line.fields.bytes;
      const index = this.lines.push(line) - 1;
      this.learnAboutServer(line);
      if (isSleep(line)) this.endWaking(index);
      if (!TICK_KINDS.has(line.kind)) this.lastSettled = index;
    }
  }

  /** @param {Line} line */
  learnFromSample({ text }) {
    this.standingSample = text;
    for (const [, bytes] of text.matchAll(/bound=(\d+)/g))
      this.mostBytes = Math.max(this.mostBytes, Number(bytes));
  }

  /** @param {Line} line */
  learnAboutServer({ kind, fields, text }) {
    const { server } = this;
    const { stage, isTraced, tellsWatches } = server;
    server.isTraced ||= kind in LOOP_PATTERNS;
    server.tellsWatches ||= kind === "watch";
    if (kind === "banner") [server.stage, this.banner] = [Number(fields.stage), text];
    else if (!this.banner) server.stage = Math.max(stage, FIRST_STAGES[kind] ?? 0);
    if (
      stage !== server.stage ||
      isTraced !== server.isTraced ||
      tellsWatches !== server.tellsWatches
    )
      this.checkpoints.length = 1;
  }

  /**
   * In an idle tick, the cron runs, finds nothing to do, and the loop sleeps for it again.
   * @param {number} sleep
   */
  endWaking(sleep) {
    const waking = this.lines.slice(this.wokeAt, sleep + 1).filter(({ kind }) => kind !== "sample");
    const { timer } = this.lines[sleep].fields;
    const idle =
      waking.some((line) => line.kind === "cron") &&
      waking.every(
        (line) =>
          (TICK_KINDS.has(line.kind) || isSleep(line)) &&
          !line.note &&
          (line.fields.timer ?? timer) === timer,
      );
    for (const line of waking) line.idle = idle;
    this.wokeAt = sleep + 1;
  }

  /** @param {number} index */
  stateAfter(index) {
    const wanted = Math.floor(index / CHECKPOINT_GAP);
    const nearest = Math.min(wanted, this.checkpoints.length - 1);
    const state = this.checkpoints[nearest].copy();
    for (let i = nearest * CHECKPOINT_GAP; i <= index; i++) {
      if (i === this.checkpoints.length * CHECKPOINT_GAP) this.checkpoints.push(state.copy());
      state.apply(this.lines[i]);
    }
    return state;
  }

  /** Drops the older half of the lines, but not what they said. Returns how many went. */
  forgetOlderHalf() {
    this.stateAfter(this.lines.length - 1);
    const count = this.checkpoints.splice(0, this.checkpoints.length >> 1).length * CHECKPOINT_GAP;
    this.lines.splice(0, count);
    this.wokeAt = Math.max(0, this.wokeAt - count);
    this.lastSettled = Math.max(0, this.lastSettled - count);
    return count;
  }

  /**
   * The nearest line in one direction that passes a test, or -1.
   * @type {(from: number, direction: number, test: (line: Line) => unknown) => number}
   */
  seek(from, direction, test) {
    for (let i = from + direction; i >= 0 && i < this.lines.length; i += direction)
      if (test(this.lines[i])) return i;
    return -1;
  }

  /**
   * All that this turn's poll reported, which the trace tells of one handler at a time.
   * @param {number} index
   * @returns {Fired[]}
   */
  firedAround(index) {
    /** @param {Line} line */
    const isEdge = (line) => line.kind === "turn" || isSleep(line);
    if (isEdge(this.lines[index])) return [];
    const start = this.seek(index, -1, isEdge) + 1,
      end = this.seek(index, 1, isEdge);
    const turn = this.lines.slice(start, end === -1 ? undefined : end);
    return turn.flatMap(({ kind, fields: { fd, event } }, i) => {
      if (kind !== "fired") return [];
      const reads = ["read", "query", "echoed"].includes(turn[i + 1]?.kind);
      return [{ fd, event, bytes: reads ? Number(turn[i + 1].fields.bytes) : 0, index: start + i }];
    });
  }
}

/**
 * A recording with several banners is of several servers, and has one sample of each for each step.
 * @param {Line[]} lines
 */
function timelineOf(lines) {
  const starts = lines.flatMap(({ kind }, index) => (kind === "banner" ? [index] : []));
  const parts = starts.map((start, i) => lines.slice(start + 1, starts[i + 1]));
  const areInStep =
    parts.length > 1 &&
    parts.every(
      (part) => part.length === parts[0].length && part.every(({ kind }) => kind === "sample"),
    );
  const [first, ...others] = (areInStep ? parts : [lines]).map((part, i) => {
    const timeline = new Timeline();
    if (areInStep) timeline.learnAboutServer(lines[starts[i]]);
    timeline.append(part);
    return timeline;
  });
  return Object.assign(first, { beside: others });
}
