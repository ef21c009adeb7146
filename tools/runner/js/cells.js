// What the page knows of each code cell: the book's code, the reader's, and what is out of date.

/** @typedef {import("./types.js").Run} Run */

export class Cell {
  /** @type {Run | undefined} */
  run;
  /** @type {Map<string, Run>} The last check of each function. */
  checks = new Map();
  /** @type {string[]} */
  writing = [];
  /** @type {Record<string, string>} */
  drafts = {};
  /** Whether the browser has the reader's code in its storage. */
  saved = true;

  /**
   * @param {number} index
   * @param {import("./types.js").Published} book
   * @param {string} source
   * @param {Cell[]} page All the cells, which this one is among.
   * @param {import("./edits.js").Edits} edits
   */
  constructor(index, book, source, page, edits) {
    this.index = index;
    this.book = book;
    this.page = page;
    this.edits = edits;
    this.source = source;
    this.code = source;
    this.base = source;
    /** What it needs now, as far as Python has told us. */
    this.needs = book.needs;
    this.recall();
  }

  /** Take up the stored edit. */
  recall() {
    if (!this.saved || this.book.draws) return;
    const edit = this.edits.read(this.book.id);
    this.code = edit && edit.code !== edit.base ? edit.code : this.source;
    this.base = edit && this.edited ? edit.base : this.source;
    this.writing = edit?.writing.filter((name) => name in this.book.blanks) ?? [];
    this.drafts = edit?.drafts ?? {};
  }

  /** @returns {import("./edits.js").Edit} */
  get edit() {
    return { code: this.code, base: this.base, writing: this.writing, drafts: this.drafts };
  }

  /** @param {Partial<import("./edits.js").Edit>} changes */
  change(changes) {
    Object.assign(this, changes);
    if (!this.edited) Object.assign(this, { base: this.source, writing: [] });
    this.saved = this.edits.write(this.book.id, this.touched ? this.edit : undefined) || !this.touched;
  }

  /** Whether it holds any work of the reader's, in view or not. */
  get touched() {
    return this.edited || Object.keys(this.drafts).length > 0;
  }

  get edited() {
    return this.code !== this.source;
  }

  /** Whether the book's code has changed since the reader edited it. */
  get superseded() {
    return this.base !== this.source;
  }

  /** Whether the published result rests on code that the reader has changed. */
  get departs() {
    return [this.index, ...this.book.needs, ...this.needs].some((i) => this.page[i].edited);
  }

  /**
   * Whether a run rests on code that has changed since.
   * @param {Run} run
   */
  outdates(run) {
    // An error may come from what is missing above, on which nothing can be seen to depend.
    const others = run.error ? this.page.slice(0, this.index).filter((cell) => cell.book.scope === null).map((cell) => cell.index) : this.needs;
    return Boolean(run.overtaken) || [this.index, ...run.needs, ...others].some((i) => this.page[i].code !== run.codes[i]);
  }

  /** Drop the reader's run once the code is the book's again, if the run was of something else. */
  tidy() {
    if (this.run?.done && this.outdates(this.run) && !this.departs) this.run = undefined;
  }

  /** Whether it shows a result that its code, as it now stands, may not give. */
  get stale() {
    const { run } = this;
    if (this.book.draws && !this.book.curves) return false;
    if (run && !run.done) return false;
    const matters = this.book.curves || this.book.shown.length || run?.outputs.length || run?.error;
    return Boolean(matters) && (run && !run.unfinished ? this.outdates(run) : this.departs);
  }

  /** @returns {import("./types.js").Job} */
  get job() {
    return { cell: this.index, action: this.book.draws ? "redraw" : "run" };
  }
}
