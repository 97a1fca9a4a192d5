// Tables that behave as in a spreadsheet: cells can be pasted, and Enter goes down.

/**
 * The rows of cells that a spreadsheet puts on the clipboard. A cell with a line break comes in quotation marks.
 * @param {string} text
 */
export function cellsOf(text) {
  const quoted = /(?<=^|\t|\n)"((?:[^"]|"")*)"(?=\t|\r?\n|$)/g;
  const plain = text.replace(quoted, (_, inner) => inner.replaceAll('""', '"').replace(/\s+/g, " "));
  const lines = plain.replace(/[\r\n]+$/, "").split(/\r?\n/);
  return lines.map((line) => line.split("\t").map((cell) => cell.trim()));
}

/**
 * The fields of each row, from the given one downwards and to the right.
 * @param {HTMLInputElement} start
 */
export function fieldsFrom(start) {
  const rows = [...(start.closest("tbody")?.querySelectorAll("tr.cells") ?? [])];
  const fields = rows.map((row) => [...row.querySelectorAll("input")]);
  const first = fields.findIndex((row) => row.includes(start));
  return fields.slice(first).map((row) => row.slice(fields[first].indexOf(start)));
}

/**
 * Leaves out a first row that has only words where the rows below it have numbers.
 * @param {string[][]} cells
 * @param {HTMLInputElement[]} fields
 */
export function withoutHeadings(cells, fields) {
  const numbers = (/** @type {string[]} */ row) => row.filter((_, at) => fields[at]?.classList.contains("number"));
  const isFigure = (/** @type {string} */ cell) => /^[-−]?\d/.test(cell);
  const [first, second] = cells;
  const isHeading = second && numbers(first).some(Boolean) && !numbers(first).some(isFigure);
  return isHeading && numbers(second).some(isFigure) ? cells.slice(1) : cells;
}
