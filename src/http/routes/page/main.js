// Sends the request, and turns what is done to the plan into edits of it.

import { drafts, save, setAside } from "./drafts.js";
import { EXAMPLES } from "./examples.js";
import { asCurl, asDays, bringBack, format, isLocked, lock, refuse, unlock, withTimeLimit } from "./request.js";
import { byId, element, money, showPlan, showSummary, showTrouble } from "./view.js";

/** @import {Request, Serving} from "./request.js" */
/** @import {Answer} from "./view.js" */

const SOLVE = new URL("v1/solve", document.baseURI);
// A browser refuses to fetch a URL that holds these. It sends them by itself.
[SOLVE.username, SOLVE.password] = ["", ""];

const EDITS = { Lock: lock, Unlock: unlock, Refuse: refuse, "Bring back": bringBack };
const editor = byId("request");

/** The answer on the page, the body that it answers, the menu before it, and the text that it is shown for.
 * @type {{answer?: Answer, body?: string, before?: Serving[], text?: string}} */
let shown = {};
/** Of the latest request. An answer to any other is dropped. */
let latest = new AbortController();

/** @type {(text: string) => Request} */
const parse = (text) => JSON.parse(text.trim());

/** Follows any change of the text. The plan can edit only the text that it is shown for. @type {() => void} */
function refresh() {
  save({ text: editor.value });
  [byId("command").hidden, byId("copied").value] = [true, ""];
  const isOutdated = editor.value !== shown.text;
  byId("answer").classList.toggle("outdated", isOutdated);
  for (const button of byId("answer").querySelectorAll("button[name]")) button.disabled = isOutdated;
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

/** Plans the text, staying near `before` if there is one. Returns whether the page now shows its answer.
 * @type {(before?: Serving[]) => Promise<boolean>} */
async function plan(before) {
  latest.abort();
  latest = new AbortController();
  const [text, { signal }, start] = [editor.value, latest, performance.now()];
  const body = withTimeLimit(before ? format({ ...parse(text), previous: asDays(parse(text), before) }) : text);
  refresh();
  byId("answer").ariaBusy = "true";
  const answer = await post(body, signal);
  if (signal.aborted) return false;
  byId("answer").ariaBusy = "false";
  const hasMenu = answer.status === "optimal" || answer.status === "feasible";
  if (hasMenu) {
    shown = { answer, body, before, text };
    byId("trouble").hidden = true;
    showSummary(parse(text), answer, performance.now() - start);
    showPlan(parse(text), answer, before);
  } else {
    showTrouble(...explain(answer), before !== undefined);
  }
  refresh();
  return hasMenu;
}

/** `position` is that of the serving in the menu, or of the dish to bring back.
 * @type {(action: keyof EDITS, position: number) => Promise<void>} */
async function edit(action, position) {
  // The menu on the page takes the place of a `previous` in the text.
  const { previous: _, ...request } = parse(editor.value);
  const { answer, before, body } = shown;
  const target = action === "Bring back" ? request.dishes[position] : answer.menu[position];
  EDITS[action](request, target);
  editor.value = format(request);
  // What the answer proves still holds under more locks on its own servings.
  if (action === "Lock" || (action === "Unlock" && !isLocked(parse(body), target))) {
    shown.text = editor.value;
    showPlan(request, answer, before);
    refresh();
  } else if (!(await plan(answer.menu))) {
    return byId("trouble").hidden ? undefined : byId("undo").focus();
  }
  const own = action === "Bring back" ? [] : byId("plan").querySelectorAll(`button[value="${position}"]`);
  (own[action === "Refuse" ? 1 : 0] ?? byId("plan").querySelector("button"))?.focus();
}

/** @type {(days: string) => void} */
function setRow(days) {
  save({ row: days });
  byId("row").value = days;
  byId("plan").style.setProperty("--row", days);
}

/** Puts a text in the editor and plans it. The one that was there is kept, if it is the user's.
 * @type {(text: string, row?: number) => void} */
function open(text, row) {
  if (!EXAMPLES.some((example) => format(example.request) === editor.value)) setAside(editor.value);
  const choice = (name, ...what) => element("button", { type: "button", onclick: () => open(...what) }, name);
  byId("examples").replaceChildren(
    byId("examples").querySelector("legend"),
    ...EXAMPLES.map((example) => choice(example.name, format(example.request), example.row)),
    ...drafts.earlier.map((own, index) => choice(`Your request ${index + 1}`, own)),
  );
  editor.value = text;
  setRow(String(row ?? drafts.row));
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
editor.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  plan();
});
editor.addEventListener("input", refresh);
byId("answer").addEventListener("click", ({ target, detail: clicks }) => {
  // The second click of a double one would land on whatever has taken the first one's place.
  if (target.matches("button[name]") && clicks < 2) edit(target.name, Number(target.value));
});
byId("undo").addEventListener("click", () => {
  editor.value = shown.text;
  byId("trouble").hidden = true;
  refresh();
  byId("plan").querySelector("button")?.focus();
});
byId("row").addEventListener("change", ({ target }) => setRow(target.value));
byId("copy").addEventListener("click", copy);
open(drafts.text ?? format(EXAMPLES[0].request));
