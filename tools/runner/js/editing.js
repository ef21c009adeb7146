// Get an editor: the real one, or a plain box if that does not arrive.
import { element } from "./dom.js";
import { load } from "./site.js";

/** @returns {Promise<import("./types.js").MakeEditor>} */
export function editorMaker() {
  return load("editor.js").then(
    () => globalThis.hpcodeEditor,
    () => plainEditor,
  );
}

/** @type {import("./types.js").MakeEditor} */
function plainEditor(parent, { code, label, changed, run, leave }) {
  const box = element("textarea", { "aria-label": label, spellcheck: "false", autocapitalize: "off", wrap: "off" });
  /** @param {string} text */
  const set = (text) => {
    if (box.value !== text) box.value = text;
    box.rows = text.split("\n").length + 1;
  };
  box.addEventListener("input", () => changed(box.value));
  box.addEventListener("keydown", (event) => {
    if (event.key === "Escape") leave();
    if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    run();
  });
  set(code);
  parent.append(box);
  return { set, focus: () => box.focus() };
}
