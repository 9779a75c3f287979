// Makes a part of the page a live region: a screen reader reads it out when it changes.

/** @param {import("./types.js").Mounting} mounting */
export default function announce({ parentElement }) {
  const part = parentElement.closest("[class*=st-key-announced-]");
  part?.setAttribute("aria-live", "polite");
  part?.setAttribute("aria-atomic", "true");
}
