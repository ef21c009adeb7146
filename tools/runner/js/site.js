// Where the site's files are, under whatever path it is served.
import { element } from "./dom.js";

const own = new URL(/** @type {HTMLScriptElement} */ (document.currentScript).src);

export const FOLDER = new URL(".", own);
export const ROOT = new URL("../../", own);
export const FROM_DISK = own.protocol === "file:";

/** @type {Map<string, Promise<unknown>>} */
const scripts = new Map();

/**
 * Load one of the runner's other scripts, once. After a failure it is tried again.
 * @param {string} name
 */
export async function load(name) {
  if (!scripts.has(name)) {
    const script = element("script", { src: new URL(name + own.search, FOLDER).href });
    scripts.set(name, new Promise((onload, onerror) => Object.assign(script, { onload, onerror })));
    document.head.append(script);
  }
  try {
    await scripts.get(name);
  } catch (error) {
    scripts.delete(name);
    throw error;
  }
}
