// Sends the request, and turns what is done to the calendar into edits of it.

import { EXAMPLES } from "./examples.js";
import { asCurl, format, lock, reference, refuse, unlock, withTimeLimit } from "./request.js";
import { byId, element, money, showCalendar, showSummary, showTrouble } from "./view.js";

const SOLVE = new URL("v1/solve", document.baseURI);
const EDITS = { Lock: lock, Unlock: unlock, Refuse: refuse };
const editor = byId("request");

/** The menu in the calendar, and the text that it answers. */
let shown = { text: "", menu: [] };
/** Of the latest request. An answer to any other is dropped. */
let latest = new AbortController();

/** The calendar can edit only the text that it answers. @type {() => void} */
function markOutdated() {
  const isOutdated = editor.value !== shown.text;
  byId("answer").classList.toggle("outdated", isOutdated);
  for (const button of byId("calendar").querySelectorAll("button")) button.disabled = isOutdated;
}

/** Always gives a document, as the server writes its errors. @type {(body: string, signal: AbortSignal) => Promise<object>} */
async function post(body, signal) {
  const response = await fetch(SOLVE, { method: "POST", body, signal }).catch(() => null);
  if (!response) return { code: "unreachable", detail: "Check that it is running, and plan again." };
  const other = { code: "unreadable", detail: `Its answer, of status ${response.status}, is not JSON.` };
  return response.json().catch(() => other);
}

/** @type {(answer: object) => [string, {pointer?: string, detail: string}[]]} */
function explain(answer) {
  if (answer.status === "infeasible") {
    const detail = `The least budget that keeps all the rules is ${money(answer.minimum_budget)}.`;
    return ["The budget is too small", [{ pointer: "/budget", detail }]];
  }
  const titles = {
    malformed_input: "The request is not JSON",
    invalid_problem: "The request cannot be planned",
    solve_limit_exceeded: "There is no menu within the limit",
    overloaded: "The server is busy",
    unreachable: "The server cannot be reached",
  };
  return [titles[answer.code] ?? "The server could not answer", answer.errors ?? [{ detail: answer.detail ?? "" }]];
}

/** Returns whether the calendar now shows its answer. @type {(canUndo?: boolean) => Promise<boolean>} */
async function plan(canUndo = false) {
  latest.abort();
  latest = new AbortController();
  const [text, { signal }, start] = [editor.value, latest, performance.now()];
  byId("answer").ariaBusy = "true";
  const answer = await post(withTimeLimit(text), signal);
  if (signal.aborted) return false;
  byId("answer").ariaBusy = "false";
  const hasMenu = answer.menu?.length > 0;
  if (hasMenu) {
    const request = JSON.parse(text.trim());
    shown = { text, menu: answer.menu };
    byId("trouble").hidden = true;
    showSummary(request, answer, performance.now() - start);
    showCalendar(request, answer.menu);
  } else {
    showTrouble(...explain(answer), canUndo);
  }
  markOutdated();
  return hasMenu;
}

/** @type {(action: keyof EDITS, day: number, position: number) => Promise<void>} */
async function edit(action, day, position) {
  const request = JSON.parse(editor.value.trim());
  EDITS[action](request, shown.menu[day - 1]);
  editor.value = format({ ...request, previous: shown.menu.map(reference) });
  if (await plan(true)) {
    byId("calendar").children[day - 1].querySelectorAll("button")[position].focus();
  } else if (!byId("trouble").hidden) {
    byId("undo").focus();
  }
}

/** @type {(days: number) => void} */
function setRow(days) {
  byId("row").value = days;
  byId("calendar").style.setProperty("--row", days);
}

/** @type {(example: typeof EXAMPLES[0]) => void} */
function open({ row, request }) {
  editor.value = format(request);
  setRow(row);
  markOutdated();
  plan();
}

async function copy() {
  const command = byId("command");
  command.textContent = asCurl(SOLVE, withTimeLimit(editor.value));
  try {
    await navigator.clipboard.writeText(command.textContent);
    [command.hidden, byId("copied").value] = [true, "Copied"];
  } catch {
    // Browsers keep the clipboard from pages that come over plain HTTP.
    [command.hidden, byId("copied").value] = [false, "Copy it from here:"];
    getSelection().selectAllChildren(command);
  }
}

byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  plan();
});
editor.addEventListener("input", () => {
  byId("copied").value = "";
  markOutdated();
});
byId("calendar").addEventListener("click", ({ target }) => {
  if (target.matches("button")) edit(target.name, Number(target.value), target.name === "Refuse" ? 1 : 0);
});
byId("undo").addEventListener("click", () => {
  editor.value = shown.text;
  byId("trouble").hidden = true;
  markOutdated();
  byId("row").focus();
});
byId("row").addEventListener("change", ({ target }) => setRow(target.value));
byId("copy").addEventListener("click", copy);
for (const example of EXAMPLES) {
  byId("examples").append(element("button", { type: "button", onclick: () => open(example) }, example.name));
}
open(EXAMPLES[0]);
