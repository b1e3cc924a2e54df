// Where a trace comes from: a reader's file, or the feeder.

const MOST_MEGABYTES = 32;
const MOST_LINES = 500_000;
const RETRY_MS = 1000;

/** Its message is a sentence for the reader. */
class Refusal extends Error {}

/** @param {File} file */
async function readTraceFile(file) {
  const tooLarge = new Refusal(
    `${file.name} is too large. The viewer opens up to ${MOST_MEGABYTES} MB ` +
      `and ${counted(MOST_LINES, "line")}: cut it with head or tail.`,
  );
  if (file.size > MOST_MEGABYTES * 1e6) throw tooLarge;
  const bytes = new Uint8Array(
    await file.arrayBuffer().catch(() => {
      throw new Refusal(`${file.name} cannot be read.`);
    }),
  );
  // PowerShell's > writes UTF-16.
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.trimEnd().split("\n", MOST_LINES + 1).length > MOST_LINES) throw tooLarge;

  const lines = parseTrace(text.trimEnd());
  if (lines.some(({ kind }) => kind in LOOP_PATTERNS || kind === "sample")) return lines;
  throw new Refusal(
    `${file.name} is not a trace: it has no line such as "| turn 1". ` +
      "Save one with ./run --trace >trace.txt",
  );
}

/**
 * Follows the feeder, through restarts too, until the signal says to stop.
 * @param {AbortSignal} signal
 * @param {{start: () => void, lines: (lines: Line[]) => void, end: () => void}} on
 */
async function followFeeder(signal, on) {
  while (!signal.aborted) {
    const response = await fetch("/trace", { signal }).catch(() => undefined);
    if (response?.ok && response.body) {
      on.start();
      await readLines(response.body, on.lines);
    }
    if (!signal.aborted) on.end();
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

/** @type {(body: NonNullable<Response["body"]>, onLines: (lines: Line[]) => void) => Promise<void>} */
async function readLines(body, onLines) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  for (let unfinished = ""; ;) {
    const piece = await reader.read().catch(() => undefined);
    if (!piece || piece.done) return;
    const text = unfinished + piece.value,
      end = text.lastIndexOf("\n") + 1;
    unfinished = text.slice(end, end + LONGEST_SAMPLE);
    if (end) onLines(parseTrace(text.slice(0, end)));
  }
}
