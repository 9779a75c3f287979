// A table for a paper, on the page.

import { element } from "./dom.js";

/** @typedef {{title?: string, header: string[], rows: string[][], bold: boolean[][], note: string}} Printout */

const ITALIC = /((?<![\p{L}\d_“.-])p(?![\p{L}\d_”]|\.\p{L})|Note\.(?= ))/u;

/** With p and "Note." in italics, as journals set them. @param {string} text */
export const typeset = (text) =>
  text.split(ITALIC).map((part, at) => (at % 2 ? element("i", {}, part) : part));

/**
 * Its styles are inline, so that they travel with it on the clipboard.
 * @param {Printout} printout
 * @param {string} rule The colour of its lines.
 */
export function tableOf({ header, rows, bold }, rule) {
  const line = `1px solid ${rule}`;
  const look = (/** @type {number} */ column) =>
    `padding:2pt 6pt;text-align:${column ? "right" : "left"};${column ? "white-space:nowrap;" : ""}`;
  const headings = header.map((text, column) =>
    element(
      "th",
      { scope: "col", style: `${look(column)}border-top:${line};border-bottom:${line}` },
      ...typeset(text),
    ),
  );
  const body = rows.map((cells, row) => {
    const closing = row === rows.length - 1 ? `border-bottom:${line}` : "";
    const cell = (/** @type {string} */ text, /** @type {number} */ column) =>
      element(
        "td",
        { style: look(column) + closing, class: bold[row][column] ? "passed" : "" },
        bold[row][column] ? element("strong", {}, text) : text,
      );
    return element("tr", {}, ...cells.map(cell));
  });
  const parts = [element("thead", {}, element("tr", {}, ...headings)), element("tbody", {}, ...body)];
  return element("table", { style: "border-collapse:collapse" }, ...parts);
}

/** @param {import("./types.js").Mounting} mounting @param {Printout} printout */
export default function show({ parentElement }, printout) {
  parentElement.querySelector(".paper-table")?.remove();
  const scroller = element("div", { tabindex: "0", role: "region", "aria-label": "The results" });
  scroller.append(tableOf(printout, "currentcolor"));
  const title = element("div", { class: "table-title" }, ...typeset(printout.title ?? ""));
  const note = element("p", {}, ...typeset(printout.note));
  parentElement.append(element("div", { class: "paper-table" }, title, scroller, note));
}
