// Asking Python for pictures. One request is in flight and only the newest values wait, so a busy server
// is asked less often, and the last picture is always for the last values.

import { Frames, identity } from "./frames.js";

/** @import { Frame, Reply, Request, Values } from "./types.js" */

const FOR_LATER = ["ahead", "preload"];

/** @param {Reply} reply @returns {Frame} */
function frameOf({ picture, sliders, handles }) {
  const positions = Object.fromEntries(sliders.map(({ name, value }) => [name, value]));
  return { picture, controls: { positions, handles } };
}

export class Exchange {
  /** Values changed since the last release was sent. @type {Values} */
  moved = {};
  /** Values released, until Python has confirmed them. @type {Values} */
  released = {};
  held = false;
  stopped = false;
  paused = false;
  /** Python has kept new values, and has sent their picture before running the page. */
  pageIsBehind = false;
  /** @type {(Request & {id: number, since: number}) | null} */
  inFlight = null;
  frames = new Frames();
  /** The control last moved, and which way. */
  hand = { name: "", direction: 1 };
  // Unlike any id that an earlier figure under the same key has used.
  lastId = Date.now();

  /** @param {Reply} reply @param {(request: Request) => void} send */
  constructor(reply, send) {
    this.reply = reply;
    this.send = send;
  }

  /** The values that the visitor has set and Python has not yet kept. */
  get unconfirmed() {
    return { ...this.released, ...this.moved };
  }

  /** What a frame goes by. @param {Values} moved */
  placeOf(moved) {
    return this.reply.preload ? { ...frameOf(this.reply).controls.positions, ...moved } : moved;
  }

  get place() {
    return this.placeOf(this.unconfirmed);
  }

  /** The slider along which frames are fetched. */
  get sliderInHand() {
    const { name } = this.hand;
    const isMoved = this.reply.ahead && typeof this.unconfirmed[name] === "number";
    return isMoved ? this.reply.sliders.find((slider) => slider.name === name) : undefined;
  }

  /** The best there is for the controls as they stand. */
  get frame() {
    const { frames, place, sliderInHand } = this;
    const latest = frameOf(this.reply);
    const isAtRest = !Object.keys(this.unconfirmed).length;
    if (isAtRest && latest.picture.progress === 1) return latest;
    const exact = frames.at(place);
    if (isAtRest) return exact?.picture.progress === 1 && this.reply.preload ? exact : latest;
    return exact ?? (sliderInHand && frames.nearest(place, sliderInHand, this.hand.direction)) ?? latest;
  }

  /** Whether released values are still on their way to the page and its URL. */
  get isKeeping() {
    return this.pageIsBehind || this.inFlight?.kind === "release";
  }

  get isDrawn() {
    return identity(this.moved) === identity(this.reply.moved) || !!this.frames.at(this.place);
  }

  /** For how many milliseconds the visitor has been waiting. */
  get waited() {
    return this.inFlight && !FOR_LATER.includes(this.inFlight.kind)
      ? performance.now() - this.inFlight.since
      : 0;
  }

  /** @param {string} name @param {unknown} value */
  move(name, value) {
    const before = this.unconfirmed[name] ?? frameOf(this.reply).controls.positions[name];
    this.hand = { name, direction: Number(value) < Number(before) ? -1 : 1 };
    this.moved = { ...this.moved, [name]: value };
    this.held = true;
    this.stopped = false;
    // A typed value is released at once, and needs no preview.
    queueMicrotask(() => this.advance());
  }

  /** Sent at once, whatever is in flight: the visitor's next click may take the figure off the page. */
  release() {
    this.held = false;
    if (!Object.keys(this.moved).length) return this.advance();
    this.pageIsBehind = !this.isDrawn;
    this.released = this.unconfirmed;
    this.moved = {};
    this.ask({ kind: this.pageIsBehind ? "keep" : "release", moved: this.released });
  }

  /** @param {number} milliseconds */
  pause(milliseconds) {
    this.paused = true;
    setTimeout(() => {
      this.paused = false;
      this.advance();
      this.improve();
    }, milliseconds);
  }

  toggleStop() {
    this.stopped = !this.stopped;
    if (this.stopped) this.ask({ kind: "stop" });
  }

  /** @param {Reply} reply */
  receive(reply) {
    if (reply.context !== this.reply.context) this.stopped = false;
    if (reply.ahead !== this.reply.ahead) this.frames = new Frames();
    const isForgotten = reply.session !== this.reply.session;
    this.reply = reply;
    if (reply.answers === this.inFlight?.id) {
      this.inFlight = null;
      this.released = {};
      if (reply.fault) this.pageIsBehind = false;
    } else if (isForgotten && this.inFlight) this.ask(this.inFlight, this.inFlight.since);
    if (reply.ahead && Object.keys(reply.moved).length)
      this.frames.add(this.placeOf(reply.moved), frameOf(reply));
    for (const [values, picture, controls] of reply.frames) this.frames.add(values, { picture, controls });
    this.advance();
  }

  advance() {
    if (this.inFlight || this.paused) return;
    const { moved, sliderInHand } = this;
    if (this.held) {
      const frames = sliderInHand
        ? this.frames.missingAlong(this.place, sliderInHand, this.hand.direction)
        : [];
      if (!this.isDrawn) this.ask({ kind: "preview", moved, frames });
      else if (frames.length) this.ask({ kind: "ahead", moved, frames });
    } else if (this.pageIsBehind) {
      this.pageIsBehind = false;
      this.ask({ kind: "release", moved: {} });
    }
  }

  /** Work that can wait until the picture is drawn, as the server may share the browser's cores. */
  improve() {
    if (this.inFlight || this.paused || this.held) return;
    const { reply } = this;
    if (reply.picture.progress < 1) {
      if (!this.stopped) this.ask({ kind: "sharpen" });
    } else if (reply.preload) {
      const frames = this.frames.notFinal(this.place, reply.sliders);
      if (frames.length) this.ask({ kind: "preload", frames });
    }
  }

  /** @param {Request} request */
  ask(request, since = performance.now()) {
    this.inFlight = { ...request, id: ++this.lastId, since };
    this.send(this.inFlight);
  }
}
