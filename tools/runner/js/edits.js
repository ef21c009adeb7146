// The reader's edits, kept in the browser. docs/running.md gives the format, which is promised.
import { ROOT } from "./site.js";

const VERSION = 1;

/**
 * @typedef {object} Edit
 * @property {string} code The reader's code.
 * @property {string} base The book's code when the reader began.
 * @property {string[]} writing The functions that the reader chose to write.
 * @property {Record<string, string>} drafts Their own versions of those that now show the book's.
 */

/** The edits of one page. Each cell has a key of its own, so that two tabs do not undo each other. */
export class Edits {
  /** @param {string} page */
  constructor(page) {
    this.prefix = `hpcode-edit:${ROOT.pathname}:${page}:`;
  }

  /** The cells that have an edit. */
  ids() {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      return keys.sort().map((key) => key.slice(this.prefix.length));
    } catch {
      return [];
    }
  }

  /**
   * @param {string} id
   * @returns {Edit | undefined}
   */
  read(id) {
    const { version, code, base, writing, drafts } = this.#stored(id) ?? {};
    if (version !== VERSION || typeof code !== "string") return undefined;
    return { code, base: String(base), writing: Array.isArray(writing) ? writing : [], drafts: { ...drafts } };
  }

  /**
   * Keep an edit, or forget it. Return whether that worked. A later format is never overwritten.
   * @param {string} id
   * @param {Edit} [edit]
   */
  write(id, edit) {
    try {
      if (this.#stored(id)?.version > VERSION) return false;
      if (edit) localStorage.setItem(this.prefix + id, JSON.stringify({ version: VERSION, ...edit }));
      else localStorage.removeItem(this.prefix + id);
      return true;
    } catch {
      return false;
    }
  }

  /** @param {string} id */
  #stored(id) {
    try {
      return JSON.parse(localStorage.getItem(this.prefix + id) ?? "null");
    } catch {
      return null;
    }
  }
}
