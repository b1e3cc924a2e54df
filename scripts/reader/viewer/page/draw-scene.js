// Draws one server: clients on the left, the kernel's queues in the middle, threads on the right.

/** @type {(timeline: Timeline, state: State, picture: Picture) => HTMLElement} */
function drawScene({ mostBytes }, state, picture) {
  const rows = picture.rows.map((row) => drawRow(row, picture, mostBytes));
  if (picture.leftOut > 0)
    rows.push(box("row more", `and ${picture.leftOut.toLocaleString("en")} more`));
  if (state.log) rows.push(drawLog(state.log, state.legs.get("AOF") ?? []));
  rows.forEach((row, i) => (row.style.gridRow = String(i + 2)));

  // A thread that waits for no one socket stands beside them all, if they have none of their own.
  const threads = box(
    "threads",
    ...picture.threads.map((each) => drawThread(each, picture.isStuck)),
  );
  const isShared = picture.rows.every(({ socket }) => !socket.call);
  const accepted = picture.rows.map(({ socket }) => socket.fd !== "").lastIndexOf(true) + 1;
  const span = (picture.isStuck ? accepted : rows.length) || 1;
  threads.style.gridRow = isShared ? `2 / span ${span}` : String(picture.rows.length + 2);
  const scene = box("scene", template("zones"), ...rows, picture.threads.length ? threads : "");
  scene.style.setProperty("--rows", String(rows.length + 2));
  scene.classList.toggle("unsampled", !state.sample);
  return scene;
}

/**
 * For one of several servers side by side: its name above, and its score below.
 * @type {(banner: string, scene: HTMLElement, picture: Picture) => HTMLElement}
 */
function frameScene(banner, scene, { rows, threads }) {
  const [stage, design] = banner.split(": ");
  const count = threads.reduce((sum, each) => sum + each.count, 0);
  const own = rows.filter(({ socket }) => socket.call).length;
  const kept = rows.filter(({ isNeglected }) => isNeglected).length;
  return element(
    "figure",
    "",
    element("figcaption", "", element("b", "", stage), element("span", "", design)),
    scene,
    box(
      "score",
      chip(count + own > 1 ? "timer" : "idle", counted(count + own, "thread")),
      kept
        ? chip("stuck", `${counted(kept, "client")} kept waiting`)
        : chip("ready", "nobody waits"),
    ),
  );
}

/** @param {State} state */
function describeOrigin({ sample, server: { isTraced } }) {
  if (isTraced && sample)
    return "The kernel's queues are drawn from samples, and then follow the trace. The rest is from the trace.";
  if (isTraced)
    return "Drawn from the trace alone. With no sample of the kernel, its queues may hold more than this.";
  if (sample)
    return "Each face is a thread, and each bar holds what waits in the kernel. All is drawn from real samples.";
  return "There is no trace, and no sample of the kernel, so there is nothing to draw.";
}

/** @type {(timeline: Timeline, index: number, state: State) => void} */
function drawScenes(timeline, index, state) {
  const scenes = [timeline, ...timeline.beside].map((each) => {
    const at = Math.min(index, each.lines.length - 1);
    const itsState = each === timeline ? state : each.stateAfter(at);
    const picture = pictureOf(each, at, itsState);
    const scene = drawScene(each, itsState, picture);
    return timeline.beside.length ? frameScene(each.banner, scene, picture) : scene;
  });
  const shown = byId("scenes").children;
  if (shown.length === 1 && scenes.length === 1)
    update(shown[0], scenes[0], ".enters, .leaves, .thread");
  else byId("scenes").replaceChildren(...scenes);
  byId("origin").textContent = describeOrigin(state);
}
