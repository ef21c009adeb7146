// Take the reader's requests to Python one at a time, and enter what happens in the cells.
import { Python } from "./python.js";

/** @import {Cell} from "./cells.js" */
/** @import {CellEvent, Event, Job, Run} from "./types.js" */
/** @typedef {{asker: Cell | undefined, jobs: Job[]}} Request */

const STOPPED = "Stopped. Your edits are kept, and the next Run will redo whatever it needs.";
const FLOOD = "The cell printed more than the page can show, so the rest is left out.";
const NAN = "This shows nan, which means “not a number”. In a browser NumPy does not warn of the cause, so look for 0 / 0, or the root, logarithm or arccos of a value out of range.";
const UNCHECKED = "Not yet: the cell has an error, which is shown below. Mend that first.";
const BLOCKED = "This could not run, because code above that it needs has an error.";

export class Runner {
  /** @type {Request[]} The first is being done. */
  queue = [];
  /** @type {{cell: Cell, run: Run, since: number} | undefined} */
  active;
  busySince = 0;
  /** What a screen reader should hear once the queue is empty. */
  outcome = "";
  /** Why the last request, if no cell made it, came to nothing. */
  failure = "";
  /** @type {Cell | undefined} The first cell that failed while the page was being brought up to date. */
  broken;
  /** @type {string[]} */
  #codes = [];
  #restart = false;

  /**
   * @param {Cell[]} cells
   * @param {() => void} changed
   */
  constructor(cells, changed) {
    this.cells = cells;
    this.changed = changed;
    this.python = new Python(changed);
  }

  /**
   * Run a cell, after checking what the reader is writing in it. The folded code directly under it
   * shows its results, so that is run too.
   * @param {Cell} cell
   */
  run(cell) {
    const jobs = [...cell.writing.map((name) => check(cell, name)), cell.job];
    for (const next of this.cells.slice(cell.index + 1)) {
      if (!next.book.follows) break;
      if (next.needs.includes(cell.index) && (next.book.curves || !next.book.draws)) jobs.push(next.job);
    }
    this.#ask({ asker: cell, jobs });
  }

  /**
   * @param {Cell} cell
   * @param {string} name
   */
  check(cell, name) {
    this.#ask({ asker: cell, jobs: [check(cell, name)] });
  }

  /** Run everything that is out of date, and any code of the reader's that has not been run. */
  update() {
    const unrun = (/** @type {Cell} */ cell) => cell.edited && (!cell.run || cell.outdates(cell.run));
    this.#ask({ asker: undefined, jobs: this.cells.filter((cell) => cell.stale || unrun(cell)).map((cell) => cell.job) });
  }

  stop() {
    this.#abandon(STOPPED);
    this.python.renew();
    this.changed();
  }

  /** @param {Cell} cell */
  involves(cell) {
    return this.active?.cell === cell || this.queue.some((request) => request.asker === cell);
  }

  /** @param {Request} request */
  #ask(request) {
    const same = (/** @type {Request} */ other) => JSON.stringify(other.jobs) === JSON.stringify(request.jobs);
    // A reader who has mended an endless loop presses Run, and should not have to wait for it.
    if (this.active?.cell.outdates(this.active.run)) this.stop();
    const changed = this.active && this.cells.some((cell, i) => cell.code !== this.#codes[i]);
    if (this.queue.slice(changed ? 1 : 0).some(same)) return; // a second press, with no change of code
    this.outcome = this.failure = "";
    this.broken = undefined;
    if (!this.queue.length) this.busySince = performance.now();
    if (this.queue.push(request) === 1) this.#work(request);
    this.changed();
  }

