// "Write it yourself": the offer above a cell, where it is met before the answer, and the check below.
import { button, element, say, show } from "./dom.js";
import { functionText, withFunction } from "./functions.js";
import { RunView } from "./run-view.js";

export class TaskView {
  /**
   * @param {string} name The function's.
   * @param {import("./code-view.js").CodeView} view
   */
  constructor(name, view) {
    const { cell, page } = view;
    this.name = name;
    this.view = view;
    this.toggle = button("", () => this.#swap());
    this.offer = element("span", { class: "run-row" }, element("code", {}, name), this.toggle);
    this.check = button(`Check ${name}`, () => page.runner.check(cell, name));
    this.verdict = new RunView(cell, page, "run-verdict");
    this.checking = element("div", {}, this.check, this.verdict.element);
  }

  /** Whether the cell shows the reader's version, from a blank or by editing the book's. */
  #mine() {
    const { code, source, writing } = this.view.cell;
    return writing.includes(this.name) || !["", functionText(source, this.name)].includes(functionText(code, this.name));
  }

  /** Change between the book's version and the reader's, which begins as a blank and is not lost. */
  #swap() {
    const { name, view } = this;
    const { cell } = view;
    const { [name]: draft, ...drafts } = cell.drafts;
    const [own, writing] = [functionText(cell.code, name), cell.writing.filter((other) => other !== name)];
    cell.checks.delete(name);
    if (this.#mine()) {
      if (own && own !== cell.book.blanks[name]) drafts[name] = own;
      view.replace({ code: withFunction(cell.code, name, functionText(cell.source, name)).code, writing, drafts });
    } else {
      const { code, first, last } = withFunction(cell.code, name, draft ?? cell.book.blanks[name]);
      view.replace({ code, writing: [...writing, name], drafts });
      view.edit(draft ? undefined : last, first);
    }
  }

  /** @param {boolean} open Whether the editor is. */
  render(open) {
    const { name, view } = this;
    const { cell } = view;
    let words = name in cell.drafts ? "Back to yours" : "Write it yourself";
    if (this.#mine()) words = "See the book's";
    say(this.toggle, words);
    this.toggle.setAttribute("aria-label", `${words}: ${name}`);
    show(this.checking, open, view.buttons.run);
    const run = cell.checks.get(name);
    this.verdict.render(run, run?.done && cell.outdates(run) ? "Checked before your last change" : "");
    this.verdict.element.classList.toggle("run-right", Boolean(run?.outputs[0]?.text?.startsWith("Right")));
  }
}
