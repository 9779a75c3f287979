// Brings a part of the page into view, once for each occasion: new data's answer, or what a link is for.

/** @type {Map<string, string>} */
const shown = new Map();

/** @param {unknown} _ @param {{key: string, occasion: string, block: ScrollLogicalPosition}} data */
export default function reveal(_, { key, occasion, block }) {
  if (shown.get(key) === occasion) return;
  shown.set(key, occasion);
  // Once what is around it has been laid out.
  setTimeout(() => document.querySelector(`.st-key-${key}`)?.scrollIntoView({ block }), 300);
}
