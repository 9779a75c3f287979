// All that rests on parts of Streamlit's page which it does not promise to keep. See also ui/internals.py.
// When a part is gone, its function says once in the console what is lost, and the page works without it.

const CONNECTION = "data-test-connection-state";
const SCROLLER = "[data-testid=stMain]";

/** @type {Set<string>} */
const warned = new Set();

/** @param {string} loss */
function warn(loss) {
  if (!warned.has(loss)) console.warn(`Streamlit differs from what fdrcore expects, so ${loss}.`);
  warned.add(loss);
}

/** Undefined if Streamlit does not say. */
export function isConnected() {
  const state = document.querySelector(`[${CONNECTION}]`)?.getAttribute(CONNECTION);
  if (!state) warn("a lost connection is shown only as a slow server");
  return state ? state.toUpperCase() === "CONNECTED" : undefined;
}

export function scrollToTop() {
  const scroller = document.querySelector(SCROLLER);
  if (scroller) scroller.scrollTo(0, 0);
  else warn("a new lesson does not scroll to its top");
}

/**
 * Plotly, from the first of these files that gives it. Streamlit's own does so as a side effect.
 * @param {string[]} copies Addresses from the app's root.
 */
export async function importPlotly(copies) {
  const scope = /** @type {any} */ (window);
  // The address at which the app was loaded: a proxy may serve it under any path.
  const [{ name: loadedAt }] = performance.getEntriesByType("navigation");
  for (const copy of copies) {
    await import(new URL(copy, loadedAt).href).catch(() => {});
    if (scope.Plotly) return scope.Plotly;
    warn("figures use the reserve copy of Plotly, which is slower to load");
  }
  throw new Error("No copy of Plotly could be loaded.");
}

/**
 * Where a trace holds arrays, such as "x" and "marker.size".
 * @param {object} settings @returns {string[]}
 */
function arraysIn(settings) {
  return Object.entries(settings).flatMap(([name, value]) => {
    if (name.startsWith("_") || !value || typeof value !== "object") return [];
    if (Array.isArray(value) || ArrayBuffer.isView(value)) return [name];
    return arraysIn(value).map((inner) => `${name}.${inner}`);
  });
}

/**
 * At every drawing, Plotly searches its whole schema for each trace's arrays, which takes a third of the time
 * of a drag. The answer depends only on the kind of trace and where its arrays are, so it is kept.
 * @param {any} plotly
 */
export function cacheSchemaSearch({ PlotSchema }) {
  const search = PlotSchema?.findArrayAttributes;
  if (!search) return warn("drags show fewer pictures a second");
  const answers = new Map();
  PlotSchema.findArrayAttributes = (/** @type {{type: string}} */ trace) => {
    const key = [trace.type, ...arraysIn(trace)].join();
    if (!answers.has(key)) answers.set(key, search(trace));
    return answers.get(key);
  };
}
