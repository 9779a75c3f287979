// Native range inputs, which report during the drag and work by mouse, touch and keyboard.

import { button, element, write } from "./dom.js";

/** @import { Gestures, SliderSpec } from "./types.js" */

// Key presses this close together are one gesture, and one entry in the browser's history.
export const KEY_PAUSE = 350;

/**
 * Call `release` when a pointer lets go of `control`, or its keys have been still for a moment.
 * @param {HTMLElement} control @param {() => void} release
 */
function onRelease(control, release) {
  let timer = 0;
  let pressed = false;
  const now = () => {
    clearTimeout(timer);
    pressed = false;
    release();
  };
  control.addEventListener("pointerdown", () => {
    clearTimeout(timer);
    pressed = true;
  });
  // On a touch screen the last input can follow the pointer's end, and a screen reader has no pointer.
  control.addEventListener("change", () => {
    clearTimeout(timer);
    if (pressed) now();
    else timer = setTimeout(now, KEY_PAUSE);
  });
  for (const kind of ["mouseup", "touchend", "touchcancel", "blur"]) control.addEventListener(kind, now);
}

export class Slider {
  range = element("input", { type: "range", min: "0", step: "1" });
  label = element("span");
  play = button("Play", () => (this.playing ? this.gestures.release() : this.startPlaying()));
  typing = false;
  /** The timer that steps through the stops, or 0. */
  playing = 0;

  /** @param {SliderSpec} spec @param {Gestures} gestures */
  constructor(spec, gestures) {
    this.spec = spec;
    this.gestures = gestures;
    this.readout = spec.texts ? element("span", { class: "live-value" }) : this.field(gestures);
    const track = element("div", { class: "live-track" }, this.play, this.range);
    this.node = element("div", { class: "live-slider" }, this.label, this.readout, track);
    this.range.addEventListener("input", () => {
      this.stopPlaying();
      this.moveTo(this.range.valueAsNumber);
    });
    onRelease(this.range, gestures.release);
  }

  /** @param {number} stop */
  moveTo(stop) {
    const value = this.spec.stops[stop];
    this.show(value);
    this.gestures.move(this.spec.name, value);
  }

  /** A drag that makes itself, and skips no picture. From the last stop it starts again. */
  startPlaying() {
    const next = () => this.range.valueAsNumber + 1;
    this.moveTo(next() % this.spec.stops.length);
    write(this.play, "Pause");
    this.playing = setInterval(() => {
      if (!this.node.isConnected) this.stopPlaying();
      else if (next() === this.spec.stops.length) this.gestures.release();
      else if (this.gestures.isDrawn()) this.moveTo(next());
    }, 1000 / this.spec.playRate);
  }

  stopPlaying() {
    clearInterval(this.playing);
    this.playing = 0;
    write(this.play, "Play");
  }

  /** @param {Gestures} gestures */
  field(gestures) {
    const field = element("input", { class: "live-value", type: "number", step: "any" });
    field.addEventListener("input", () => {
      this.typing = true;
    });
    field.addEventListener("change", () => {
      this.typing = false;
      gestures.move(this.spec.name, field.value);
      gestures.release();
    });
    field.addEventListener("blur", () => {
      this.typing = false;
    });
    // The browser would step by 1, which is out of range for most of these.
    field.addEventListener("keydown", (event) => {
      if (event.key === "ArrowUp" || event.key === "ArrowDown") event.preventDefault();
    });
    return field;
  }

  /** @param {SliderSpec} spec */
  update(spec) {
    this.spec = spec;
    write(this.label, spec.label);
    this.label.title = spec.help;
    for (const input of this.node.querySelectorAll("input")) {
      input.setAttribute("aria-label", spec.label);
      input.disabled = spec.locked;
    }
    this.play.hidden = !spec.playRate;
    this.play.disabled = spec.locked;
    this.play.setAttribute("aria-description", spec.label);
    this.range.setAttribute("aria-description", spec.help);
    this.range.max = String(spec.stops.length - 1);
    this.show(spec.value);
  }

  /** @param {number} value */
  show(value) {
    const at = this.spec.stops.indexOf(value);
    const text = this.spec.texts?.[at] ?? String(value);
    // One that follows another slider may stand between its stops.
    this.range.value = String(this.spec.stops.filter((stop) => stop < value).length);
    this.range.setAttribute("aria-valuetext", text);
    if (!(this.readout instanceof HTMLInputElement)) write(this.readout, text);
    else if (!this.typing) this.readout.value = text;
  }
}
