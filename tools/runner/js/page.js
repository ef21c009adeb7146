// The one script that every reader of a page with Run buttons loads. It joins the cells to their views.
import { Cell } from "./cells.js";
import { CodeView } from "./code-view.js";
import { BYTES, bytesToFetch, megabytes } from "./download.js";
import { element, find } from "./dom.js";
import { Edits } from "./edits.js";
import { FigureView } from "./figure-view.js";
import { IntroView } from "./intro-view.js";
import { ResultView } from "./result-view.js";
import { Runner } from "./runner.js";
import { Bar } from "./status.js";

export class Page {
  /** @type {Cell[]} */
  cells = [];
  touch = matchMedia("(pointer: coarse)").matches;
  /** @type {Map<number, CodeView>} */
  #code = new Map();
  /** @type {{render: () => void}[]} */
  #views = [];
  #toFetch = BYTES;
  #due = false;
  #clock = 0;

  /** Have the views follow the cells, once for any number of changes. */
  changed = () => {
    if (!this.#due) setTimeout(() => this.#render(), this.runner.active ? 40 : 0);
    this.#due = true;
  };

  /** @param {{page: string, cells: import("./types.js").Published[]}} data */
  constructor(data) {
    this.name = data.page;
    this.edits = new Edits(data.page);
    this.runner = new Runner(this.cells, this.changed);
    data.cells.forEach((book, index) => this.#add(book, index));
    const intro = new IntroView(this);
    (document.querySelector("h1 + .take-away + p") ?? find(document, "h1 + .take-away")).after(intro.element);
    this.#views.push(intro, new Bar(this));
    this.#render();

    // Another tab may have changed the edits, or this one may have been away in the Back cache.
    for (const kind of ["storage", "pageshow"]) {
      addEventListener(kind, () => {
        for (const cell of this.cells) cell.recall();
        this.changed();
      });
    }
    addEventListener("beforeunload", (event) => this.cells.every((cell) => cell.saved) || event.preventDefault());
    bytesToFetch().then((bytes) => {
      this.#toFetch = bytes;
      this.changed();
    });
  }

  /** What a first Run will cost, or nothing once Python is here. */
  get cost() {
    return this.#toFetch ? `The first run downloads Python, ${megabytes(Math.max(this.#toFetch, 1e5))} MB.` : "";
  }

  /**
   * @param {number} cell
   * @param {number} line
   */
  goTo(cell, line) {
    this.#code.get(cell)?.edit(line);
  }

  /**
   * @param {import("./types.js").Published} book
   * @param {number} index
   */
  #add(book, index) {
    const frame = find(document, `.cell.tag_code-${index}`);
    const cell = new Cell(index, book, find(frame, ".cell_input pre").textContent.trim(), this.cells, this.edits);
    this.cells.push(cell);
    if (book.draws) {
      find(frame, ".cell_input").after(element("p", { class: "run-tools run-hint" }, "This code draws with Matplotlib, so it runs only in the downloaded notebook."));
      this.#views.push(new FigureView(cell, find(document, `.tag-shown-${index}`), this));
      return;
    }
    const code = new CodeView(cell, frame, this);
    const published = [...document.querySelectorAll(`.tag_code-${index} > .cell_output, .tag_shown-${index} > .cell_output, .tag-shown-${index}`)];
    this.#code.set(index, code);
    this.#views.push(code, new ResultView(cell, code.tools, published, this));
  }

  #render() {
    this.#due = false;
    if (this.runner.python.state === "ready") this.#toFetch = 0;
    for (const cell of this.cells) cell.tidy();
    for (const view of this.#views) view.render();
    const busy = this.runner.queue.length > 0;
    document.documentElement.dataset.python = busy ? "busy" : "idle";
    clearTimeout(this.#clock);
    if (busy) this.#clock = setTimeout(this.changed, 1000);
  }
}

new Page(JSON.parse(find(document, "#run-page").textContent));
