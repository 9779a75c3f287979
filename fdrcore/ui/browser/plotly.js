// Loading Plotly, and dressing a figure for a theme and a width.

import { legible } from "./contrast.js";
import { cacheSchemaSearch, importPlotly } from "./internals.js";

/** @import { Figure, Settings } from "./types.js" */
/** @typedef {{text: string, grid: string, paper: string, font: string, size: number}} Theme */

const NARROW = 620;
const LEGEND_GAP = 4;

/** @type {Promise<any> | undefined} */
let loading;

/** @param {string[]} copies */
export function loadPlotly(copies) {
  loading ??= importPlotly(copies).then((plotly) => {
    cacheSchemaSearch(plotly);
    return plotly;
  });
  return loading;
}

/** @param {Theme} theme @param {boolean} narrow */
function template({ text, grid, paper, font, size }, narrow) {
  const axis = {
    gridcolor: grid,
    linecolor: grid,
    zerolinecolor: grid,
    title: { font: { size: narrow ? size - 1 : size } },
  };
  return {
    layout: {
      font: { color: text, family: font, size: narrow ? size - 2 : size },
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      xaxis: { ...axis, showgrid: false, showline: true, zeroline: false, ticks: "outside", tickcolor: grid },
      yaxis: axis,
      hoverlabel: { bgcolor: paper, bordercolor: grid, font: { color: text } },
    },
  };
}

/**
 * Plotly places panels by fractions, but their labels need pixels. See figures/panels.py.
 * @param {Settings} layout @param {number} width @param {number} stretch
 */
function placePanels(layout, width, stretch) {
  /** @type {number[][]} */
  const cells = layout.meta[width < NARROW ? "narrow" : "wide"];
  layout.height = Math.round(stretch * Math.max(...cells.map((cell) => cell[3])));
  cells.forEach(([left, right, top, bottom], index) => {
    const [toLeft, toRight, above, below] = layout.meta.padding[index];
    const suffix = index ? index + 1 : "";
    const down = [bottom * stretch - below, top * stretch + above];
    layout[`xaxis${suffix}`].domain = [left + toLeft / width, right - toRight / width];
    layout[`yaxis${suffix}`].domain = down.map((y) => 1 - y / layout.height);
  });
}

/**
 * A copy of the figure, ready to draw. The legend's height is added, so that it never squeezes the plot.
 * @param {Figure} figure @param {Theme} theme
 * @param {{width: number, legend: number, stretch?: number}} room
 * @returns {Figure}
 */
export function dressed(figure, theme, { width, legend, stretch = 1 }) {
  const { data, layout } = structuredClone(figure);
  const narrow = width < NARROW;
  for (const { textfont, font } of [...data, ...(layout.annotations ?? [])]) {
    const written = textfont ?? font;
    if (written?.color) written.color = legible(written.color, theme.paper);
  }
  if (layout.meta) {
    placePanels(layout, width, narrow ? 1 : stretch);
    layout.margin = { l: 0, r: 0, t: legend, b: 0, autoexpand: false };
  }
  const size = { width, height: layout.height + legend };
  return { data, layout: { ...layout, ...size, template: template(theme, narrow) } };
}

/**
 * All of a figure but its points, as text. Between two figures of one outline, Plotly need only move those.
 * Empty where that would not do: an axis that fits itself to the points, or a kind of trace that cannot move.
 * @param {Figure} figure
 */
export function outlineOf({ data, layout }) {
  const axes = Object.keys(layout).filter((name) => /^[xy]axis/.test(name));
  const isFixed = axes.length > 0 && axes.every((axis) => layout[axis].range);
  if (!isFixed || data.some(({ type }) => type !== "scatter" && type !== "bar")) return "";
  // A trace that has lost its last point would keep its old marks, so an empty list stays.
  const withoutPoints = (/** @type {string} */ name, /** @type {any} */ value) =>
    name && ((Array.isArray(value) && value.length) || value?.bdata) ? "points" : value;
  // Plotly colours a bar only when it draws all.
  const bars = data
    .filter(({ type }) => type === "bar")
    .map(({ x, marker }) => [x.length, x.bdata?.length, marker]);
  return JSON.stringify(data, withoutPoints) + JSON.stringify([layout, bars]);
}

/** @param {HTMLElement} drawn */
export function legendHeight(drawn) {
  const box = drawn.querySelector(".legend > .bg");
  return box ? Number(box.getAttribute("height")) + LEGEND_GAP : 0;
}
