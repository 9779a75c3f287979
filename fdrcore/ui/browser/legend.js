// Pointing at a method in the legend, and reaching the legend by keyboard, which Plotly's does not allow.

import { element } from "./dom.js";

/** @import { Plot } from "./plot.js" */
/** @import { Settings } from "./types.js" */

/** What the legend hides or shows together. @param {Settings} trace @returns {string} */
export const groupOf = (trace) => trace.legendgroup ?? trace.name;

/** A see-through button over each entry. They lie outside the plot, which is one image to a screen reader. */
export class Legend {
  node = element("div", { class: "live-legend" });
  /** @type {Map<string, HTMLButtonElement>} */
  buttons = new Map();

  /** @param {Plot} plot */
  constructor(plot) {
    this.plot = plot;
    plot.node.addEventListener("pointerover", ({ target, pointerType }) => {
      const entry = target instanceof Element && pointerType !== "touch" && target.closest(".legend .traces");
      plot.bringForward(entry ? [this.groupAt(entry)] : []);
    });
    plot.node.addEventListener("pointerleave", () => plot.bringForward([]));
  }

  /** @param {Element} entry */
  groupAt(entry) {
    const name = entry.querySelector(".legendtext")?.getAttribute("data-unformatted");
    return groupOf(this.plot.figure?.data.find((trace) => trace.name === name) ?? { name });
  }

  /** @param {string} group */
  button(group) {
    const made = element("button", { type: "button" });
    made.addEventListener("focus", () => this.plot.bringForward([group]));
    made.addEventListener("blur", () => this.plot.bringForward([]));
    made.addEventListener("click", () => this.plot.toggle(group));
    return made;
  }

  place() {
    const entries = [...this.plot.node.querySelectorAll(".legend .traces")];
    const groups = entries.map((entry) => this.groupAt(entry));
    if (JSON.stringify([...new Set(groups)]) !== JSON.stringify([...this.buttons.keys()])) {
      this.buttons = new Map(groups.map((group) => [group, this.button(group)]));
      this.node.replaceChildren(...this.buttons.values());
    }
    const corner = this.plot.node.getBoundingClientRect();
    const boxes = entries.map((entry) => entry.getBoundingClientRect());
    boxes.forEach(({ left, top, width, height }, at) => {
      const button = /** @type {HTMLButtonElement} */ (this.buttons.get(groups[at]));
      button.style.inset = `${top - corner.top}px auto auto ${left - corner.left}px`;
      Object.assign(button.style, { width: `${width}px`, height: `${height}px` });
      button.setAttribute("aria-label", `Draw ${entries[at].textContent}`);
      button.setAttribute("aria-pressed", String(!this.plot.hidden.has(groups[at])));
    });
  }
}
