// Keeps the user's texts for as long as the tab lives, so that an example or a reload loses none.

const KEY = "menu-planner";

/** @typedef {{text: string | null, row: string, earlier: string[]}} Drafts */

/** A browser may refuse storage. The texts then last until the next reload. @type {() => Drafts} */
function load() {
  const none = { text: null, row: "7", earlier: [] };
  try {
    return { ...none, ...JSON.parse(sessionStorage.getItem(KEY)) };
  } catch {
    return none;
  }
}

export const drafts = load();

/** @type {(change: Partial<Drafts>) => void} */
export function save(change) {
  Object.assign(drafts, change);
  try {
    sessionStorage.setItem(KEY, JSON.stringify(drafts));
  } catch {
    // They are still in memory.
  }
}

/** @type {(text: string) => void} */
export function setAside(text) {
  if (text.trim() && !drafts.earlier.includes(text)) save({ earlier: [...drafts.earlier, text] });
}
