// Spares clicks: a paste or a dropped file is taken wherever on the page it lands, and at once.

/** @typedef {import("./types.js").Mounting & {setTriggerValue: (name: string, value: unknown) => void}} Triggering */

const BOX = ".st-key-paste textarea";

/** @type {Triggering | undefined} */
let mounted;

const zone = () => document.querySelector(".st-key-drop");

/** @param {File} file */
function upload(file) {
  const input = zone()?.querySelector("input[type=file]");
  if (!(input instanceof HTMLInputElement)) return;
  const files = new DataTransfer();
  files.items.add(file);
  input.files = files.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
}

addEventListener("paste", (event) => {
  const { target, clipboardData } = event;
  if (!zone() || !(target instanceof HTMLElement) || !clipboardData) return;
  // Word and Excel put a picture beside the text.
  const text = clipboardData.getData("text/plain");
  if (!text && clipboardData.files.length) upload(clipboardData.files[0]);
  // Leaving the box is what sends its text.
  else if (target.matches(BOX)) setTimeout(() => target.blur(), 50);
  else if (!target.matches("textarea, input:is([type=text], [type=number], [role=combobox])"))
    mounted?.setTriggerValue("pasted", text.replaceAll("\r\n", "\n"));
});

// As in an address bar, so that a second paste replaces the first and is not added to it unseen.
// A visitor who comes back from another window finds the cursor where it was.
let leftTheWindow = false;
addEventListener("focusout", ({ target }) => {
  leftTheWindow = document.activeElement === target;
});
addEventListener("focusin", ({ target }) => {
  if (target instanceof HTMLTextAreaElement && target.matches(BOX) && !leftTheWindow)
    setTimeout(() => target.select());
});

for (const kind of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  const follow = (/** @type {DragEvent} */ event) => {
    if (!zone() || !event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    zone()?.toggleAttribute("data-dragging", kind === "dragover");
    if (kind === "drop" && event.dataTransfer.files.length) upload(event.dataTransfer.files[0]);
  };
  addEventListener(kind, follow, true);
}

/** @param {Triggering} mounting */
export default function prepare(mounting) {
  mounted = mounting;
}
