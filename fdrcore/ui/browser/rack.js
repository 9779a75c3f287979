// The sliders of a figure, and how they share a phone's screen with it.

import { element } from "./dom.js";
import { Slider } from "./sliders.js";

/** @import { Gestures, SliderSpec } from "./types.js" */

const phone = matchMedia("(width < 480px)");
// In pixels. A phone has two sliders to a row.
const ROW = 50;
const HEADER = 60;

export class Rack {
  node = element("div", { class: "live-sliders" });
  /** Stands in for the label, where only one slider is shown. */
  chooser = element("select", { "aria-label": "Slider to show" });
  /** @type {Map<string, Slider>} */
  sliders = new Map();

  /** @param {Gestures} gestures */
  constructor(gestures) {
    this.gestures = gestures;
    this.chooser.addEventListener("change", () => this.showChosen());
  }

  /** Makes new sliders only if they are others than before. @param {SliderSpec[]} specs */
  holdThese(specs) {
    const kinds = (/** @type {SliderSpec[]} */ all) => all.map((one) => `${one.name} ${!one.texts}`).join();
    if (kinds(specs) === kinds([...this.sliders.values()].map((slider) => slider.spec))) return;
    this.sliders = new Map(specs.map((spec) => [spec.name, new Slider(spec, this.gestures)]));
    this.node.replaceChildren(...[...this.sliders.values()].map((slider) => slider.node));
    this.chooser.replaceChildren(
      ...specs.map(({ name, label }) => element("option", { value: name }, label)),
    );
    this.chooser.value = (specs.find(({ playRate }) => playRate) ?? specs[0])?.name ?? "";
    if (specs.length > 2) this.node.prepend(this.chooser);
    this.showChosen();
  }

  showChosen() {
    for (const [name, { node }] of this.sliders) node.classList.toggle("chosen", name === this.chooser.value);
  }

  /**
   * On a phone the sliders lie under the picture, and cover nothing. Only where the two cannot be seen
   * together do they stay on the screen, and then in one row.
   * @param {number} height Of the picture with its headline.
   * @param {boolean} hasHandles Those are then the controls to keep in view.
   */
  fitUnder(height, hasHandles) {
    const needed = HEADER + height + ROW * Math.ceil(this.sliders.size / 2);
    const sticks = !phone.matches || (!hasHandles && needed > document.documentElement.clientHeight);
    this.node.classList.toggle("sticks", sticks);
    this.node.classList.toggle("one-at-a-time", phone.matches && sticks && this.sliders.size > 2);
  }
}
