// Find and replace a function in a cell's text, even while the cell does not parse.

/**
 * Where a top-level function begins and ends, in lines.
 * @param {string[]} lines
 * @param {string} name
 */
function span(lines, name) {
  const start = lines.findIndex((line) => new RegExp(`^def\\s+${name}\\s*\\(`).test(line));
  if (start < 0) return undefined;
  let end = start + 1;
  for (let i = end; i < lines.length && !/^[^\s#)]/.test(lines[i]); i++) {
    if (/^(\s+\S|\))/.test(lines[i])) end = i + 1;
  }
  return { start, end };
}

/**
 * @param {string} code
 * @param {string} name
 */
export function functionText(code, name) {
  const lines = code.split("\n");
  const found = span(lines, name);
  return found ? lines.slice(found.start, found.end).join("\n") : "";
}

/**
 * The code with another text for a function, and the numbers of that text's first and last lines.
 * @param {string} code
 * @param {string} name
 * @param {string} text
 */
export function withFunction(code, name, text) {
  const [lines, added] = [code.split("\n"), text.split("\n")];
  const found = span(lines, name);
  if (found) lines.splice(found.start, found.end - found.start, ...added);
  else lines.unshift(...added, "", "");
  const above = found?.start ?? 0;
  return { code: lines.join("\n"), first: above + 1, last: above + added.length };
}
