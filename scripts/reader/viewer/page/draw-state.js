// Draws the server: the steps of its turn, its descriptors, timers, unsent output and log.

const MOST_ROWS = 10;

/** @type {(className: string, text: string) => HTMLElement} */
const chip = (className, text) => element("span", `chip ${className}`, text);

/** @type {(className: string, ...cells: (Node | string)[][]) => HTMLElement} */
const row = (className, ...cells) =>
  element("tr", className, ...cells.map((cell) => element("td", "", ...cell)));

/** @type {(id: string, rows: HTMLElement[], total: number, ifNone: string) => void} */
function fillTable(id, rows, total, ifNone) {
  const rest = total > rows.length ? `and ${(total - rows.length).toLocaleString("en")} more` : "";
  const remark = element("td", "", total ? rest : ifNone);
  remark.setAttribute("colspan", "4");
  byId(id).replaceChildren(
    ...rows,
    ...(remark.textContent ? [element("tr", "remark", remark)] : []),
  );
}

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
    ["beforeSleep", 6, "timer", "beforesleep", "the log, then replies"],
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
      const box = element(
        "li",
        colour,
        element("b", "", `${index + 1}. ${name}`),
        element("small", "", remark),
      );
      if (id === step) box.setAttribute("aria-current", "step");
      box.classList.toggle("decided", id === "timeout" && sleep !== undefined);
      return box;
    }),
  );
}

/** @type {(state: State, fd: string, descriptor: Descriptor) => string} */
function nameDescriptor(state, fd, { role }) {
  const service = state.server.stage === 6 ? state.serviceOf(fd)?.replace("Echo", "echo") : "";
  if (role === "listener" || role === "client") return service ? `${service} ${role}` : role;
  const names = {
    signals: "signal pipe",
    child: "snapshot's pipe",
    master: "link to master",
    replica: "replica",
    unknown: "",
  };
  return names[role];
}

/** @type {(state: State, fired: ReturnType<Timeline["firedAround"]>, index: number) => void} */
function drawDescriptors(state, fired, index) {
  // In a crowd, those that have something to show come first.
  const upcoming = fired.filter((event) => event.index > index).map(({ fd }) => fd);
  const notable = [state.runningFd, state.lastWatched, ...upcoming, ...state.descriptors.keys()];
  const fds = [...new Set(notable)].filter((fd) => state.descriptors.has(fd)).slice(0, MOST_ROWS);
  const running = state.runningFd && fired.filter((event) => event.index <= index).at(-1);

  const rows = fds
    .sort((a, b) => Number(a) - Number(b))
    .map((fd) => {
      const descriptor = /** @type {Descriptor} */ (state.descriptors.get(fd));
      const { reading, writing, barrier, blocked, closed } = descriptor;
      const status = closed
        ? "closed"
        : blocked
          ? "blocked"
          : state.debts.get(fd)?.full
            ? "full"
            : "";
      const uses = [reading && "reading", writing && "writing", writing && barrier && "barrier"];
      const events = fired
        .filter((event) => event.fd === fd)
        .slice(0, 2)
        .map((event) =>
          event === running
            ? chip("ready running", `▸ ${event.event}`)
            : event.index > index
              ? chip("ready", event.event)
              : chip("done", `✓ ${event.event}`),
        );
      return row(
        fd === state.runningFd ? "current" : "",
        [fd],
        [nameDescriptor(state, fd, descriptor), " ", status && chip("stuck", status)],
        uses.flatMap((use) =>
          use ? [chip(use === "barrier" ? "timer" : "kernel", use), " "] : [],
        ),
        events.flatMap((event) => [event, " "]),
      );
    });
  fillTable("descriptor-rows", rows, state.descriptors.size, "None yet.");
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
    .slice(0, MOST_ROWS / 2);

  const rows = timers.map(({ id, purpose, endsSleep, ms }) => {
    const when =
      ms === -1
        ? chip("ready running", "▸ due")
        : chip("timer", ms === Infinity ? "not told" : `${ms.toLocaleString("en")} ms`);
    return row(
      ms === -1 || endsSleep ? "current" : "",
      [id],
      [purpose ?? ""],
      [when, " ", element("small", "", endsSleep ? "sets the timeout" : "")],
    );
  });
  fillTable("timer-rows", rows, state.timers.size, "None.");
}

/** @param {State} state */
function drawDebts(state) {
  const rows = [...state.debts].slice(0, MOST_ROWS / 2).map(([fd, { bytes, uncounted, full }]) => {
    const parts = [(bytes || !uncounted) && counted(bytes, "byte"), uncounted && "a reply"];
    return row(
      "",
      [fd],
      [chip(full ? "stuck" : "ready", parts.filter(Boolean).join(" + "))],
      [full ? "room in the socket" : "beforesleep"],
    );
  });
  fillTable("debt-rows", rows, state.debts.size, "Nobody is owed anything.");
}

/** @param {State} state */
function drawLog({ log }) {
  byId("no-log").hidden = log !== undefined;
  byId("log-places").hidden = log === undefined;
  if (!log) return;
  const unnamed = log.count - log.commands.length;
  const contents = {
    "log-buffer": log.commands.join(" ") + (unnamed ? ` +${unnamed}` : ""),
    "log-kernel": [
      log.written && counted(log.written, "byte"),
      log.syncing && `${log.syncing.toLocaleString("en")} given to fsync`,
    ]
      .filter(Boolean)
      .join(", "),
    "log-disk": log.synced ? `+${counted(log.synced, "byte")}` : "",
  };
  for (const [id, text] of Object.entries(contents)) {
    byId(id).textContent = text || (id === "log-disk" ? "nothing new" : "empty");
    byId(id).parentElement?.classList.toggle("filled", text !== "");
  }
}

/** @type {(timeline: Timeline, index: number, state: State) => void} */
function drawState(timeline, index, state) {
  const { stage } = state.server;
  byId("viewer").dataset.stage = String(stage);
  byId("turn").classList.toggle("current", state.step === "top");
  byId("timers").hidden = stage < 5;
  byId("log").hidden = stage < 6;
  byId("debts-title").textContent = stage < 6 ? "Unsent bytes" : "Pending writes";
  for (const id of ["descriptors", "timers", "debts", "log"])
    byId(id).classList.toggle("changed", id === state.changed);
  drawSteps(state);
  drawDescriptors(state, timeline.firedAround(index), index);
  drawTimers(state);
  drawDebts(state);
  drawLog(state);
}
