// The shapes of what passes between the build, the page and the worker.

/** @typedef {{name: string, file: string, packed: number, size: number}} Part */
/** @typedef {{text?: string, rows?: string[][]}} Output Printed text, or a table. */

/**
 * @typedef {object} Published A code cell as the book has it. tools/site/running.py writes these.
 * @property {string} id
 * @property {boolean} draws
 * @property {number | null} scope Cells of one solution share a number.
 * @property {number[]} needs The cells whose code its result depends on.
 * @property {boolean} follows Whether it is folded, and stands directly under other code.
 * @property {Output[]} shown
 * @property {Record<string, string>} blanks The functions that the reader can write.
 * @property {number[][][][] | null} curves If it is redrawn: panels of curves of [x, y].
 */

/**
 * @typedef {object} Problem An error, as inside/errors.py describes it.
 * @property {string} message
 * @property {string} advice
 * @property {{cell: number, line: number, text: string, function: string}[]} places
 * @property {boolean} [restart]
 */

/**
 * @typedef {object} Curve
 * @property {string} label
 * @property {string} color
 * @property {string} marker
 * @property {string} linestyle
 * @property {string} markerfacecolor
 * @property {(number | null)[][]} points Each is x, y, and the ends of y's interval.
 */

/** @typedef {Record<"title" | "xlabel" | "ylabel" | "xscale", string> & {xticks: number[], curves: Curve[]}} Panel */

/**
 * @typedef {object} Run One of the reader's runs of a cell, of a check or of a redrawing.
 * @property {string[]} codes The code of every cell when it was asked for.
 * @property {number[]} needs
 * @property {Output[]} outputs
 * @property {boolean} done
 * @property {string} [note] Why it did not finish, or not show everything.
 * @property {boolean} [unfinished] Whether something other than its code cut it short.
 * @property {boolean} [overtaken] Whether a cell above has since given other values from the same code.
 * @property {Problem | null} [error]
 * @property {number} [seconds]
 * @property {Panel[]} [panels]
 */

/** @typedef {{cell: number, action: "run" | "redraw" | "check", name?: string}} Job */

/**
 * @typedef {{cell: number, checking?: string} & (
 *   {event: "start", needs: number[]} | {event: "flood"} | {event: "text", text: string} | {event: "table", rows: string[][]}
 *   | {event: "curves", panels: Panel[]} | {event: "blocked", by: number, needs: number[]} | {event: "changed", cells: number[]}
 *   | {event: "end", error: Problem | null, seconds: number}
 * )} CellEvent
 * @typedef {CellEvent | {event: "plan", needs: number[][]}} Event What inside/session.py reports.
 */

/** @typedef {{set: (code: string) => void, focus: (line?: number, top?: number) => void}} Editor */
/** @typedef {{code: string, label: string, changed: (code: string) => void, run: () => void, leave: () => void}} EditorOptions */
/** @typedef {(parent: HTMLElement, options: EditorOptions) => Editor} MakeEditor */
/** @typedef {(panels: Panel[], published: number[][][][], width: number) => Element[]} DrawChart */

export {};
