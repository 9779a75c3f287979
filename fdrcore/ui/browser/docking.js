// Stands the threshold picture's slider beside the box for the level, so that the two are one control.

/** @type {HTMLElement | undefined} */
let dock;
/** @type {Element | undefined} */
let sliders;

function moveSliders() {
  sliders = document.querySelector(".st-key-threshold .live-sliders") ?? sliders;
  if (!dock || !sliders || sliders.parentElement === dock) return;
  dock.querySelector(".live-sliders")?.remove();
  dock.append(sliders);
}

addEventListener("picture", moveSliders);

// The box shows the level under the finger, until Python writes the one that was kept.
addEventListener("input", ({ target }) => {
  const box = document.querySelector(".st-key-level input");
  if (target instanceof Element && dock?.contains(target) && box instanceof HTMLInputElement)
    box.value = target.getAttribute("aria-valuetext") ?? box.value;
});

for (const kind of ["pointerdown", "pointerup", "pointercancel"])
  addEventListener(kind, ({ target }) => {
    const isSliding = kind === "pointerdown" && target instanceof Node && !!dock?.contains(target);
    document.body.toggleAttribute("data-sliding", isSliding);
  });

/** @param {import("./types.js").Mounting} mounting */
export default function show({ parentElement }) {
  dock = parentElement;
  moveSliders();
}
