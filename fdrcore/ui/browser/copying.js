// A button that puts lines of text on the clipboard, or a table as a real table.

import { element, write } from "./dom.js";
import { tableOf, typeset } from "./table.js";

/** As text, a cell that starts like a formula must not become one in a spreadsheet. @param {string} cell */
const inert = (cell) => (/^\s*(?:[=@]|[+-][^\d.,\s])/.test(cell) ? `'${cell}` : cell).replace(/\s+/g, " ");

/** @param {import("./table.js").Printout} printout */
function tableContents(printout) {
  const rows = printout.rows.map((row) => row.map(inert));
  const header = printout.header.map(inert);
  const table = tableOf({ ...printout, header, rows }, "black");
  const { title = "", note } = printout;
  const paragraph = (/** @type {string} */ text) => element("p", {}, ...typeset(text)).outerHTML;
  return {
    "text/html": `<meta charset="utf-8">${paragraph(title)}${table.outerHTML}${paragraph(note)}`,
    "text/plain": [title, ...[header, ...rows].map((row) => row.join("\t")), "", note].join("\n"),
  };
}

/** @param {Record<string, string>} contents By media type. */
async function copy(contents) {
  const entries = Object.entries(contents);
  if (navigator.clipboard?.write) {
    const blobs = entries.map(([type, text]) => [type, new Blob([text], { type })]);
    return navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
  }
  // Plain http, as on a classroom's network, has no clipboard API.
  const fill = (/** @type {ClipboardEvent} */ event) => {
    for (const [type, text] of entries) event.clipboardData?.setData(type, text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  if (!copied) throw new Error("The browser refused.");
}

/**
 * @param {import("./types.js").Mounting} mounting
 * @param {{label: string, table?: import("./table.js").Printout, names?: string[], text?: string}} data
 */
export default function show({ parentElement }, { label, table, names, text }) {
  const made = parentElement.querySelector("button") ?? element("button", { type: "button" });
  made.className = table ? "copy-button primary" : "copy-button";
  made.setAttribute("aria-live", "polite");
  write(made, label);
  made.onclick = async () => {
    const contents = table
      ? tableContents(table)
      : { "text/plain": text ?? (names ?? []).map(inert).join("\n") };
    made.style.minWidth = `${made.offsetWidth}px`;
    made.textContent = await copy(contents).then(
      () => "Copied",
      () => "Not copied: use Export",
    );
    setTimeout(() => made.textContent?.match(/^(Not c|C)opied/) && write(made, label), 3000);
  };
  if (!made.isConnected) parentElement.append(made);
}
