// The drawing itself: updated in place, keeping the visitor's zoom and hidden traces.

import { element } from "./dom.js";
import { groupOf } from "./legend.js";
import { dressed, legendHeight, outlineOf } from "./plotly.js";

/** @import { Figure, Settings } from "./types.js" */

const CONFIG = { displayModeBar: false, showTips: false, showAxisRangeEntryBoxes: false, doubleClick: false };
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
// A window up to this high gets figures as they were designed; a taller one, taller figures.
const PROJECTOR = 720;
const TALLEST = 1.35;
// A first guess at its height, which spares most figures a second drawing.
const ONE_ROW_LEGEND = 36;
// The opacity of the other methods, while some are brought forward.
const FADED = 0.15;

/** What an axis shows. A zoom into something else means nothing. @param {Settings | undefined} axis */
const subject = (axis) => JSON.stringify([axis?.title?.text, axis?.type, axis?.range]);

export class Plot {
  node = element("div", { class: "live-plot", role: "img" });
  /** @type {Map<string, number[]>} */
  zoom = new Map();
  /** @type {Set<string>} */
  hidden = new Set();
  /** The legend groups that are pointed at. @type {string[]} */
  forward = [];
  /** @type {Figure | undefined} */
  figure;
  /** @type {any} */
  plotly;
  legend = ONE_ROW_LEGEND;
  /** That of the figure last drawn in full. */
  outline = "";
  listening = false;

  /** @param {() => void} redraw */
  constructor(redraw) {
    this.redraw = redraw;
  }

  /** @param {Figure} next */
  dropZoomOnChangedAxes(next) {
    const changed = (/** @type {string} */ axis) =>
      subject(next.layout[axis]) !== subject(this.figure?.layout[axis]);
    if ([...this.zoom.keys()].some(changed)) this.zoom.clear();
  }

  resetZoom() {
    this.zoom.clear();
    this.redraw();
  }

  /** @param {string} group */
  toggle(group) {
    if (!this.hidden.delete(group)) this.hidden.add(group);
    this.redraw();
  }

  /** @param {string[]} groups */
  bringForward(groups) {
    const drawn = groups.filter((group) => this.figure?.data.some((trace) => trace.legendgroup === group));
    if (drawn.join() === this.forward.join()) return;
    this.forward = drawn;
    this.redraw();
  }

  /** Traces with no legend group, such as a line at α, belong to no method. @param {Figure} figure */
  withOthersFaded(figure) {
    const shown = this.forward.filter((group) => !this.hidden.has(group));
    const faded = (/** @type {Settings} */ trace) =>
      trace.legendgroup && !shown.includes(trace.legendgroup) ? { ...trace, opacity: FADED } : trace;
    return shown.length ? { ...figure, data: figure.data.map(faded) } : figure;
  }

  /** @param {Figure} figure @returns {Figure} */
  asAdjusted({ data, layout }) {
    const zoomed = { ...layout };
    for (const [axis, range] of this.zoom) {
      if (layout[axis]) zoomed[axis] = { ...layout[axis], range, autorange: false };
    }
    const shown = (/** @type {Settings} */ trace) =>
      this.hidden.has(groupOf(trace)) ? { ...trace, visible: "legendonly" } : trace;
    return { data: data.map(shown), layout: zoomed };
  }

  /**
   * @param {Figure} figure
   * @param {boolean} grows Whether to fill a tall window.
   * @param {boolean} hurried Whether it will do to move the points, which takes about half the time.
   */
  async draw(figure, grows, hurried) {
    this.figure = figure;
    const width = this.node.clientWidth;
    const style = getComputedStyle(this.node);
    const theme = {
      text: style.color,
      font: style.fontFamily,
      size: 14,
      grid: "rgba(138, 143, 152, 0.25)",
      paper: style.getPropertyValue("--st-background-color"),
    };
    const stretch = grows ? Math.min(Math.max(1 + (innerHeight - PROJECTOR) / 500, 1), TALLEST) : 1;
    // A finger on the figure must still scroll the page.
    const dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";
    for (let pass = 0; pass < 2; pass++) {
      const { data, layout } = dressed(this.withOthersFaded(this.asAdjusted(figure)), theme, {
        width,
        legend: this.legend,
        stretch,
      });
      const outline = outlineOf({ data, layout });
      if (hurried && outline && outline === this.outline) return this.movePoints(data);
      this.outline = outline;
      this.node.style.height = `${layout.height}px`;
      await this.plotly.react(this.node, data, { ...layout, dragmode }, CONFIG);
      const assumed = this.legend;
      this.legend = legendHeight(this.node);
      if (this.legend === assumed) break;
    }
    if (!this.listening) this.listen();
  }

  /** Plotly's own promise waits a frame longer than the drawing. @param {Settings[]} data */
  movePoints(data) {
    return new Promise((done) => {
      /** @type {any} */ (this.node).once("plotly_transitioning", done);
      this.plotly.animate(this.node, { data }, AT_ONCE).catch(done);
    });
  }

  /** Where a point of the first panel is, in pixels from the top left. @param {number} x @param {number} y */
  pixelsOf(x, y) {
    const { xaxis, yaxis, width, height } = /** @type {any} */ (this.node).layout;
    const along = (/** @type {Settings} */ { domain, range }, /** @type {number} */ value) =>
      domain[0] + ((domain[1] - domain[0]) * (value - range[0])) / (range[1] - range[0]);
    const within = (/** @type {Settings} */ { range }, /** @type {number} */ value) =>
      range[0] <= value && value <= range[1] * (1 + 1e-9);
    return {
      left: width * along(xaxis, x),
      top: height - (height - this.legend) * along(yaxis, y),
      inView: within(xaxis, x) && within(yaxis, y),
    };
  }

  listen() {
    const drawn = /** @type {any} */ (this.node);
    this.listening = true;
    drawn.on("plotly_doubleclick", () => this.resetZoom());
    drawn.on("plotly_relayout", (/** @type {Settings} */ changes) => {
      for (const change of Object.keys(changes)) {
        const [axis, what] = change.split(".");
        if (what?.startsWith("range")) this.zoom.set(axis, [...drawn.layout[axis].range]);
      }
      this.redraw();
    });
    drawn.on("plotly_restyle", () => {
      const off = drawn.data.filter((/** @type {Settings} */ trace) => trace.visible === "legendonly");
      this.hidden = new Set(off.map(groupOf));
      this.redraw();
    });
  }
}
