// Keeps what ui/analyze/remembering.py sends in this tab's storage, and hands it to the next session.

const KEY = "fdrcore.analyze";

let current = { session: "", earlier: {}, isSent: false };

/** Storage that is full or switched off is no fault: after a reload, the page asks for the data again. */
function read() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? "{}");
  } catch {
    return {};
  }
}

/** @param {object} records */
function write(records) {
  try {
    // Removed first: if the new records do not fit, the old ones must not come back in their place.
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, JSON.stringify(records));
  } catch {}
}

/**
 * @param {import("./pasting.js").Triggering} mounting
 * @param {{session: string, records: object, hasHeard: boolean, isWaiting: boolean}} data
 */
export default function remember({ setTriggerValue }, { session, records, hasHeard, isWaiting }) {
  if (session !== current.session) current = { session, earlier: read(), isSent: false };
  // An answer runs the page again, which a first visit can do without.
  if (hasHeard || !(isWaiting || Object.keys(current.earlier).length)) write(records);
  else if (!current.isSent) {
    current.isSent = true;
    setTriggerValue("stored", current.earlier);
  }
}
