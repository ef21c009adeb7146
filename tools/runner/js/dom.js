// Make elements. Text is only ever added as text.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function drawn(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @template {Element} Made
 * @param {Made} made
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function furnish(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  fill(made, ...children);
  return made;
}

/**
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => child || []));
}

/**
 * @param {string} words
 * @param {() => void} action
 * @param {Record<string, string>} attributes
 */
export function button(words, action, attributes = {}) {
  const made = element("button", { type: "button", class: "run-button", ...attributes }, words);
  made.addEventListener("click", () => action());
  return made;
}

/**
 * Show or hide something, without dropping the keyboard's place.
 * @param {HTMLElement} target
 * @param {unknown} shown
 * @param {HTMLElement} [heir] What takes the focus if the target had it.
 */
export function show(target, shown, heir) {
  if (!shown && target.contains(document.activeElement)) heir?.focus({ preventScroll: true });
  target.hidden = !shown;
}

/**
 * Set some words, and leave them alone if they are the same, or a screen reader would repeat them.
 * @param {Element} target
 * @param {string} words
 */
export function say(target, words) {
  if (target.textContent !== words) target.textContent = words;
}

/**
 * @param {ParentNode} parent
 * @param {string} selector
 */
export function find(parent, selector) {
  const found = parent.querySelector(selector);
  if (!(found instanceof HTMLElement)) throw new Error(`The page has no ${selector}.`);
  return found;
}
