// Keeps what ui/analyze/remembering.py sends in this tab's storage, and hands it to the next session.

const KEY = "fdrcore.analyze";

let answered = "";

/**
 * @param {import("./pasting.js").Triggering} mounting
 * @param {{session: string, records: object | null, isWaiting: boolean}} data No records until it has heard.
 */
export default function remember({ setTriggerValue }, { session, records, isWaiting }) {
  let stored = {};
  try {
    if (records) {
      // Removed first: if the new records do not fit, the old ones must not come back in their place.
      sessionStorage.removeItem(KEY);
      sessionStorage.setItem(KEY, JSON.stringify(records));
    } else stored = JSON.parse(sessionStorage.getItem(KEY) ?? "{}");
  } catch {
    // The storage is full or switched off. After a reload, the page asks for the data again.
  }
  // An answer runs the page again, which a first visit can do without.
  if (records || answered === session || !(isWaiting || Object.keys(stored).length)) return;
  answered = session;
  setTriggerValue("stored", stored);
}
