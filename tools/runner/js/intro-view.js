// The box under the title: what the reader can do, and what concerns all their edits.
import { button, element, say, show } from "./dom.js";
import { downloadNotebook } from "./notebook.js";
import { FOLDER, FROM_DISK } from "./site.js";

export class IntroView {
  #cost = element("span");
  #count = element("span");
  #trouble = element("p", { class: "run-note", role: "status" });

  /** @param {import("./page.js").Page} page */
  constructor(page) {
    this.page = page;
    const known = page.cells.map((cell) => cell.book.id);
    /** @param {import("./edits.js").Edit | undefined} edit */
    const work = (edit) => (edit ? [edit.code, ...Object.values(edit.drafts)].join("\n\n\n") : "");
    this.strays = new Map(page.edits.ids().flatMap((id) => (known.includes(id) ? [] : [[id, work(page.edits.read(id))]])));
    const save = button("Download the notebook with your edits", () => this.#download());
    this.row = element("div", { class: "run-row" }, this.#count, save);
    const links = [element("a", { href: "run.html#in-the-page" }, "How it works"), " · ", element("a", { href: new URL("LICENCES.txt", FOLDER).href }, "Licences")];
    this.element = element(
      "div",
      { class: "run-intro" },
      element("p", {}, "You can change and run the code on this page. ", this.#cost, " ", ...links),
      this.row,
      this.#trouble,
      ...[...this.strays].map(([id, code]) => code && this.#stray(id, code)),
    );
  }

  /**
   * @param {string} id
   * @param {string} code
   */
  #stray(id, code) {
    const discard = () => {
      this.page.edits.write(id);
      this.strays.delete(id);
      box.remove();
    };
    const words = "You edited a cell that this edition of the page no longer has. This is your code.";
    const box = element("div", { class: "run-warning" }, element("p", {}, words), element("pre", { tabindex: "0" }, code), button("Discard it", discard));
    return box;
  }

  async #download() {
    say(this.#trouble, "");
    try {
      await downloadNotebook(this.page.name, this.page.cells, [...this.strays.values()].filter(Boolean));
    } catch {
      const cause = FROM_DISK ? "A page that was opened from a disk cannot read its notebook." : "The notebook did not arrive. Check your connection, and try again.";
      say(this.#trouble, `${cause} Your edits are kept.`);
    }
  }

  render() {
    const edited = this.page.cells.filter((cell) => cell.touched);
    const behind = edited.filter((cell) => cell.superseded).length;
    say(this.#cost, this.page.cost && `${this.page.cost} That is once for the whole site.`);
    say(this.#count, `You have changed ${edited.length} ${edited.length === 1 ? "cell" : "cells"}.${behind ? ` The book has since revised ${behind} of them.` : ""}`);
    show(this.row, edited.length || this.strays.size);
  }
}
