// Chooses what to show, and joins the parts. Start here.

const recordings = new Map(bundled("recording"));
const query = new URLSearchParams(location.search);
const player = new Player(drawSoon);
let feed = new AbortController();
let frame = 0;
/** @type {Line | undefined} */
let lineInScene;

/** A live trace can grow far more often than the screen is refreshed. */
function drawSoon() {
  cancelAnimationFrame(frame);
  if (player.isLive && player.isPlaying) frame = requestAnimationFrame(draw);
  else draw();
}

function draw() {
  const { timeline, index, skipsIdle } = player;
  byId("viewer").hidden = timeline.lines.length === 0;
  if (byId("viewer").hidden) return;
  const state = timeline.stateAfter(index);
  const { isTraced, stage } = timeline.server;
  byId("viewer").className = isTraced ? "traced" : timeline.beside.length ? "compared" : "untraced";
  byId("viewer").dataset.stage = String(stage);
  byId("clients").hidden = !player.isLive;
  if (player.isLive) drawConnectButtons(state);
  drawControls(player);
  drawCaption(timeline, index, state);
  // Drawing the same line again would send its bytes on their way again.
  if (lineInScene !== timeline.lines[index]) drawScenes(timeline, index, state);
  lineInScene = timeline.lines[index];
  if (!isTraced) return;
  drawTurn(timeline, state);
  drawTrace(timeline, index, skipsIdle);
  drawSource(timeline, index);
}

/** A comparison starts by itself when it comes into view, unless the reader has asked for calm. */
function playWhenSeen() {
  const { timeline } = player;
  if (!timeline.beside.length || matchMedia("(prefers-reduced-motion)").matches) return;
  const observer = new IntersectionObserver(
    (entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      if (player.timeline === timeline && player.index === 0 && !player.isPlaying) player.play();
    },
    { threshold: 0.4 },
  );
  observer.observe(byId("scenes"));
}

/** @param {string} sentence */
function tell(sentence) {
  byId("message").textContent = sentence;
}

/** @type {(lines: Line[], choice: string) => void} */
function show(lines, choice) {
  const timeline = timelineOf(lines);
  if (choice !== "live") feed.abort();
  byId("choice").value = choice;
  byId("status").textContent = "";
  tell("");
  drawNoteMarks(timeline);
  player.load(timeline, choice === "live");
}

/** @param {string} name */
function showRecording(name) {
  const text = recordings.get(name);
  show(parseTrace(text ?? ""), name);
  if (!text) tell(`There is no recording named "${name}".`);
}

function showLive() {
  feed = new AbortController();
  followFeeder(feed.signal, {
    start() {
      show([], "live");
      orderClient();
      byId("status").replaceChildren(chip("ready", "live"));
    },
    lines(lines) {
      const notice = lines.find(({ kind }) => kind === "gap" || kind === "blind");
      if (notice) tell(EXPLANATIONS[notice.kind]({}, player.timeline.checkpoints[0]));
      player.extend(lines);
    },
    end() {
      if (byId("status").textContent === "disconnected") return;
      byId("status").replaceChildren(chip("stuck", "disconnected"));
      tell("The scene is no longer live. When make view runs again, this page follows it.");
    },
  });
}

/** @param {File | undefined} file */
async function showFile(file) {
  if (!file) return;
  try {
    const lines = await readTraceFile(file);
    Object.assign(byId("file-choice"), { hidden: false, textContent: file.name });
    show(lines, "file");
    const unknown = lines.filter(({ kind }) => kind === "unknown").length;
    tell(
      [
        player.timeline.server.isTraced &&
          !player.timeline.banner &&
          "This trace has lost its start, so descriptors and timers appear as it mentions them.",
        unknown &&
          `The viewer does not know ${counted(unknown, "line")} of it, shown only as text.`,
      ]
        .filter(Boolean)
        .join(" "),
    );
  } catch (problem) {
    if (!(problem instanceof Refusal)) throw problem;
    tell(problem.message);
  }
}

function connectChoices() {
  if (query.has("live")) byId("choice").append(new Option("Your server, live", "live"));
  for (const [name, text] of recordings) {
    const stages = text.match(/(?<=^Stage )\d+/gm)?.join(" ");
    byId("choice").append(new Option(`${stages} · ${/^## (.*)/.exec(text)?.[1]}`, name));
  }
  byId("choice").onchange = () => {
    const { value } = byId("choice");
    if (value === "live") showLive();
    else showRecording(value);
    if (!query.has("live")) history.replaceState(null, "", `?recording=${value}`);
  };

  byId("open").onclick = () => byId("file").click();
  byId("file").onchange = () =>
    showFile(byId("file").files?.[0]).then(() => (byId("file").value = ""));
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    showFile(event.dataTransfer?.files[0]);
  };
}

const firstRecording = query.get("recording") ?? [...recordings.keys()][0];
if (query.has("embedded")) embed(firstRecording);
connectControls(player);
connectChoices();
connectClientButtons(player);
byId("source").ontoggle = onresize = draw;
if (query.has("live")) showLive();
else showRecording(firstRecording);
playWhenSeen();
