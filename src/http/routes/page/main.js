// Turns what the user does into requests.
//
// A draft is a text and a list of holds. Only the user changes the text. Every menu is the server's answer to a
// body made of those two, and is saved with that body.

import { discard, drafts, save, setAside } from "./drafts.js";
import { EXAMPLES } from "./examples.js";
import { isSame, lockOf, refusalOf } from "./holds.js";
import { showPlan } from "./plan.js";
import { asCurl, bodyOf, format, parse } from "./request.js";
import { explain, post, urlOf } from "./service.js";
import { isUntouched, showTable, withChoice, withTable } from "./table.js";
import { byId, showDrafts, showHolds, showSummary, showTrouble } from "./view.js";

/** @import {Draft, Shown} from "./drafts.js" */
/** @import {Hold} from "./holds.js" */
/** @import {Choice} from "./table.js" */

const editor = byId("request");

/** Of the request that is under way. @type {AbortController | null} */
let pending = null;
/** Whether the latest plan got no menu. */
let hasFailed = false;
/** Settles once the latest edit has its answer. @type {Promise<unknown>} */
let editing = Promise.resolve();
/** The table that the current draft has its dishes from, or that was refused. @type {{file: File, choices: Choice[], text?: string} | undefined} */
let table;
/** The latest last. @type {Draft[]} */
const removed = [];

/** Whether the menu is that of the text and the holds as they are now. @type {() => boolean} */
function isUpToDate() {
  const { text, holds, shown } = drafts.current;
  return shown?.text === text && isSame(shown.holds, holds);
}

/** What curl copies. Only a proved menu is sure to come again, so any other is asked for by name. @type {() => string} */
function currentBody() {
  const { text, holds, shown } = drafts.current;
  if (!isUpToDate()) return bodyOf(text, holds);
  return shown.answer.status === "optimal" ? shown.body : bodyOf(text, holds, { keep: shown.answer });
}

/** Follows any change. @type {() => void} */
function refresh() {
  byId("unsaved").hidden = save();
  byId("removed").hidden = removed.length === 0;
  const isOutdated = !isUpToDate();
  byId("command").hidden = true;
  byId("copied").value = "";
  byId("working").hidden = !pending;
  byId("answer").ariaBusy = String(Boolean(pending));
  byId("menu").hidden = !drafts.current.shown || (hasFailed && isOutdated);
  byId("menu").classList.toggle("outdated", isOutdated);
  byId("outdated").hidden = !isOutdated || Boolean(pending);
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

/** A menu that is up to date stays. @type {() => Promise<void>} */
async function plan() {
  await editing;
  const { text, holds, shown } = drafts.current;
  if (!isUpToDate()) await send({ text, holds, body: bodyOf(text, holds), seed: shown?.seed });
  else if (hasFailed) {
    hasFailed = false;
    byId("trouble").hidden = true;
  }
}

/** Plans under these holds, and changes the menu as little as it can. @type {(holds: Hold[]) => Promise<boolean>} */
function edit(holds) {
  const { text, answer, seed } = drafts.current.shown;
  editing = send({ text, holds, body: bodyOf(text, holds, { keep: answer }), before: answer.menu, seed });
  return editing;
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
  const holds = drafts.current.holds.filter((_, own) => own !== index);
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
  editing = send({ text, holds, body: bodyOf(text, holds, { seed }), before: answer.menu, seed });
  if ((await editing) && !byId("plan").dataset.changes) {
    byId("note").value = "The same menu came again. Refuse a dish to get another.";
  }
  focus(byId("another"));
}

/** Unless the user has gone on to type. An error stays in view. @type {(target: HTMLElement | null) => void} */
function focus(target) {
  if (document.activeElement !== editor) target?.focus({ preventScroll: !byId("trouble").hidden });
}

/** @type {(days: string) => void} */
function setRow(days) {
  drafts.row = days;
  byId("row").value = days;
  byId("plan").style.setProperty("--row", days);
  save();
}

/** Makes `draft` the current one. The one that was is saved, if it has any of the user's work.
 * @type {(draft: Draft) => void} */
function open(draft) {
  const { current } = drafts;
  discard(draft);
  if (current && current !== draft && (current.holds.length > 0 || !isUntouched(current.text))) setAside(current);
  drafts.current = draft;
  pending?.abort();
  pending = null;
  hasFailed = false;
  editor.value = draft.text;
  editor.setSelectionRange(0, 0);
  editor.scrollTo(0, 0);
  byId("trouble").hidden = true;
  table = undefined;
  showTable(undefined);
  showDrafts(EXAMPLES, drafts.saved);
  setRow(drafts.row);
  show();
  if (!draft.shown) plan();
}

/** Opens the current rules with the dishes of a table. @type {(file: File, choices: Choice[]) => Promise<void>} */
async function load(file, choices) {
  const sheet = await post(`dishes?${new URLSearchParams(choices)}`, file);
  const draft = sheet.dishes && withTable(drafts.current, sheet);
  if (!draft) {
    const detail = sheet.dishes ? "The request is not JSON. Mend it, so that its rules can be kept." : sheet.detail;
    if (table?.file !== file) showTable(file);
    table = { file, choices: table?.file === file && table.text ? table.choices : choices, text: table?.text };
    return showTrouble(`The dishes of ${file.name} were not loaded`, [{ detail }]);
  }
  // Another reading of the same table takes the place of the last.
  if (table?.file === file && table.text === drafts.current.text) drafts.current = draft;
  open(draft);
  table = { file, choices, text: draft.text };
  showTable(file, sheet);
}

/** @type {(choice: Choice) => Promise<void>} */
const choose = (choice) => load(table.file, withChoice(table.choices, choice));

/** A text that has changed is planned first, so that the command is that of the menu. @type {() => Promise<void>} */
async function copy() {
  await plan();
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
  Example: (index) => open({ text: format(EXAMPLES[index].request), holds: [] }),
  Open: (index) => open(drafts.saved[index]),
  Remove(index) {
    removed.push(drafts.saved[index]);
    discard(drafts.saved[index]);
    showDrafts(EXAMPLES, drafts.saved);
    refresh();
  },
  Restore() {
    setAside(removed.pop());
    showDrafts(EXAMPLES, drafts.saved);
    refresh();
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
  if (target.files.length > 0) await load(target.files[0], []);
  target.value = "";
});
byId("columns").addEventListener("change", ({ target }) => choose([target.value, target.dataset.title]));
byId("reread").addEventListener("click", () => choose([byId("parameter").value, byId("value").value]));
byId("another").addEventListener("click", another);
byId("row").addEventListener("change", ({ target }) => setRow(target.value));
byId("copy").addEventListener("click", copy);
open(drafts.current ?? { text: format(EXAMPLES[0].request), holds: [] });
