// Download the page's notebook with the reader's edits in it.
import { element } from "./dom.js";
import { ROOT } from "./site.js";

/**
 * @param {string} name
 * @param {import("./cells.js").Cell[]} cells
 * @param {string[]} strays Edits to cells that the book no longer has.
 */
export async function downloadNotebook(name, cells, strays) {
  const response = await fetch(new URL(`_sources/book/${name}.ipynb`, ROOT), { cache: "no-cache" });
  if (!response.ok) throw new Error(`the notebook gave ${response.status}`);
  const notebook = await response.json();
  const left = new Map(cells.map((cell) => [cell.book.id, cell]));
  for (const entry of notebook.cells) {
    const cell = left.get(entry.id);
    left.delete(entry.id);
    if (cell?.departs) Object.assign(entry, { outputs: [], execution_count: null });
    if (cell?.edited) {
      entry.source = cell.code;
      delete entry.metadata.jupyter; // which would fold it
    }
  }
  const drafts = cells.flatMap((cell) => Object.values(cell.drafts));
  const others = [...strays, ...drafts, ...[...left.values()].filter((cell) => cell.edited).map((cell) => cell.code)];
  notebook.cells.push(...others.map((source, i) => ({ cell_type: "raw", id: `earlier-edit-${i}`, metadata: {}, source })));
  const href = URL.createObjectURL(new Blob([JSON.stringify(notebook, null, 1)], { type: "application/x-ipynb+json" }));
  element("a", { href, download: `${name}-edited.ipynb` }).click();
}
