// A part of the page that brings methods forward in the nearest figure while it is pointed at or focused.

/** @param {Element | null} from @returns {Element[]} */
function nearestFigures(from) {
  if (!from) return [];
  const found = [...from.querySelectorAll(".live-figure")];
  return found.length ? found : nearestFigures(from.parentElement);
}

/** @param {import("./types.js").Mounting} mounting @param {{methods: string[]}} pointed */
export default function watch({ parentElement }, { methods }) {
  const part = parentElement.closest("[class*=st-key-pointing-]");
  if (!(part instanceof HTMLElement)) return;
  const tell = (/** @type {string[]} */ detail) => {
    for (const figure of nearestFigures(part)) figure.dispatchEvent(new CustomEvent("pointed", { detail }));
  };
  part.tabIndex = 0;
  part.onpointerenter = part.onfocus = () => tell(methods);
  part.onblur = () => tell([]);
  // A tap ends with the pointer leaving, and the focus staying.
  part.onpointerleave = () => part.matches(":focus") || tell([]);
}
