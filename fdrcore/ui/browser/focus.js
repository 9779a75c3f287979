// A button such as "Show me" goes away when pressed, which sends the keyboard back to the top of the page.
// The focus goes to what held the button instead.

const LOOK_EVERY = 100;
const GIVE_UP_AFTER = 15_000;

let looking = 0;

/** @param {HTMLElement} pressed */
function watch(pressed) {
  /** @type {HTMLElement[]} */
  const holders = [];
  for (let holder = pressed.parentElement; holder; holder = holder.parentElement) holders.push(holder);
  const since = performance.now();
  clearInterval(looking);
  looking = setInterval(() => {
    const isLost = document.activeElement === document.body;
    const isGone = !pressed.isConnected || pressed.matches(":disabled");
    if (!isGone && document.activeElement === pressed && performance.now() - since < GIVE_UP_AFTER) return;
    clearInterval(looking);
    const holder = holders.find((one) => one.isConnected && one.offsetHeight);
    if (!isGone || !(isLost || document.activeElement === pressed) || !holder) return;
    holder.tabIndex = -1;
    holder.addEventListener("blur", () => holder.removeAttribute("tabindex"), { once: true });
    holder.focus({ preventScroll: true });
  }, LOOK_EVERY);
}

addEventListener(
  "click",
  ({ target }) => {
    const pressed = target instanceof Element && target.closest("button");
    if (pressed && pressed === document.activeElement) watch(pressed);
  },
  true,
);
