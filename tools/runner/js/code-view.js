// A cell's code, with its editor and its buttons.
import { button, element, find, say, show } from "./dom.js";
import { editorMaker } from "./editing.js";
import { Progress } from "./status.js";
import { TaskView } from "./task-view.js";

/** @import {Cell} from "./cells.js" */
/** @import {Edit} from "./edits.js" */
/** @import {Page} from "./page.js" */

const KEYS = "Shift+Enter runs. Esc leaves the editor.";
const UNSAVED = "This browser is not keeping your edits. To keep them, download the notebook with your edits, from the top of the page.";

export class CodeView {
  /** @type {import("./types.js").Editor | undefined} */
  #editor;
  #editing = false;
  /** @type {{before: Edit, after: string} | undefined} */
  #undo;
  #holder = element("div", { class: "run-editor" });
  #progress = new Progress();
  #hint = element("span", { class: "run-hint" });
  #unsaved = element("p", { class: "run-warning" }, UNSAVED);

  /**
   * @param {Cell} cell
   * @param {HTMLElement} frame The theme's `.cell`.
   * @param {Page} page
   */
  constructor(cell, frame, page) {
    this.cell = cell;
    this.page = page;
    this.input = find(frame, ".cell_input");
    this.buttons = {
      run: button("Run", () => page.runner.run(cell), { class: "run-button run-main" }),
      edit: button("Edit", () => this.edit()),
      restore: button("Restore", () => this.#restore(), { title: "Bring back the book's code" }),
      undo: button("Undo", () => this.#takeBack(), { title: "Bring back your code" }),
      // Last, so that no other button slides under a second click when it goes.
      stop: button("Stop", () => page.runner.stop()),
    };
    this.edition = this.#editionNotice();
    this.tasks = Object.keys(cell.book.blanks).map((name) => new TaskView(name, this));
    const row = element("div", { class: "run-row" }, ...Object.values(this.buttons), this.#hint, this.#progress.element);
    this.tools = element("div", { class: "run-tools" }, row, this.#unsaved, this.edition, ...this.tasks.map((task) => task.checking));
    if (this.tasks.length) this.input.before(element("div", { class: "run-tools run-row run-offers" }, ...this.tasks.map((task) => task.offer)));
    this.input.append(this.#holder);
    this.input.after(this.tools);
    // The theme would take "/" for its search.
    this.#holder.addEventListener("keydown", (event) => event.stopPropagation());
    if (frame.matches(".tag_work")) find(frame, "pre").addEventListener("click", () => getSelection()?.isCollapsed && this.edit());
  }

  /**
   * Open the editor, and put the cursor in it.
   * @param {number} [line] The line to select.
   * @param {number} [top] A line above it that should be in view too.
   */
  async edit(line, top) {
    for (let fold = this.input.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null) fold.open = true;
    await this.#open();
    this.render();
    this.#editor?.focus(line, top);
  }

  async #open() {
    this.#editing = true;
    const make = await editorMaker();
    this.#editor ??= make(this.#holder, {
      code: this.cell.code,
      label: `Python code. ${KEYS}`,
      changed: (code) => {
        if (code !== this.cell.code) this.cell.change({ code });
        this.page.changed();
      },
      run: () => this.page.runner.run(this.cell),
      leave: () => this.buttons.run.focus(),
    });
    this.page.changed();
  }

  /**
   * Replace the code in a way that the reader can take back.
   * @param {Omit<Edit, "base">} edit
   */
  replace(edit) {
    const { cell } = this;
    const lost = cell.edited || Object.keys(cell.drafts).length > Object.keys(edit.drafts).length;
    this.#undo = lost ? { before: cell.edit, after: edit.code } : undefined;
    cell.change(edit);
    this.render();
    this.page.changed();
  }

  #restore() {
    this.#editing = false;
    this.cell.checks.clear();
    this.replace({ code: this.cell.source, writing: [], drafts: {} });
  }

  #takeBack() {
    if (this.#undo) this.cell.change(this.#undo.before);
    this.#undo = undefined;
    this.edit();
  }

  #editionNotice() {
    const keep = () => {
      this.cell.change({ base: this.cell.source });
      this.page.changed();
    };
    return element(
      "div",
      { class: "run-warning" },
      element("p", {}, "The book has changed this cell since you edited it. You are seeing your own code, and Restore brings in the new version."),
      element("details", {}, element("summary", {}, "The book's new version"), element("pre", { tabindex: "0" }, this.cell.source)),
      button("Keep mine", keep),
    );
  }

  render() {
    const { cell, buttons, page } = this;
    if (cell.edited && !this.#editing) this.#open();
    const [open, busy] = [this.#editing && Boolean(this.#editor), page.runner.involves(cell)];
    this.#editor?.set(cell.code);
    this.input.classList.toggle("run-open", open);
    this.input.classList.toggle("run-edited", cell.edited);
    show(this.#holder, open, buttons.run);
    show(buttons.stop, busy, buttons.run);
    show(buttons.restore, open || cell.edited, buttons.run);
    show(buttons.undo, this.#undo?.after === cell.code, buttons.run);
    show(this.#progress.element, busy);
    if (busy) this.#progress.render(page.runner, cell);
    show(this.#hint, !busy);
    say(this.#hint, [cell.edited && "Your code.", page.cost, open && !page.touch && KEYS].filter(Boolean).join(" "));
    show(this.#unsaved, !cell.saved);
    show(this.edition, cell.superseded, buttons.run);
    for (const task of this.tasks) task.render(open);
  }
}
