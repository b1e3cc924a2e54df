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
  server = { stage: 3, tellsWatches: false };
  hasBanner = false;
  /** The state before every CHECKPOINT_GAP-th line, so that no step replays more than that. */
  checkpoints = [new State(this.server)];
  /** The first line since the latest sleep. */
  wokeAt = 0;
  /** The last line that cannot turn out to be part of an idle tick. */
  lastSettled = 0;

  /** @param {Line[]} lines */
  append(lines) {
    for (const line of lines) {
      const index = this.lines.push(line) - 1;
      this.learnAboutServer(line);
      if (isSleep(line)) this.endWaking(index);
      if (!TICK_KINDS.has(line.kind)) this.lastSettled = index;
    }
  }

  /** @param {Line} line */
  learnAboutServer({ kind, fields }) {
    const { stage, tellsWatches } = this.server;
    if (kind === "watch") this.server.tellsWatches = true;
    if (kind === "banner") this.server.stage = Number(fields.stage);
    else if (!this.hasBanner) this.server.stage = Math.max(stage, FIRST_STAGES[kind] ?? 0);
    this.hasBanner ||= kind === "banner";
    if (stage !== this.server.stage || tellsWatches !== this.server.tellsWatches)
      this.checkpoints.length = 1;
  }

  /**
   * In an idle tick, the cron runs, finds nothing to do, and the loop sleeps for it again.
   * @param {number} sleep
   */
  endWaking(sleep) {
    const waking = this.lines.slice(this.wokeAt, sleep + 1);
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
   * @returns {{fd: string, event: string, index: number}[]}
   */
  firedAround(index) {
    /** @param {Line} line */
    const isEdge = (line) => line.kind === "turn" || isSleep(line);
    if (isEdge(this.lines[index])) return [];
    const start = this.seek(index, -1, isEdge) + 1,
      end = this.seek(index, 1, isEdge);
    return this.lines
      .slice(start, end === -1 ? undefined : end)
      .flatMap(({ kind, fields }, i) =>
        kind === "fired" ? [{ fd: fields.fd, event: fields.event, index: start + i }] : [],
      );
  }
}
