// A cell's code, with its editor and its buttons.
import { button, element, find, say, show } from "./dom.js";
import { editorMaker } from "./editing.js";
import { functionText, withFunction } from "./functions.js";
import { RunView } from "./run-view.js";
import { Progress } from "./status.js";

/** @import {Cell} from "./cells.js" */
/** @import {Page} from "./page.js" */

const KEYS = "Shift+Enter runs. Esc leaves the editor.";
const UNSAVED = "This browser is not keeping your edits. To keep them, download the notebook with your edits, from the top of the page.";

export class CodeView {
  /** @type {import("./types.js").Editor | undefined} */
  #editor;
  #editing = false;
  /** @type {{code: string, base: string, writing: string[], after: string} | undefined} */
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
      stop: button("Stop", () => page.runner.stop()),
      restore: button("Restore", () => this.#restore(), { title: "Bring back the book's code" }),
      undo: button("Undo", () => this.#takeBack(), { title: "Bring back your code" }),
    };
    this.edition = this.#editionNotice();
    this.tasks = Object.keys(cell.book.blanks).map((name) => this.#task(name));
    const row = element("div", { class: "run-row" }, ...Object.values(this.buttons), this.#hint, this.#progress.element);
    this.tools = element("div", { class: "run-tools" }, row, this.#unsaved, this.edition, ...this.tasks.map((task) => task.box));
    this.input.append(this.#holder);
    this.input.after(this.tools);
    // The theme would take "/" for its search.
    this.#holder.addEventListener("keydown", (event) => event.stopPropagation());
    if (frame.matches(".tag_work")) find(frame, "pre").addEventListener("click", () => getSelection()?.isCollapsed && this.edit());
  }

  /**
   * Open the editor, and put the cursor in it.
   * @param {number} [line]
   */
  async edit(line) {
    for (let fold = this.input.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null) fold.open = true;
    await this.#open();
    this.render();
    this.#editor?.focus(line);
  }

  async #open() {
    this.#editing = true;
    const make = await editorMaker();
    this.#editor ??= make(this.#holder, {
      code: this.cell.code,
      label: `Python code. ${KEYS}`,
      changed: (code) => {
        if (code !== this.cell.code) this.cell.change(code);
        this.page.changed();
      },
      run: () => this.page.runner.run(this.cell),
      leave: () => this.buttons.run.focus(),
    });
    this.page.changed();
  }

  /**
   * Replace the code in a way that the reader can take back.
   * @param {string} after
   * @param {string[]} writing
   */
  #replace(after, writing) {
    const { code, base, edited } = this.cell;
    this.#undo = edited ? { code, base, writing: this.cell.writing, after } : undefined;
    this.cell.change(after, writing);
    this.render();
    this.page.changed();
  }

  #restore() {
    this.#editing = false;
    this.cell.checks.clear();
    this.#replace(this.cell.source, []);
  }

  #takeBack() {
    if (!this.#undo) return;
    this.cell.base = this.#undo.base;
    this.cell.change(this.#undo.code, this.#undo.writing);
    this.#undo = undefined;
    this.edit();
  }

  #editionNotice() {
    const keep = () => {
      this.cell.base = this.cell.source;
      this.cell.change(this.cell.code);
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

  /**
   * The row of a function that the reader can write.
   * @param {string} name
   */
  #task(name) {
    const { cell } = this;
    const toggle = () => {
      const others = cell.writing.filter((other) => other !== name);
      const blank = !cell.writing.includes(name);
      const { code, line } = withFunction(cell.code, name, blank ? cell.book.blanks[name] : functionText(cell.source, name));
      cell.checks.delete(name);
      this.#replace(code, blank ? [...others, name] : others);
      if (blank) this.edit(line);
    };
    const write = button("", toggle);
    const check = button("Check", () => this.page.runner.check(cell, name), { "aria-label": `Check ${name}` });
    const verdict = new RunView(cell, this.page, "run-verdict");
    const box = element("div", {}, element("div", { class: "run-row" }, element("code", {}, name), write, check), verdict.element);
    return { name, write, check, verdict, box };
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
    for (const { name, write, check, verdict } of this.tasks) {
      const words = cell.writing.includes(name) ? "Bring back the book's" : "Write it yourself";
      say(write, words);
      write.setAttribute("aria-label", `${words}: ${name}`);
      show(check, open, write);
      const run = cell.checks.get(name);
      verdict.render(run, run?.done && cell.outdates(run) ? "Checked before your last change" : "");
      verdict.element.classList.toggle("run-right", Boolean(run?.outputs[0]?.text?.startsWith("Right")));
    }
  }
}
