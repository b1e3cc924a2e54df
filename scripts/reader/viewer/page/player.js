// Which line is shown, and how that changes: by a step, by playing, or as a live trace grows.

const MS_PER_LINE = 900;
const MS_PER_LIVE_LINE = 350;
const MS_PER_LETTER_OF_NOTE = 45;
/** A live trace that is further ahead than this is joined at its end. */
const MOST_LINES_BEHIND = 100;
const MOST_SAMPLES_BEHIND = 8;

class Player {
  timeline = new Timeline();
  index = 0;
  isLive = false;
  isPlaying = false;
  skipsIdle = true;
  speed = 1;
  /** @type {number | undefined} */ timeout;

  /** @param {() => void} draw */
  constructor(draw) {
    this.draw = draw;
  }

  /** The newest lines of a live trace may be half of an idle tick, which should not flash by. */
  get end() {
    const { lastSettled, lines } = this.timeline;
    return this.isLive && this.skipsIdle ? lastSettled : lines.length - 1;
  }

  /** @type {(timeline: Timeline, isLive: boolean) => void} */
  load(timeline, isLive) {
    Object.assign(this, { timeline, isLive });
    this.goTo(
      Math.max(
        0,
        timeline.seek(-1, 1, (line) => line.note),
      ),
    );
    if (isLive) this.play();
  }

  /** @param {number} index */
  goTo(index) {
    clearTimeout(this.timeout);
    Object.assign(this, { isPlaying: false, timeout: undefined });
    this.index = Math.max(0, Math.min(index, this.end));
    this.draw();
  }

  /** @type {(from: number, direction: number, test?: (line: Line) => unknown) => number} */
  nextStop(from, direction, test = () => true) {
    const found = this.timeline.seek(
      from,
      direction,
      (line) => test(line) && !(this.skipsIdle && line.idle),
    );
    return found !== -1 ? Math.min(found, this.end) : direction > 0 ? this.end : 0;
  }

  /** @type {(direction: number, test?: (line: Line) => unknown) => void} */
  step(direction, test) {
    this.goTo(this.nextStop(this.index, direction, test));
  }

  play() {
    if (!this.isLive && this.index === this.end) this.index = 0;
    this.isPlaying = true;
    this.linger();
  }

  togglePlay() {
    if (this.isPlaying) this.goTo(this.index);
    else this.play();
  }

  linger() {
    const reading = (this.timeline.lines[this.index]?.note?.length ?? 0) * MS_PER_LETTER_OF_NOTE;
    const ms = this.isLive ? MS_PER_LIVE_LINE : MS_PER_LINE + reading;
    this.timeout = setTimeout(() => this.advance(), ms / this.speed);
    this.draw();
  }

  advance() {
    this.timeout = undefined;
    if (this.index >= this.end && this.isLive) return; // until there is more
    this.index = this.isFarBehind() ? this.end : this.nextStop(this.index, 1);
    if (this.index === this.end && !this.isLive) this.goTo(this.end);
    else this.linger();
  }

  isFarBehind() {
    let ahead = this.index;
    const most = this.timeline.server.isTraced ? MOST_LINES_BEHIND : MOST_SAMPLES_BEHIND;
    for (let i = 0; i < most && ahead < this.end; i++) ahead = this.nextStop(ahead, 1);
    return this.isLive && ahead < this.end;
  }

  /** @param {Line[]} lines */
  extend(lines) {
    this.timeline.append(lines);
    if (this.timeline.lines.length > MOST_LINES)
      this.index = Math.max(0, this.index - this.timeline.forgetOlderHalf());
    // The start-up is not worth the reader's wait.
    if (this.isPlaying && this.index === 0) this.index = this.nextStop(0, 1, isSleep);
    if (this.isPlaying && this.timeout === undefined) this.advance();
    this.draw();
  }
}
