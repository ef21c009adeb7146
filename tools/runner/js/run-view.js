// Show one of the reader's runs: its text, its tables and its error.
import { button, element, fill, say, show } from "./dom.js";

/** @import {Output, Problem, Run} from "./types.js" */

export class RunView {
  #title = element("p", { class: "run-title" });
  #body = element("div");
  #drawn = "";

  /**
   * @param {import("./cells.js").Cell} cell
   * @param {import("./page.js").Page} page
   * @param {string} kind
   * @param {Map<string, Node>} typeset Entries of the published tables, by their Markdown.
   */
  constructor(cell, page, kind, typeset = new Map()) {
    this.cell = cell;
    this.page = page;
    this.typeset = typeset;
    this.element = element("div", { class: `${kind} tex2jax_ignore`, "data-cell": String(cell.index) }, this.#title, this.#body);
  }

  /**
   * @param {Run | undefined} run
   * @param {string} title
   */
  render(run, title) {
    show(this.element, run && (run.done || run.outputs.length));
    say(this.#title, title);
    this.element.classList.toggle("run-old", Boolean(run && this.cell.outdates(run)));
    this.element.dataset.seconds = String(run?.seconds ?? "");
    const content = JSON.stringify([run?.outputs, run?.note, run?.error]);
    if (content === this.#drawn) return;
    this.#drawn = content;
    fill(
      this.#body,
      ...(run?.outputs ?? []).map((output) => this.#output(output)),
      run?.note && element("p", { class: "run-note" }, run.note),
      run?.error && this.#problem(run.error),
    );
  }

  /** @param {Output} output */
  #output({ text, rows }) {
    if (this.element.matches(".run-verdict")) {
      return element("p", {}, ...(text ?? "").split("`").map((piece, i) => (i % 2 ? element("code", {}, piece) : piece)));
    }
    if (!rows) return element("pre", { tabindex: "0" }, text);
    // An entry that the book also has keeps its formulas and its bold. Any other is plain text.
    /** @type {(tag: "th" | "td", row: string[]) => Node} */
    const line = (tag, row) => element("tr", {}, ...row.map((entry) => element(tag, {}, this.typeset.get(entry)?.cloneNode(true) ?? element("p", {}, entry))));
    const [header, ...body] = rows;
    const table = element("table", { class: "table" }, element("thead", {}, line("th", header)), element("tbody", {}, ...body.map((row) => line("td", row))));
    return element("div", { class: "run-table", tabindex: "0" }, table);
  }

  /** @param {Problem} problem */
  #problem({ message, advice, places }) {
    const steps = places.map(({ cell, line, text, function: name }) => {
      const words = `Line ${line} of ${cell === this.cell.index ? "this cell" : "a cell above"}${name && `, in ${name}`}`;
      return element("div", {}, button(words, () => this.page.goTo(cell, line), { class: "run-place" }), element("pre", {}, text));
    });
    return element("div", { class: "run-error" }, ...steps, message && element("pre", { class: "run-message" }, message), advice && element("p", {}, advice));
  }
}
