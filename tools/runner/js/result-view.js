// What a cell shows: the reader's run, the published one, and whether they are out of date.
import { button, element, say, show } from "./dom.js";
import { RunView } from "./run-view.js";

/** @import {Cell} from "./cells.js" */
/** @import {Page} from "./page.js" */

/** The notice on a result that its code may no longer give. */
export class Staleness {
  /**
   * @param {Cell} cell
   * @param {Page} page
   */
  constructor(cell, page) {
    this.cell = cell;
    this.page = page;
    this.update = button("Update this", () => page.runner.run(cell));
    this.words = element("span");
    this.element = element("div", { class: "run-stale run-row" }, this.words, this.update);
  }

  /** @param {HTMLElement} heir */
  render(heir) {
    const waiting = this.page.runner.queue.some(({ jobs }) => jobs.some((job) => job.cell === this.cell.index));
    say(this.words, waiting ? "Being brought up to date…" : "Out of date: the code, or a value that it uses, has changed.");
    show(this.element, this.cell.stale, heir);
  }
}

export class ResultView {
  #label = element("p", { class: "run-title run-published" }, "Published result, which the text quotes");

  /**
   * @param {Cell} cell
   * @param {HTMLElement} tools The cell's buttons.
   * @param {Element[]} published What it shows in the book.
   * @param {Page} page
   */
  constructor(cell, tools, published, page) {
    this.cell = cell;
    this.published = published;
    this.staleness = new Staleness(cell, page);
    this.view = new RunView(cell, page, "run-result", entries(cell, published));
    this.box = element("div", { class: "run-results", tabindex: "-1" }, this.staleness.element, this.view.element, this.#label);
    if (published.length && tools.closest(".tag_hide-input")) published[0].before(this.box);
    else tools.after(this.box);
  }

  render() {
    const { cell } = this;
    const { run } = cell;
    const clean = Boolean(run?.done && !run.error && !run.note);
    const same = clean && JSON.stringify(run?.outputs) === JSON.stringify(cell.book.shown);
    const [old, silent] = [run && cell.outdates(run), clean && !run?.outputs.length];
    let title = old ? "Your earlier run" : "Your run";
    if (silent) title += " finished, and printed nothing";
    else if (same) title += ": the same as the published result";
    this.view.render(old && silent ? undefined : run, title);
    this.staleness.render(this.box);
    for (const part of this.published) part.classList.toggle("run-twin", same);
    show(this.#label, this.published.length && !same && (run || cell.stale));
  }
}

/**
 * The entries of a cell's published tables, by the Markdown that they were made from.
 * @param {Cell} cell
 * @param {Element[]} published
 * @returns {Map<string, Node>}
 */
function entries(cell, published) {
  const texts = cell.book.shown.flatMap((output) => output.rows?.flat() ?? []);
  const places = published.flatMap((part) => [...part.querySelectorAll("th, td")]);
  return new Map(places.flatMap(({ firstElementChild: made }, i) => (made ? [[texts[i], made]] : [])));
}
