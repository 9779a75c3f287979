// Brings the answer into view when new data has given one, as a phone needs.

let shown = "";

/** @param {unknown} _ @param {{source: string}} data */
export default function reveal(_, { source }) {
  if (source === shown) return;
  shown = source;
  // Once what is above it has been laid out.
  setTimeout(() => document.querySelector(".st-key-answer")?.scrollIntoView({ block: "nearest" }), 200);
}
