// Draws the steps of a turn, and the timers on an axis of time.

const MOST_TIMERS = 4;
/** Of the axis. The rest is for the words after the longest bar. */
const LONGEST_BAR_PERCENT = 55;

/** @param {Line | undefined} sleep */
function describeTimeout(sleep) {
  if (sleep?.kind === "sleepForTimer")
    return `${sleep.fields.ms} ms, for timer ${sleep.fields.timer}`;
  if (sleep?.kind === "noSleep") return "0 ms: work in hand";
  return sleep ? "none: no timer" : "by the nearest timer";
}

/**
 * The boxes of the book's figure of a turn, as far as this stage has them.
 * @param {State} state
 */
function drawSteps({ server: { stage }, step, sleep }) {
  /** @type {[step: string, firstStage: number, colour: string, name: string, remark: string][]} */
  const steps = [
    ["beforeSleep", 6, "timer", "beforesleep", "the AOF, then replies"],
    ["timeout", 5, "ours", "choose the timeout", describeTimeout(sleep)],
    [
      "poll",
      3,
      "kernel",
      stage === 3 ? "epoll_wait" : "poll",
      stage < 5 ? "sleep until something is ready" : "the only sleep",
    ],
    ["afterSleep", 6, "timer", "aftersleep", "reads the clock"],
    [
      "files",
      3,
      "ours",
      stage === 3 ? "serve what is ready" : "file events",
      "read and write handlers",
    ],
    ["timers", 5, "ours", "time events", "the timers that are due"],
  ];
  const shown = steps.filter(([, firstStage]) => stage >= firstStage);
  byId("steps").replaceChildren(
    ...shown.map(([id, , colour, name, remark], index) => {
      const title = element("span", "", `${index + 1}. ${name}`);
      const box = element("li", colour, title, element("small", "", remark));
      if (id === step) box.setAttribute("aria-current", "step");
      box.classList.toggle("decided", id === "timeout" && sleep !== undefined);
      return box;
    }),
  );
}

/** @param {State} state */
function drawTimers(state) {
  const timers = [...state.timers]
    .map(([id, { purpose, deadline }]) => {
      const endsSleep = state.step === "poll" && id === state.sleep?.fields.timer;
      const left = endsSleep
        ? Number(state.sleep?.fields.ms)
        : (deadline ?? Infinity) - state.clock;
      return { id, purpose, endsSleep, ms: id === state.runningTimer ? -1 : Math.max(0, left) };
    })
    .sort((a, b) => a.ms - b.ms)
    .slice(0, MOST_TIMERS);

  const longest = Math.max(1000, ...timers.map(({ ms }) => ms).filter(Number.isFinite));
  const rows = timers.flatMap(({ id, purpose, endsSleep, ms }) => {
    const bar = element("i", "");
    bar.style.width = `calc(0.7em + ${(LONGEST_BAR_PERCENT * Math.max(0, ms)) / longest}%)`;
    const when = ms === -1 ? "due now" : `${ms.toLocaleString("en")} ms`;
    const words = when + (endsSleep ? ": ends the sleep" : "");
    return [
      box("", `timer ${id}${purpose ? `, ${purpose}` : ""}`),
      box(
        `track ${ms === -1 ? "ready" : "timer"}`,
        ...(ms === Infinity ? ["not told"] : [bar, words]),
      ),
    ];
  });
  const more = state.timers.size - timers.length;
  byId("timers").hidden = rows.length === 0;
  byId("timers").replaceChildren(
    ...rows,
    box("", more ? `and ${more.toLocaleString("en")} more` : ""),
    box("axis", element("span", "", "now"), element("span", "", "later →")),
  );
}

/** @type {(timeline: Timeline, state: State) => void} */
function drawTurn({ banner }, state) {
  byId("stage").textContent = `${banner ? "Stage" : "Looks like stage"} 0${state.server.stage}`;
  byId("turn").textContent = state.turn ? `Turn ${state.turn}` : "No turn yet";
  byId("turn").classList.toggle("current", state.step === "top");
  drawSteps(state);
  drawTimers(state);
}
