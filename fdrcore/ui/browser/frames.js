// The pictures that have come ahead of the sliders, and the order in which to ask for more.

/** @import { Frame, SliderSpec, Values } from "./types.js" */

// More in one reply would hold up the drawing while they are read.
const MOST_ASKED = 24;
// A stop behind the finger counts as this many times further away.
const BEHIND = 3;

/** @param {Values} values */
export const identity = (values) => JSON.stringify(Object.entries(values).sort());

/** Every fourth stop, then every second, come sooner: a quick finger soon has some all along its way. */
const coarseFirst = (/** @type {number} */ stop) => (stop % 4 === 0 ? 1 : stop % 2 === 0 ? 2 : 4);

export class Frames {
  /** @type {Map<string, Frame>} */
  known = new Map();

  /** @param {Values} values */
  at(values) {
    return this.known.get(identity(values));
  }

  /** @param {Values} values @param {Frame} frame */
  add(values, frame) {
    if (this.at(values)?.picture.progress !== 1) this.known.set(identity(values), frame);
  }

  /**
   * The values at each stop of a slider, the cheapest first.
   * @param {Values} values @param {SliderSpec} slider @param {(steps: number, stop: number) => number} cost
   */
  along(values, { name, stops }, cost) {
    const finger = stops.indexOf(/** @type {number} */ (values[name]));
    return stops
      .map((value, stop) => ({ value, cost: cost(stop - finger, stop) }))
      .sort((one, other) => one.cost - other.cost)
      .map(({ value }) => ({ ...values, [name]: value }));
  }

  /**
   * The frame nearest the finger; of two, the one that it has passed.
   * @param {Values} values @param {SliderSpec} slider @param {number} direction 1 or −1.
   */
  nearest(values, slider, direction) {
    const found = this.along(values, slider, (steps) => Math.abs(steps + direction / 4)).find((one) =>
      this.at(one),
    );
    return found && this.at(found);
  }

  /** @param {Values} values @param {SliderSpec} slider @param {number} direction */
  missingAlong(values, slider, direction) {
    const cost = (/** @type {number} */ steps, /** @type {number} */ stop) =>
      Math.abs(steps) * coarseFirst(stop) * (steps * direction < 0 ? BEHIND : 1);
    return this.along(values, slider, cost)
      .slice(1)
      .filter((one) => !this.at(one))
      .slice(0, MOST_ASKED);
  }

  /** Along each slider, with the others where they are. @param {Values} values @param {SliderSpec[]} sliders */
  notFinal(values, sliders) {
    return sliders
      .flatMap((slider) => this.along(values, slider, Math.abs))
      .filter((one) => this.at(one)?.picture.progress !== 1)
      .slice(0, MOST_ASKED);
  }
}
