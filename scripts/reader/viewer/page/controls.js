// Buttons, keys and the slider.

/** @param {Player} player */
function drawControls({ timeline, index, isPlaying, end }) {
  const count = timeline.lines.length;
  byId("play").textContent = isPlaying ? "Pause" : "Play";
  byId("scrubber").max = String(count - 1);
  byId("scrubber").value = String(index);
  byId("position").textContent =
    `line ${(index + 1).toLocaleString("en")} of ${count.toLocaleString("en")}`;
  byId("skip-idle-label").hidden = byId("idle-keys").hidden = timeline.server.stage < 5;
  for (const id of ["previous-turn", "back"]) byId(id).ariaDisabled = String(index === 0);
  for (const id of ["next-turn", "next"]) byId(id).ariaDisabled = String(index >= end);
}

/** @param {Timeline} timeline */
function drawNoteMarks({ lines }) {
  const marks = lines.flatMap(({ note }, index) => (note ? [index] : [])).slice(0, 100);
  byId("note-marks").replaceChildren(
    ...marks.map((index) => {
      const mark = element("i", "");
      mark.style.left = `${(100 * index) / (lines.length - 1)}%`;
      return mark;
    }),
  );
  byId("next-note").hidden = byId("note-keys").hidden = marks.length === 0;
}

/** @param {Player} player */
function connectControls(player) {
  /** @param {Line} line */
  const startsTurn = (line) => line.kind === "turn";
  /** @param {Line} line */
  const hasNote = (line) => line.note;
  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowRight: () => player.step(1),
    ArrowLeft: () => player.step(-1),
    ArrowDown: () => player.step(1, startsTurn),
    ArrowUp: () => player.step(-1, startsTurn),
    PageDown: () => player.step(1), // what a presenter's remote control sends
    PageUp: () => player.step(-1),
    n: () => player.step(1, hasNote),
    p: () => player.step(-1, hasNote),
    Home: () => player.goTo(0),
    End: () => player.goTo(player.end),
    " ": () => player.togglePlay(),
    i: () => byId("skip-idle").click(),
  };
  const buttons = {
    "next-turn": keys.ArrowDown,
    "previous-turn": keys.ArrowUp,
    "next-note": keys.n,
    next: keys.ArrowRight,
    back: keys.ArrowLeft,
    play: keys[" "],
  };
  for (const [id, action] of Object.entries(buttons)) byId(id).onclick = action;

  document.onkeydown = (event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    const isTaken = target.matches(
      event.key === " " ? "select, button, summary, [type=checkbox]" : "select",
    );
    if (isTaken || event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
  };
  // After a click, the keys should move through the trace. Whoever came by keyboard keeps the focus.
  document.onclick = (event) => {
    if (event.detail) /** @type {HTMLElement} */ (event.target).closest("button")?.blur();
  };
  for (const list of document.querySelectorAll("select")) {
    let isByPointer = false;
    list.addEventListener("pointerdown", () => (isByPointer = true));
    list.addEventListener("keydown", () => (isByPointer = false));
    list.addEventListener("change", () => isByPointer && list.blur());
  }

  byId("scrubber").oninput = () => player.goTo(Number(byId("scrubber").value));
  byId("speed").onchange = () => (player.speed = Number(byId("speed").value));
  byId("skip-idle").onchange = () => {
    player.skipsIdle = byId("skip-idle").checked;
    player.draw();
  };
  // Not on click: a live trace is drawn afresh between the button going down and coming up.
  byId("trace-lines").onmousedown = (event) => {
    const { index } = /** @type {HTMLElement} */ (event.target).dataset;
    if (index) player.goTo(Number(index));
  };
}
