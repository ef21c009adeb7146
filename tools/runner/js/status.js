// Words for what Python is doing, and the bar at the foot of the window.
import { BYTES, megabytes } from "./download.js";
import { button, element, say, show } from "./dom.js";

/** @import {Runner} from "./runner.js" */

const BRIEF_MS = 900; // a quicker run does not flash the bar
const DOUBLE_CLICK_MS = 500;
const LONG_SECONDS = 10;

/** A line that follows the runner, with a progress bar while Python is downloading. */
export class Progress {
  words = element("span");
  bar = element("progress", { max: String(BYTES), "aria-label": "The download of Python" });
  element = element("span", { class: "run-progress" }, this.words, this.bar);

  /**
   * @param {Runner} runner
   * @param {import("./cells.js").Cell} [cell] The cell under which the line stands.
   */
  render(runner, cell) {
    say(this.words, describe(runner, cell));
    show(this.bar, runner.python.state === "downloading");
    this.bar.value = runner.python.downloaded;
  }
}

/**
 * @param {Runner} runner
 * @param {import("./cells.js").Cell} [cell]
 */
function describe({ python, active, queue }, cell) {
  if (python.state === "downloading") return `Downloading Python: ${megabytes(python.downloaded)} of ${megabytes(BYTES)} MB`;
  if (python.state !== "ready") return "Starting Python…";
  const seconds = active ? Math.floor((performance.now() - active.since) / 1000) : 0;
  let doing = "Running";
  if (cell && active && active.cell !== cell) {
    if (queue[0].asker !== cell) doing = "Waiting for another cell";
    else if (active.cell.index < cell.index) doing = "Running what it needs from above";
  }
  if (seconds < LONG_SECONDS) return `${doing}…`;
  return `${doing}, ${seconds} s so far. If this is a loop that never ends, press Stop.`;
}

/** Says that the page is busy or out of date, wherever the reader has scrolled to. */
export class Bar {
  progress = new Progress();
  words = element("span");
  spoken = element("div", { class: "visually-hidden", role: "status" });

  /** @param {import("./page.js").Page} page */
  constructor(page) {
    const { runner } = page;
    this.runner = runner;
    // One button, so that it keeps the keyboard's focus as its job changes.
    this.action = button("", () => {
      const place = this.#error();
      if (runner.queue.length) {
        if (performance.now() - runner.busySince > DOUBLE_CLICK_MS) runner.stop();
      } else if (place) page.goTo(place.cell, place.line);
      else runner.update();
    });
    const attributes = { class: "run-bar", role: "region", "aria-label": "The page's results" };
    this.element = element("div", attributes, this.progress.element, this.words, this.action);
    document.body.append(this.element, this.spoken);
  }

  /** Where an update met an error that the reader has not yet touched. */
  #error() {
    const { broken } = this.runner;
    return broken?.run && !broken.outdates(broken.run) ? broken.run.error?.places.at(-1) : undefined;
  }

  render() {
    const error = this.#error();
    const { queue, cells, failure, outcome, python, busySince } = this.runner;
    const [busy, stale] = [queue.length > 0, cells.filter((cell) => cell.stale).length];
    show(this.element, stale || error || (busy && (!this.element.hidden || performance.now() - busySince > BRIEF_MS)));
    show(this.progress.element, busy);
    show(this.words, !busy);
    if (busy) this.progress.render(this.runner);
    const count = `${stale} ${stale === 1 ? "result is" : "results are"} out of date.`;
    say(this.words, failure || (error ? "The update met an error." : count));
    say(this.action, busy ? "Stop" : error ? "Show the error" : "Bring the page up to date");
    const working = python.state === "ready" ? "Running." : "Loading Python.";
    say(this.spoken, busy ? working : outcome || (python.state === "ready" ? "Finished." : ""));
  }
}