  /** @param {Request} request */
  async #work(request) {
    const describe = () => {
      this.#codes = this.cells.map((cell) => cell.code);
      const cells = this.cells.map(({ code, source, book: { draws, scope } }) => ({ source: code, published: source, draws, scope }));
      return { cells, jobs: request.jobs };
    };
    try {
      await this.python.ask(describe, (event) => this.#hear(event));
    } catch (error) {
      if (this.queue[0] === request) this.#abandon(/** @type {Error} */ (error).message);
    }
    if (this.queue[0] === request) {
      if (this.#restart) this.python.renew();
      this.#restart = false;
      this.queue.shift();
      if (this.queue.length) this.#work(this.queue[0]);
    }
    this.changed();
  }

  /**
   * Give up every request, and say why wherever the reader may be looking.
   * @param {string} note
   */
  #abandon(note) {
    const cut = { done: true, unfinished: true, note };
    if (this.active) Object.assign(this.active.run, cut);
    const begun = this.#codes;
    this.#codes = this.cells.map((cell) => cell.code);
    this.queue.forEach(({ asker, jobs }, place) => {
      if (!asker) this.failure = note;
      if (!asker || asker === this.active?.cell) return;
      const reached = (/** @type {Job} */ job) => !place && this.active && (job.name ? asker.checks.get(job.name) : asker.run)?.codes === begun;
      const waiting = jobs.find((job) => job.cell === asker.index && !reached(job));
      if (waiting) Object.assign(this.#begin(asker, waiting.name), cut);
    });
    this.queue = [];
    this.#restart = false;
    this.active = undefined;
    this.outcome = note;
  }

  /**
   * @param {Cell} cell
   * @param {string | undefined} checking
   * @param {number[]} needs A function that is checked has needs of its own.
   */
  #begin(cell, checking, needs = cell.needs) {
    /** @type {Run} */
    const run = { codes: this.#codes, needs, outputs: [], done: false };
    if (checking && cell.run?.error && cell.outdates(cell.run)) cell.run = undefined; // it may be mended
    if (checking) cell.checks.set(checking, run);
    else cell.run = run;
    return run;
  }

  /** @param {Event} event */
  #hear(event) {
    if (event.event === "plan") {
      event.needs.forEach((needs, i) => (this.cells[i].needs = needs));
    } else if (event.event === "start") {
      const cell = this.cells[event.cell];
      this.active = { cell, run: this.#begin(cell, event.checking, event.needs), since: performance.now() };
    } else if (event.event === "changed") {
      for (const { run } of event.cells.map((i) => this.cells[i])) if (run) run.overtaken = true;
    } else if (event.event === "blocked") {
      const cause = this.cells[event.by].run?.error;
      const error = cause && { ...cause, places: cause.places.slice(-1) };
      const why = event.by === event.cell ? { note: UNCHECKED } : { note: BLOCKED, error };
      Object.assign(this.#begin(this.cells[event.cell], event.checking, event.needs), { done: true, ...why });
    } else if (this.active) {
      this.#enter(this.active.run, event);
    }
    this.changed();
  }

  /**
   * @param {Run} run
   * @param {CellEvent} event
   */
  #enter(run, event) {
    const last = run.outputs.at(-1);
    if (event.event === "text" && last?.text) last.text += event.text;
    else if (event.event === "text") run.outputs.push({ text: event.text });
    else if (event.event === "table") run.outputs.push({ rows: event.rows });
    else if (event.event === "curves") run.panels = event.panels;
    else if (event.event === "flood") run.note = FLOOD;
    else if (event.event === "end") {
      Object.assign(run, { done: true, error: event.error, seconds: event.seconds });
      if (!event.checking && /\bnan\b/.test(JSON.stringify(run.outputs).replaceAll("\\n", " "))) run.note ??= NAN;
      this.#restart ||= Boolean(event.error?.restart);
      if (event.error && !this.queue[0].asker) this.broken ??= this.active?.cell;
      this.active = undefined;
      const said = event.error ? `${event.error.message} ${event.error.advice}` : (last?.text ?? "");
      if (this.queue[0].asker?.index === event.cell || event.error) this.outcome += `${said.slice(0, 300)} `;
    }
  }
}

/**
 * @param {Cell} cell
 * @param {string} name
 * @returns {Job}
 */
function check(cell, name) {
  return { cell: cell.index, action: "check", name };
}
