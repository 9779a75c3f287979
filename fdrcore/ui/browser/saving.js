// A figure as a journal wants it: on white, one or two columns wide, as SVG or as PNG at 300 dpi.

import { button, element } from "./dom.js";
import { dressed, legendHeight } from "./plotly.js";

/** @import { Plot } from "./plot.js" */

const PRINT = { text: "#1d2129", grid: "#dfe1e5", paper: "#ffffff", font: "Arial, sans-serif", size: 13 };
const COLUMNS = { "One column": 89, "Two columns": 183 }; // millimetres
// At this scale labels print at 6 to 7 points.
const PIXELS_PER_MM = 5.25;
const DOTS_PER_MM = 300 / 25.4;
const PNG_HEADER = 33; // the signature and the IHDR chunk
const FOOTNOTE = { size: 12, line: 16, margin: 6 }; // pixels

/** @param {string} text @param {number} width */
function wrapped(text, width) {
  const pen = /** @type {CanvasRenderingContext2D} */ (element("canvas").getContext("2d"));
  pen.font = `${FOOTNOTE.size}px ${PRINT.font}`;
  /** @type {string[]} */
  const lines = [];
  // "m = 100" stays in one piece.
  for (const word of text.split(/(?<!=) (?!=)/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && pen.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/**
 * Write `text` under the drawing, and return the height of both.
 * @param {Element} svg @param {string} text @param {number} width @param {number} top
 */
function addFootnote(svg, text, width, top) {
  const { size, line, margin } = FOOTNOTE;
  const lines = wrapped(text, width - 2 * margin);
  if (!lines.length) return top;
  const add = (/** @type {string} */ tag, /** @type {object} */ attributes) => {
    const made = svg.appendChild(svg.ownerDocument.createElementNS(svg.namespaceURI, tag));
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
    return made;
  };
  const height = line * lines.length + margin;
  add("rect", { y: top, width, height, fill: PRINT.paper });
  const look = { fill: PRINT.text, "font-family": PRINT.font, "font-size": size };
  lines.forEach((words, at) => {
    add("text", { x: margin, y: top + line * (at + 1), ...look }).textContent = words;
  });
  return top + height;
}

/** @param {Plot} plot @param {number} millimetres @param {string} footnote */
async function asSvg(plot, millimetres, footnote) {
  const { plotly, figure } = plot;
  if (!figure) throw new Error("There is no figure yet.");
  const shown = plot.asAdjusted(figure);
  shown.data = shown.data.filter((trace) => trace.visible !== "legendonly");
  const width = Math.round(millimetres * PIXELS_PER_MM);
  const sheet = element("div", { class: "live-sheet" });
  document.body.append(sheet);
  try {
    await plotly.newPlot(sheet, dressed(shown, PRINT, { width, legend: 0 }));
    const final = dressed(shown, PRINT, { width, legend: legendHeight(sheet) });
    const size = { width, height: final.layout.height };
    const text = await plotly.toImage(final, { format: "svg", ...size, imageDataOnly: true });
    const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    const height = addFootnote(svg, footnote, width, size.height);
    svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    svg.setAttribute("width", `${millimetres}mm`);
    svg.setAttribute("height", `${((millimetres * height) / width).toFixed(2)}mm`);
    const file = new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
    return { file, aspect: height / width };
  } finally {
    plotly.purge(sheet);
    sheet.remove();
  }
}

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** The pHYs chunk, from which other programs read the resolution. */
function resolutionChunk() {
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(1000 * DOTS_PER_MM));
  chunk[16] = 1; // per metre
  view.setUint32(17, crc32(chunk.subarray(4, 17)));
  return chunk;
}

/** @param {Blob} png */
async function withResolution(png) {
  const bytes = await png.arrayBuffer();
  const parts = [bytes.slice(0, PNG_HEADER), resolutionChunk().buffer];
  // Some browsers write a resolution of their own.
  for (let at = PNG_HEADER, end = 0; at < bytes.byteLength; at = end) {
    end = at + 12 + new DataView(bytes).getUint32(at);
    if (new TextDecoder().decode(bytes.slice(at + 4, at + 8)) !== "pHYs") parts.push(bytes.slice(at, end));
  }
  return new Blob(parts, { type: "image/png" });
}

/** @param {Plot} plot @param {number} millimetres @param {string} footnote */
async function asPng(plot, millimetres, footnote) {
  const { file, aspect } = await asSvg(plot, millimetres, footnote);
  const image = element("img", { src: URL.createObjectURL(file) });
  await image.decode();
  const canvas = element("canvas");
  canvas.width = Math.round(millimetres * DOTS_PER_MM);
  canvas.height = Math.round(canvas.width * aspect);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = PRINT.paper;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return {
    file: await withResolution(await new Promise((done) => canvas.toBlob((png) => png && done(png)))),
  };
}

/** @param {Plot} plot @param {() => string} name @param {HTMLElement} footnote */
export function downloadMenu(plot, name, footnote) {
  const choices = element("div");
  const menu = element("details", { class: "live-download" }, element("summary", {}, "Save figure"), choices);
  for (const [columns, millimetres] of Object.entries(COLUMNS)) {
    choices.append(element("span", {}, `${columns}, ${millimetres} mm`));
    for (const [kind, make] of Object.entries({ SVG: asSvg, PNG: asPng })) {
      const choice = button(kind, async () => {
        menu.open = false;
        const href = URL.createObjectURL((await make(plot, millimetres, footnote.textContent ?? "")).file);
        element("a", { href, download: `${name()}-${millimetres}mm.${kind.toLowerCase()}` }).click();
        setTimeout(() => URL.revokeObjectURL(href), 60_000);
      });
      choice.setAttribute("aria-label", `${kind}, ${columns.toLowerCase()}`);
      choices.append(choice);
    }
  }
  choices.append(element("small", {}, "On white. PNG is at 300 dpi."));
  menu.addEventListener("keydown", (event) => {
    if (event.key === "Escape") menu.open = false;
  });
  return menu;
}
