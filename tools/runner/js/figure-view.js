// A figure or an explorer. A few are redrawn from the reader's run, and the rest say that they are not.
import { element, fill, say, show } from "./dom.js";
import { Staleness } from "./result-view.js";
import { RunView } from "./run-view.js";
import { load } from "./site.js";

const REDRAWN = "over the published curves in thick grey. The caption and the downloads are of the published figure.";

export class FigureView {
  #label = element("p", { class: "run-title" });
  #chart = element("div", { class: "run-chart" });
  /** @type {import("./types.js").Panel[] | undefined} */
  #panels;
  #width = 0;
  #unavailable = false;

  /**
   * @param {import("./cells.js").Cell} cell
   * @param {HTMLElement} figure
   * @param {import("./page.js").Page} page
   */
  constructor(cell, figure, page) {
    this.cell = cell;
    this.figure = figure;
    this.staleness = new Staleness(cell, page);
    this.trouble = new RunView(cell, page, "run-result");
    this.box = element("div", { class: "run-results", tabindex: "-1" }, this.staleness.element, this.trouble.element, this.#label, this.#chart);
    figure.prepend(this.box);
    if (cell.book.curves) addEventListener("resize", page.changed);
  }

  render() {
    const { run } = this.cell;
    this.staleness.render(this.box);
    this.trouble.render(run?.error || run?.note ? run : undefined, "Your run");
    this.#draw(run?.panels);
    const redrawn = this.#chart.childElementCount > 0;
    this.figure.classList.toggle("run-redrawn", redrawn);
    const enlarge = this.cell.book.curves && this.figure.querySelector(".picture button");
    if (enlarge) say(enlarge, redrawn ? "See the published figure" : "Enlarge");
    show(this.#label, redrawn || this.#unavailable || this.cell.departs);
    this.#label.classList.toggle("run-published", !redrawn);
    if (redrawn) say(this.#label, `${this.cell.stale ? "Your earlier run" : "Your run"}, ${REDRAWN}`);
    else if (this.#unavailable) say(this.#label, "As published. The code that draws your curves did not arrive, so run the cell again.");
    else if (this.cell.book.curves) say(this.#label, "As published");
    else say(this.#label, "As published: this picture does not follow your changes. Download the notebook to redraw it.");
  }

  /** @param {import("./types.js").Panel[] | undefined} panels */
  async #draw(panels) {
    const width = panels ? Math.min(this.figure.clientWidth || 680, 680) : 0;
    if (panels === this.#panels && width === this.#width) return;
    [this.#panels, this.#width, this.#unavailable] = [panels, width, false];
    if (!panels) return fill(this.#chart);
    this.#unavailable = await load("chart.js").then(
      () => false,
      () => true,
    );
    if (panels === this.#panels && !this.#unavailable) fill(this.#chart, ...globalThis.hpcodeChart(panels, this.cell.book.curves ?? [], width));
    this.render();
  }
}
