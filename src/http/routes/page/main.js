// Turns what the user does into requests.
//
// A draft is a text and a list of holds. Only the user changes the text. Every menu is the server's answer to a
// body made of those two, and is saved with that body.

import { discard, drafts, save, setAside } from "./drafts.js";
import { EXAMPLES } from "./examples.js";
import { isSame, lockOf, refusalOf } from "./holds.js";
import { showPlan } from "./plan.js";
import { asCurl, bodyOf, format, objectOf, parse } from "./request.js";
import { explain, post, urlOf } from "./service.js";
import { byId, showDrafts, showHolds, showList, showSummary, showTrouble } from "./view.js";

/** @import {Draft, Shown} from "./drafts.js" */
/** @import {Hold} from "./holds.js" */

const editor = byId("request");

/** Of the request that is under way. @type {AbortController | null} */
let pending = null;
/** Whether the latest plan got no menu. */
let hasFailed = false;

/** Whether the menu is that of the text and the holds as they are now. @type {() => boolean} */
function isUpToDate() {
  const { text, holds, shown } = drafts.current;
  return shown?.text === text && isSame(shown.holds, holds);
}

/** What Plan sends, and what curl copies. @type {() => string} */
function currentBody() {
  const { text, holds, shown } = drafts.current;
  return isUpToDate() ? shown.body : bodyOf(text, holds);
}

/** Follows any change. @type {() => void} */
function refresh() {
  save();
  const isOutdated = !isUpToDate();
  byId("command").hidden = true;
  byId("copied").value = "";
  byId("working").hidden = !pending;
  byId("answer").ariaBusy = String(Boolean(pending));
  byId("menu").hidden = !drafts.current.shown || (hasFailed && isOutdated);
  byId("menu").classList.toggle("outdated", isOutdated);
  for (const button of byId("menu").querySelectorAll("button")) button.disabled = isOutdated || Boolean(pending);
  for (const button of byId("holds").querySelectorAll("button")) button.disabled = Boolean(pending);
}

/** Draws the current draft. @type {() => void} */
function show() {
  const { text, holds, shown } = drafts.current;
  showHolds(parse(text), holds);
  if (shown) {
    showSummary(parse(shown.text), shown.answer);
    showPlan(parse(shown.text), shown);
  }
  refresh();
}

/**
 * Sends the body of `next`. Its menu and its holds become the draft's, unless another request has been sent since.
 * Without a menu it shows the reason. Returns whether there is one.
 * @type {(next: Omit<Shown, "answer">) => Promise<boolean>}
 */
async function send(next) {
  pending?.abort();
  pending = new AbortController();
  const { signal } = pending;
  const start = performance.now();
  refresh();
  const answer = await post("solve", next.body, signal);
  if (signal.aborted) return false;
  pending = null;
  const hasMenu = answer.status === "optimal" || answer.status === "feasible";
  hasFailed = !hasMenu && !next.before;
  if (hasMenu) {
    drafts.current.holds = next.holds;
    drafts.current.shown = { ...next, answer: { ...answer, milliseconds: performance.now() - start } };
    byId("trouble").hidden = true;
  }
  show();
  if (!hasMenu) {
    const [title, causes] = explain(answer, next.text, next.body);
    showTrouble(next.before ? `${title}, so nothing was changed` : title, causes);
  }
  return hasMenu;
}

/** @type {() => Promise<boolean>} */
function plan() {
  const { text, holds, shown } = drafts.current;
  return send({ text, holds, body: currentBody(), seed: shown?.seed });
}

/** Plans under these holds, and changes the menu as little as it can. @type {(holds: Hold[]) => Promise<boolean>} */
function edit(holds) {
  const { text, answer, seed } = drafts.current.shown;
  return send({ text, holds, body: bodyOf(text, holds, { keep: answer }), before: answer.menu, seed });
}

/** `position` is the serving's in the menu. @type {(action: "Lock" | "Refuse", position: number) => Promise<void>} */
async function hold(action, position) {
  const { text, holds, answer } = drafts.current.shown;
  const serving = answer.menu[position];
  await edit([...holds, (action === "Lock" ? lockOf : refusalOf)(parse(text), serving)]);
  // After a refusal it is not a button, where a second press of Enter would refuse the next dish.
  const locked = `[data-serving="${serving.day} ${serving.dish}"] button`;
  focus(byId("plan").querySelector(action === "Lock" ? locked : `[data-position="${position}"]`));
}

