// The live figure: a headline, a plot, its sliders and a caption. It draws and reports; Python computes.

import { button, element, write } from "./dom.js";
import { Exchange } from "./exchange.js";
import { Handles } from "./handles.js";
import { isConnected } from "./internals.js";
import { exchanges } from "./leaving.js";
import { Legend } from "./legend.js";
import { runPage } from "./page.js";
import { Plot } from "./plot.js";
import { loadPlotly } from "./plotly.js";
import { Rack } from "./rack.js";
import { downloadMenu } from "./saving.js";

/** @import { Frame, Gestures, Mounting, Picture, Reply } from "./types.js" */

const WATCH_EVERY = 400;
const WORTH_A_WARNING = 2500;
// With no word on the connection, a silence this long is taken for a break in it.
const RETRY_AFTER = 10_000;
// A run that ends sooner than this needs no progress bar.
const WORTH_A_BAR = 900;
const LOST = "The connection to the server is lost, so this picture cannot follow the controls.";
const SLOW = "Waiting for the server: this picture is not up to date.";

class LiveFigure {
  plot = new Plot(() => this.redraw());
  legend = new Legend(this.plot);
  headline = element("p", { class: "live-headline", "aria-live": "polite", "aria-atomic": "true" });
  model = element("p", { class: "live-model" });
  caption = element("p", { class: "live-caption" });
  trouble = element("p", { class: "live-trouble", role: "alert" });
  fault = element("p", { class: "live-fault", role: "alert" });
  status = element("span", { class: "live-status" });
  progress = element("progress", { "aria-label": "Simulating" });
  stop = button("Stop", () => this.change(() => this.exchange.toggleStop()));
  unzoom = button("Reset zoom", () => this.plot.resetZoom());
  stage = element("div", { class: "live-stage" }, this.plot.node, this.trouble);
  /** @type {Gestures} */
  gestures = {
    move: (name, value) => {
      write(this.fault, "");
      this.change(() => this.exchange.move(name, value));
    },
    release: () => {
      for (const slider of this.rack.sliders.values()) slider.stopPlaying();
      this.change(() => this.exchange.release());
    },
    isDrawn: () => this.exchange.isDrawn,
  };
  rack = new Rack(this.gestures);
  handles = new Handles(this.plot, this.gestures);
  /** When the picture began to sharpen. */
  roughSince = 0;
  /** The picture on the screen, as text. */
  drawn = "";
  scheduled = false;
  /** @type {Promise<void>} */
  rendering = Promise.resolve();
  connected = true;
  ranPageAt = 0;

  /** @param {Mounting} mounting @param {Reply} reply */
  constructor(mounting, reply) {
    this.mounting = mounting;
    this.exchange = new Exchange(reply, (request) => {
      if (this.node.isConnected) this.mounting.setStateValue("request", request);
    });
    const download = downloadMenu(this.plot, () => this.exchange.reply.name, this.model);
    const tools = [this.status, this.progress, this.stop, this.unzoom, download];
    const foot = element("div", { class: "live-foot" }, this.caption, element("div", {}, ...tools));
    const view = element(
      "div",
      { class: "live-view" },
      this.headline,
      this.model,
      this.stage,
      this.rack.node,
    );
    this.node = element("div", { class: "live-figure", "aria-busy": "true" }, view, this.fault, foot);
    this.plot.node.style.height = `${reply.picture.figure.layout.height}px`;
    this.stage.append(this.legend.node, this.handles.node);
    this.node.addEventListener("pointed", (event) => {
      this.plot.bringForward(/** @type {CustomEvent} */ (event).detail);
    });
    mounting.parentElement.append(this.node);

    let width = this.node.clientWidth;
    this.resizing = new ResizeObserver(() => {
      if (width !== this.node.clientWidth) this.redraw();
      width = this.node.clientWidth;
    });
    this.resizing.observe(this.node);
    this.watching = setInterval(() => this.watchConnection(), WATCH_EVERY);
    loadPlotly(reply.plotly).then(
      (plotly) => {
        this.plot.plotly = plotly;
        this.redraw();
      },
      () => write(this.stage, "The figure could not be loaded. Reload the page."),
    );
  }

  /** @param {Mounting} mounting @param {Reply} reply */
  update(mounting, reply) {
    this.mounting = mounting;
    exchanges.set(this.exchange, location.pathname);
    const isNewContext = reply.context !== this.exchange.reply.context;
    if (isNewContext) this.plot.dropZoomOnChangedAxes(reply.picture.figure);
    this.change(() => this.exchange.receive(reply));
    this.plot.node.setAttribute("aria-label", reply.alt);
    // A refusal stays until the visitor acts, since a sharper picture may follow it at once.
    if (reply.fault || isNewContext) write(this.fault, reply.fault);
    this.updateSliders(reply);
    if (!this.drawn) this.writeTexts(reply.picture);
  }

