// Keeps the user's work for as long as the tab lives, so that an example or a reload loses none.

import { isSame } from "./holds.js";

/** @import {Hold} from "./holds.js" */
/** @import {Answer} from "./view.js" */
/**
 * A menu, with all that it was made from.
 * @typedef {object} Shown
 * @property {string} text The editor's, at that time.
 * @property {Hold[]} holds
 * @property {string} body What was sent.
 * @property {Answer} answer
 * @property {Answer["menu"]} [before] The menu that was edited.
 * @property {number} [seed] The latest that the page chose.
 */
/** @typedef {{text: string, holds: Hold[], shown?: Shown, number?: number, tableCourses?: object[]}} Draft */
/** @typedef {{current?: Draft, saved: Draft[], row: string}} Drafts */

const KEY = "menu-planner";

/** A browser may refuse storage. The drafts then last until the next reload. @type {() => Drafts} */
function load() {
  try {
    // The first format has only texts: `text`, and a list of `earlier` ones.
    const { text, earlier = [], ...drafts } = JSON.parse(sessionStorage.getItem(KEY));
    const saved = earlier.map((own, index) => ({ text: own, holds: [], number: index + 1 }));
    return { current: text == null ? undefined : { text, holds: [] }, saved, row: "7", ...drafts };
  } catch {
    return { saved: [], row: "7" };
  }
}

export const drafts = load();

/** Where there is no room for the menus, the texts and their lists are still saved. Returns whether those are.
 * @type {() => boolean} */
export function save() {
  for (const replacer of [null, (name, value) => (name === "shown" ? undefined : value)]) {
    try {
      sessionStorage.setItem(KEY, JSON.stringify(drafts, replacer));
      return true;
    } catch {
      // They are still in memory.
    }
  }
  return false;
}

/** Unless the same is saved already. @type {(draft: Draft) => void} */
export function setAside(draft) {
  if (drafts.saved.some((it) => it.text === draft.text && isSame(it.holds, draft.holds))) return;
  const numbers = drafts.saved.map((it) => it.number);
  const number = draft.number && !numbers.includes(draft.number) ? draft.number : Math.max(0, ...numbers) + 1;
  drafts.saved = [...drafts.saved, { ...draft, number }].sort((a, b) => a.number - b.number);
}

/** @type {(draft: Draft) => void} */
export function discard(draft) {
  drafts.saved = drafts.saved.filter((it) => it !== draft);
}