/** `index` is the hold's in its list. @type {(index: number) => Promise<void>} */
async function release(index) {
  const isRefusal = !drafts.current.holds[index].day;
  const holds = drafts.current.holds.toSpliced(index, 1);
  if (!isUpToDate()) {
    drafts.current.holds = holds;
    await plan();
  } else if ((await edit(holds)) && isRefusal) {
    byId("note").value = "It may be served again. Another menu can have it.";
  }
  focus(byId("note"));
}

/** @type {() => Promise<void>} */
async function another() {
  const { text, holds, answer, seed: latest } = drafts.current.shown;
  const seed = ((latest ?? parse(text).seed ?? 0) + 1) % 2 ** 32;
  const hasMenu = await send({ text, holds, body: bodyOf(text, holds, { seed }), before: answer.menu, seed });
  if (hasMenu && !byId("plan").dataset.changes) {
    byId("note").value = "The same menu came again. Refuse a dish to get another.";
  }
  focus(byId("another"));
}

/** Unless the user has gone on to type. @type {(target: HTMLElement | null) => void} */
function focus(target) {
  if (document.activeElement !== editor) target?.focus();
}

/** @type {(days: string) => void} */
function setRow(days) {
  drafts.row = days;
  byId("row").value = days;
  byId("plan").style.setProperty("--row", days);
  save();
}

/** Makes `draft` the current one. The one that was is saved, if it has any of the user's work.
 * @type {(draft: Draft, row?: number) => void} */
function open(draft, row) {
  const { current } = drafts;
  const isExample = EXAMPLES.some((example) => format(example.request) === current?.text);
  if (current && current !== draft && (current.holds.length > 0 || (current.text.trim() && !isExample)))
    setAside(current);
  discard(draft);
  drafts.current = draft;
  pending?.abort();
  pending = null;
  hasFailed = false;
  editor.value = draft.text;
  editor.setSelectionRange(0, 0);
  editor.scrollTo(0, 0);
  byId("trouble").hidden = true;
  showList("loaded", []);
  showDrafts(EXAMPLES, drafts.saved);
  setRow(String(row ?? drafts.row));
  show();
  if (!draft.shown) plan();
}

/** Opens the current request with the dishes of a table. @type {(file: File) => Promise<void>} */
async function load(file) {
  const { dishes, warnings = [], detail = "" } = await post("dishes", file);
  if (!dishes) return showTrouble(`The dishes of ${file.name} were not loaded`, [{ detail }]);
  const { text, holds } = drafts.current;
  open({ text: format({ ...(objectOf(text) ?? { days: 7 }), dishes }), holds });
  showList(
    "loaded",
    warnings.map((it) => `${file.name}: ${it.detail}`),
  );
}

/** A text that has changed is planned first, so that the command is that of the menu. @type {() => Promise<void>} */
async function copy() {
  if (!isUpToDate()) await plan();
  const command = byId("command");
  command.textContent = asCurl(urlOf("solve"), currentBody());
  try {
    await navigator.clipboard.writeText(command.textContent);
    command.hidden = true;
    byId("copied").value = "Copied";
  } catch {
    // Browsers keep the clipboard from pages that come over plain HTTP.
    command.hidden = false;
    byId("copied").value = "Copy it from here:";
    getSelection().selectAllChildren(command);
  }
}

/** By the name of a button. Each gets the button's value. @type {Record<string, (index: number) => void>} */
const ACTIONS = {
  Lock: (position) => hold("Lock", position),
  Refuse: (position) => hold("Refuse", position),
  Unlock: release,
  "Bring back": release,
  Example: (index) => open({ text: format(EXAMPLES[index].request), holds: [] }, EXAMPLES[index].row),
  Open: (index) => open(drafts.saved[index]),
  Remove(index) {
    discard(drafts.saved[index]);
    showDrafts(EXAMPLES, drafts.saved);
    save();
  },
};

document.addEventListener("click", ({ target, detail: clicks }) => {
  // The second click of a double one would land on whatever has taken the first one's place.
  if (target.matches("button[name]") && clicks < 2) ACTIONS[target.name](Number(target.value));
});
byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  plan();
});
editor.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  plan();
});
editor.addEventListener("input", () => {
  drafts.current.text = editor.value;
  refresh();
});
byId("table").addEventListener("change", async ({ target }) => {
  if (target.files.length > 0) await load(target.files[0]);
  target.value = "";
});
byId("another").addEventListener("click", another);
byId("row").addEventListener("change", ({ target }) => setRow(target.value));
byId("copy").addEventListener("click", copy);
open(drafts.current ?? { text: format(EXAMPLES[0].request), holds: [] });