  /** @param {Reply} reply */
  updateSliders({ sliders: specs }) {
    this.rack.holdThese(specs);
    // A reply is older than the finger.
    const { unconfirmed } = this.exchange;
    for (const spec of specs) if (!(spec.name in unconfirmed)) this.rack.sliders.get(spec.name)?.update(spec);
    this.followControls(this.exchange.frame.controls);
  }

  /** Those that are not in hand stand where the picture has them. @param {Frame["controls"]} controls */
  followControls({ positions, handles }) {
    const { unconfirmed } = this.exchange;
    for (const [name, value] of Object.entries(positions)) {
      if (!(name in unconfirmed)) this.rack.sliders.get(name)?.show(Number(value));
    }
    if (!(handles && handles.name in unconfirmed)) this.handles.update(handles ?? null);
  }

  /** Do something that may change what should be on the screen. @param {() => void} action */
  change(action) {
    action();
    this.node.setAttribute("aria-busy", "true");
    if (this.scheduled) return;
    this.scheduled = true;
    // After Streamlit has sent any new request, so that Python computes while Plotly draws.
    setTimeout(() => {
      // One at a time: Plotly may put off a drawing, which would then land on top of a later one.
      this.rendering = this.rendering.then(() => this.render()).catch(reportError);
    });
  }

  redraw() {
    this.change(() => {
      this.drawn = "";
    });
  }

  async render() {
    this.scheduled = false;
    if (!this.plot.plotly) return;
    // Inside a closed fold: it is drawn when it gets a width.
    if (!this.node.clientWidth) return this.node.setAttribute("aria-busy", "false");
    const { exchange } = this;
    const { picture, controls } = exchange.frame;
    const theme = getComputedStyle(this.node).getPropertyValue("--st-background-color");
    const wanted = theme + JSON.stringify(picture.figure);
    this.writeTexts(picture);
    this.followControls(controls);
    if (wanted !== this.drawn) {
      this.drawn = wanted;
      await this.plot.draw(picture.figure, this.rack.sliders.size > 0, exchange.held);
      this.node.dispatchEvent(new CustomEvent("picture", { bubbles: true }));
    }
    exchange.improve();
    this.handles.place();
    if (!exchange.held) {
      this.legend.place();
      const height = this.headline.offsetHeight + this.model.offsetHeight + this.stage.offsetHeight;
      this.rack.fitUnder(height, !!controls.handles);
    }
    this.unzoom.hidden = !this.plot.zoom.size;
    this.node.setAttribute("aria-busy", String(exchange.held || this.scheduled || !!exchange.inFlight));
    this.watchConnection();
  }

  /** @param {Picture} picture */
  writeTexts({ headline, caption, status, progress, model }) {
    const { held, stopped } = this.exchange;
    // A text that lost a line would pull the slider from under the finger.
    for (const text of [this.headline, this.model])
      text.style.minHeight = held ? `${text.offsetHeight}px` : "";
    // Read out once it has settled.
    this.headline.setAttribute("aria-busy", String(held || (progress < 1 && !stopped)));
    write(this.headline, headline);
    write(this.model, model);
    write(this.caption, caption);
    write(this.status, stopped && progress < 1 ? `Stopped. ${status}` : status);
    write(this.stop, stopped ? "Continue" : "Stop");
    this.progress.value = progress;
    if (held || progress === 1 || !this.roughSince) this.roughSince = held || progress === 1 ? 0 : Date.now();
    this.stop.hidden = !this.roughSince || Date.now() - this.roughSince < WORTH_A_BAR;
    this.progress.hidden = this.stop.hidden || stopped;
    this.unzoom.hidden = !this.plot.zoom.size;
  }

  watchConnection() {
    const { waited, held, inFlight } = this.exchange;
    const known = isConnected();
    const connected = known ?? true;
    const isOverdue = known === undefined && Math.min(waited, Date.now() - this.ranPageAt) > RETRY_AFTER;
    if ((connected && !this.connected) || isOverdue) {
      this.ranPageAt = Date.now();
      runPage();
    }
    this.connected = connected;
    const slow = waited > WORTH_A_WARNING && inFlight?.kind !== "sharpen";
    write(this.trouble, !connected && (this.rack.sliders.size || waited || held) ? LOST : slow ? SLOW : "");
  }

  remove() {
    exchanges.delete(this.exchange);
    clearInterval(this.watching);
    this.resizing.disconnect();
    this.plot.plotly?.purge(this.plot.node);
    this.node.remove();
  }
}

/** @type {WeakMap<HTMLElement, LiveFigure>} */
const figures = new WeakMap();

/** @param {Mounting} mounting @param {Reply} reply */
export default function show(mounting, reply) {
  const figure = figures.get(mounting.parentElement) ?? new LiveFigure(mounting, reply);
  figures.set(mounting.parentElement, figure);
  figure.update(mounting, reply);
  // Streamlit also cleans up after a reply that the next one overtook, while the figure is still in use.
  return () =>
    setTimeout(() => {
      if (!figure.node.isConnected && figures.delete(mounting.parentElement)) figure.remove();
    });
}
