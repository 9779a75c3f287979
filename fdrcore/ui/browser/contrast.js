// One colour serves a line in both themes, but no colour is legible as text on both.

// WCAG 2's least contrast for text.
const LEGIBLE = 4.5;
// Text this close to the paper's colour is meant for something else, such as a cell of a map.
const ON_SOMETHING_ELSE = 1.4;
const STEP = 0.04;

/** @param {unknown} colour */
function channels(colour) {
  const parts = /^#(\w\w)(\w\w)(\w\w)$/.exec(String(colour).trim());
  return parts?.slice(1).map((part) => Number.parseInt(part, 16));
}

/** @param {number[]} rgb */
function luminance(rgb) {
  const linear = (/** @type {number} */ share) =>
    share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
  const [red, green, blue] = rgb.map((channel) => linear(channel / 255));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** @param {number[]} one @param {number[]} other */
function contrast(one, other) {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/**
 * The colour, or each of a list, made darker or lighter until text in it can be read on `paper`.
 * @param {unknown} colour @param {string} paper @returns {unknown}
 */
export function legible(colour, paper) {
  if (Array.isArray(colour)) return colour.map((one) => legible(one, paper));
  const [ink, ground] = [channels(colour), channels(paper)];
  if (!ink || !ground || contrast(ink, ground) < ON_SOMETHING_ELSE) return colour;
  const end = luminance(ground) > 0.18 ? 0 : 255;
  for (let share = 0; ; share += STEP) {
    const mixed = ink.map((channel) => Math.round(channel + share * (end - channel)));
    if (contrast(mixed, ground) >= LEGIBLE || share >= 1) return `rgb(${mixed.join(", ")})`;
  }
}
