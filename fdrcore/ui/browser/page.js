// Once on every page: reports whether the window is narrow, and starts a new page or lesson at its top.

import "./focus.js";
import { scrollToTop } from "./internals.js";
import { loadPlotly } from "./plotly.js";

const narrowWindow = matchMedia("(max-width: 767px)");
let shownPart = "";

/**
 * Have Python run the whole page. The run brings along any request that was lost with the connection, and a
 * restarted server must make a figure anew before it can hear from it.
 */
export let runPage = () => {};

/**
 * @param {import("./types.js").Mounting} mounting
 * @param {{narrow: boolean, part: string, plotly: string[]}} page
 */
export default function watch({ setStateValue }, { narrow, part, plotly }) {
  if (part !== shownPart) scrollToTop();
  shownPart = part;
  runPage = () => setStateValue("rerun", Date.now());
  // While Python is still computing the first figure.
  loadPlotly(plotly).catch(() => {});
  narrowWindow.onchange = () => setStateValue("narrow", narrowWindow.matches);
  if (narrowWindow.matches !== narrow) setStateValue("narrow", narrowWindow.matches);
}
