// Draws the words: the explanation and the note, the trace around this line, and the source.

const LINES_EACH_SIDE = 8;
const C_TOKENS =
  /(\/\*.*?\*\/|\/\*.*|^ +\* .*)|("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)')|\b(if|else|for|while|do|return|break|continue|static|const|struct|sizeof)\b/g;

/** @type {(timeline: Timeline, index: number, state: State) => void} */
function drawCaption(timeline, index, state) {
  const { lines } = timeline;
  const { kind, fields, note } = lines[index];
  const previous = lines[timeline.seek(index, -1, (line) => line.kind !== "sample")];
  byId("explanation").textContent = EXPLANATIONS[kind](fields, state, previous);
  byId("note").textContent = note ?? "";
}

/** @type {(box: HTMLElement, line: HTMLElement | undefined) => void} */
function scrollToMiddle(box, line) {
  box.scrollTop = line ? line.offsetTop - (box.clientHeight - line.offsetHeight) / 2 : 0;
}

/** @type {(timeline: Timeline, index: number, skipsIdle: boolean) => void} */
function drawTrace(timeline, index, skipsIdle) {
  /** @param {number} at */
  const drawLine = (at) => {
    const { text, kind, note } = timeline.lines[at];
    const classes = [
      at === index && "current",
      at > index && "ahead",
      note && "noted",
      kind === "turn" && "turn",
    ];
    const shown = kind === "sample" ? "~ a sample of the kernel" : text;
    const line = element("div", classes.filter(Boolean).join(" "), shown);
    line.dataset.index = String(at);
    return line;
  };
  /** @param {number} direction */
  const drawSide = (direction) => {
    const side = [];
    for (let at = index; side.length < LINES_EACH_SIDE;) {
      const next = timeline.seek(at, direction, (line) => !(skipsIdle && line.idle));
      if (next === -1) break;
      const skipped = timeline.lines.slice(Math.min(at, next) + 1, Math.max(at, next));
      const ticks = skipped.filter(({ kind }) => kind === "cron").length;
      if (skipped.length)
        side.push(element("div", "fold", `⋯ ${ticks ? counted(ticks, "idle tick") : "idle"}`));
      side.push(drawLine((at = next)));
    }
    return side;
  };
  const current = drawLine(index);
  byId("trace-lines").replaceChildren(...drawSide(-1).reverse(), current, ...drawSide(1));
  scrollToMiddle(byId("trace-lines"), current);
}

/** @param {string} code */
function highlight(code) {
  const classes = ["", "comment", "string", "keyword"];
  return code
    .split(C_TOKENS)
    .flatMap((text, i) => (text ? [element("span", classes[i % 4], text)] : []));
}

/** @type {(timeline: Timeline, index: number) => void} */
function drawSource(timeline, index) {
  // A sample finds the server where the line before it left off.
  const printed = timeline.seek(index + 1, -1, ({ text }) => !text.startsWith("~"));
  const place = sourceOf(timeline.server.stage).find(timeline.lines[Math.max(0, printed)]);
  byId("source-name").textContent = place?.within.name ?? "";
  byId("source-path").textContent = place?.within.path ?? "nothing in the book prints this line";
  const lines =
    place?.within.lines.map((code, offset) =>
      element(
        "div",
        offset === place.offset ? "current" : "",
        element("span", "number", String(place.within.firstLine + offset)),
        ...highlight(code),
      ),
    ) ?? [];
  byId("source-lines").replaceChildren(...lines);
  scrollToMiddle(byId("source-lines"), lines[place?.offset ?? -1]);
}
