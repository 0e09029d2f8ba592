// Sends the request, and turns what is done to the plan into edits of it.
//
// The text in the editor is the only state: it is saved, sent and copied. An edit writes the menu into it as
// `previous`, with `fewest_changes`, so that the same text gives the same menu again.

import { drafts, save, setAside } from "./drafts.js";
import { EXAMPLES } from "./examples.js";
import {
  afresh,
  asCurl,
  bringBack,
  format,
  keeping,
  lock,
  parse,
  refuse,
  TIME_LIMIT_MS,
  unlock,
  withTimeLimit,
} from "./request.js";
import { byId, element, money, showPlan, showSummary, showTrouble } from "./view.js";

/** @import {Request, Serving} from "./request.js" */
/** @import {Answer} from "./view.js" */

const SOLVE = new URL("v1/solve", document.baseURI);
// A browser refuses to fetch a URL that holds these. It sends them by itself.
SOLVE.username = "";
SOLVE.password = "";

const editor = byId("request");

/** The answer on the page, the menu before it, and the text that it answers.
 * @type {{answer?: Answer, before?: Serving[], text?: string}} */
let shown = {};
/** Of the request that is under way. @type {AbortController | null} */
let pending = null;

/** Follows any change. The plan can edit only the text that it is shown for. @type {() => void} */
function refresh() {
  save({ text: editor.value });
  byId("command").hidden = true;
  byId("copied").value = "";
  byId("working").hidden = !pending;
  byId("answer").ariaBusy = String(Boolean(pending));
  const isOutdated = editor.value !== shown.text;
  byId("answer").classList.toggle("outdated", isOutdated);
  const edits = byId("answer").querySelectorAll("button[name], #another");
  for (const button of edits) button.disabled = isOutdated || Boolean(pending);
}

/** Always gives a document, as the server writes its errors. @type {(body: string, signal: AbortSignal) => Promise<object>} */
async function post(body, signal) {
  const response = await fetch(SOLVE, { method: "POST", body, signal }).catch(() => null);
  if (!response) return { code: "unreachable", detail: "Check that it is running, and plan again." };
  const other = { code: "unreadable", detail: `Its answer, of status ${response.status}, is not JSON.` };
  return response.json().catch(() => other);
}

/** Why `text` got no menu. @type {(answer: object, text: string) => [string, {pointer?: string, detail: string}[]]} */
function explain(answer, text) {
  if (answer.status === "infeasible") {
    const isSoft = parse(text).totals?.some((total) => total.soft);
    const rules = isSoft ? "the rules, with the soft totals stretched by 100%," : "all the rules";
    const detail = `The least budget that keeps ${rules} is ${money(answer.minimum_budget)}.`;
    return ["The budget is too small", [{ pointer: "/budget", detail }, ...(answer.warnings ?? [])]];
  }
  const causes = answer.errors ?? [{ detail: answer.detail ?? "" }];
  if (answer.code === "solve_limit_exceeded") {
    const own = parse(text).time_limit_ms;
    const limit = own == null ? `This page adds a limit of ${TIME_LIMIT_MS} ms` : `The request allows ${own} ms`;
    causes.push({ detail: `${limit}. For more time, set "time_limit_ms" higher, up to the server's own limit.` });
  }
  const titles = {
    malformed_input: "The request is not JSON",
    invalid_problem: answer.conflict ? "The rules conflict" : "The request cannot be planned",
    solve_limit_exceeded: "There is no menu within the limit",
    overloaded: "The server is busy",
    unreachable: "The server cannot be reached",
  };
  return [titles[answer.code] ?? "The server could not answer", causes];
}

/** Returns the answer to `text`, if it has a menu and no other request has been sent since. Without a menu it shows
 * the reason. @type {(text: string, isEdit: boolean) => Promise<Answer | undefined>} */
async function send(text, isEdit) {
  pending?.abort();
  pending = new AbortController();
  const { signal } = pending;
  const start = performance.now();
  refresh();
  const answer = await post(withTimeLimit(text), signal);
  if (signal.aborted) return;
  pending = null;
  refresh();
  if (answer.status === "optimal" || answer.status === "feasible") {
    return { ...answer, milliseconds: performance.now() - start };
  }
  const [title, causes] = explain(answer, text);
  showTrouble(isEdit ? `${title}, so nothing was changed` : title, causes);
}

/** @type {(text: string, answer: Answer, before?: Serving[]) => void} */
function show(text, answer, before) {
  shown = { answer, before, text };
  byId("trouble").hidden = true;
  showSummary(parse(text), answer);
  showPlan(parse(text), answer, before);
  refresh();
}

async function plan() {
  const text = editor.value;
  const answer = await send(text, false);
  if (answer) show(text, answer);
}

/** Makes `request` the text, with the menu of `answer` to keep. @type {(request: Request, answer: Answer, before?: Serving[]) => void} */
function adopt(request, answer, before) {
  editor.value = format(keeping(request, answer));
  show(editor.value, answer, before);
}

/** The text changes only if `request` has a menu, and if nothing was typed meanwhile. @type {(request: Request) => Promise<void>} */
async function replan(request) {
  const answer = await send(format(request), true);
  if (answer && editor.value === shown.text) adopt(request, answer, shown.answer.menu);
}

/** `position` is that of the serving in the menu, or of the dish to bring back.
 * @type {(action: string, position: number) => Promise<void>} */
async function edit(action, position) {
  const { answer, before } = shown;
  const request = parse(editor.value);
  if (action === "Refuse") {
    await replan(keeping(refuse(request, answer.menu[position]), answer));
    // Not a button, where a second press of Enter would refuse the next dish.
    if (document.activeElement !== editor) byId("plan").querySelector(`[data-position="${position}"]`)?.focus();
  } else if (action === "Bring back") {
    adopt(bringBack(request, position), answer);
    byId("note").value = "It may be served again. Another menu can have it.";
    byId("note").focus();
  } else {
    // The menu keeps the rules with a lock on its own serving, and without.
    adopt((action === "Lock" ? lock : unlock)(request, answer.menu[position]), answer, before);
    byId("plan").querySelector(`[data-position="${position}"] button`).focus();
  }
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
    command.hidden = true;
    byId("copied").value = "Copied";
  } catch {
    // Browsers keep the clipboard from pages that come over plain HTTP.
    command.hidden = false;
    byId("copied").value = "Copy it from here:";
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
byId("another").addEventListener("click", async () => {
  const request = parse(editor.value);
  await replan({ ...afresh(request), seed: ((request.seed ?? 0) + 1) % 2 ** 32 });
  if (document.activeElement !== editor) byId("another").focus();
});
byId("afresh").addEventListener("click", () => {
  try {
    editor.value = format(afresh(parse(editor.value)));
  } catch {
    // The server will say what is wrong with the text.
  }
  plan();
});
byId("row").addEventListener("change", ({ target }) => setRow(target.value));
byId("copy").addEventListener("click", copy);
open(drafts.text ?? format(EXAMPLES[0].request));
