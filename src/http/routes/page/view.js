// Shows an answer. All that comes from a request or an answer is set as text, never as markup.

import { isClosed, isLocked, reference } from "./request.js";

/** @import {Request, Serving, Total} from "./request.js" */
/**
 * @typedef {object} Answer
 * @property {string} status
 * @property {number} benefit
 * @property {number} total_cost
 * @property {Serving[]} menu
 * @property {number} [benefit_bound]
 * @property {number} [cost_bound]
 * @property {number} [stretch_percent]
 * @property {{detail: string}[]} [violations]
 * @property {{sums: number[]}[]} [totals]
 */

/** The most missed targets that are listed. */
const MISSES = 5;

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => document.getElementById(id);

/** @type {(tag: string, properties: object, ...children: (Node | string)[]) => HTMLElement} */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export const money = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 3 }).format;

/** @type {(answer: Answer) => string} */
function proof({ status, benefit, benefit_bound: bound, total_cost: cost, cost_bound: least }) {
  if (status === "optimal") return "Proved best";
  if (least === cost) return "Best at this stretch; less may do";
  if (bound === benefit) return `Best benefit; none costs less than ${money(least)}`;
  return `Within ${Math.ceil((1000 * (bound - benefit)) / bound) / 10}% of its bound, ${bound}`;
}

/** @type {(request: Request, answer: Answer, milliseconds: number) => void} */
export function showSummary(request, answer, milliseconds) {
  const figures = {
    Benefit: `${answer.benefit}`,
    Cost: money(answer.total_cost) + (request.budget == null ? "" : ` of ${money(request.budget)}`),
    ...(answer.stretch_percent > 0 && { Stretch: `${answer.stretch_percent}%` }),
    Time: `${Math.ceil(milliseconds)} ms`,
    Proof: proof(answer),
  };
  const figure = ([name, value]) =>
    element("div", { className: name.toLowerCase() }, element("dt", {}, name), element("dd", {}, value));
  byId("summary").replaceChildren(...Object.entries(figures).map(figure));
  const misses = (answer.violations ?? []).map((it) => it.detail);
  if (misses.length > MISSES) misses.splice(MISSES, Infinity, `and ${misses.length - MISSES} more`);
  byId("misses").replaceChildren(...misses.map((text) => element("li", {}, text)));
}

/** @type {(dish: {name?: string, id?: string | number}, number: number) => string} */
const nameOf = (dish, number) => dish.name ?? String(dish.id ?? `Dish ${number}`);

/** @type {(action: string, position: number, subject: string, text?: string) => HTMLElement} */
const button = (action, position, subject, text = action) =>
  element("button", { type: "button", name: action, value: position, ariaLabel: `${action} ${subject}` }, text);

/** @type {(request: Request, serving: Serving, position: number, isChanged: boolean) => HTMLElement} */
function card(request, serving, position, isChanged) {
  const [name, isHeld] = [nameOf(serving, serving.dish), isLocked(request, serving)];
  const marks = [isHeld && "locked", isChanged && "changed"].filter(Boolean);
  const tags = (request.dishes[serving.dish - 1].tags ?? []).filter((tag) => tag?.trim() && tag !== serving.course);
  const place = request.courses ? `${name} on day ${serving.day}` : `day ${serving.day}`;
  const labels = marks.map((mark) => element("span", { className: `is-${mark}` }, mark));
  return element(
    "li",
    { className: ["card", ...marks].join(" ") },
    element("span", { className: "day" }, request.courses ? "" : `Day ${serving.day}`, ...labels),
    element("strong", { className: "dish" }, name),
    element("span", { className: "price" }, money(serving.cost)),
    element("span", { className: "tags" }, tags.join(", ")),
    element(
      "div",
      { className: "actions" },
      button(isHeld ? "Unlock" : "Lock", position, place),
      button("Refuse", position, name),
    ),
  );
}

/** The cell of the block that begins on this day, with its share of the bounds if it lacks days.
 * @type {(request: Request, total: Total, sums: number[], day: number) => HTMLElement[]} */
function sumCell(request, { min, max, per_days }, sums, day) {
  const period = per_days ?? request.days;
  if ((day - 1) % period !== 0) return [];
  const days = Array.from({ length: Math.min(period, request.days - day + 1) }, (_, index) => day + index);
  const open = per_days ? days.filter((it) => !isClosed(request, it)).length : period;
  const [least, most] = [min, max].map((bound) => (bound == null ? null : +((bound * open) / period).toFixed(3)));
  const sum = sums[(day - 1) / period];
  const bounds = least === null ? `at most ${most}` : most === null ? `at least ${least}` : `${least} to ${most}`;
  const side = sum < (least ?? 0) ? "below" : sum > (most ?? Infinity) ? "above" : "";
  const parts = [element("strong", {}, `${sum} ${side}`.trim()), element("span", { className: "tags" }, bounds)];
  return [element("td", { rowSpan: days.length, className: `sum ${side}` }, ...(open > 0 ? parts : []))];
}

/** Days by courses, and then a column for each total.
 * @type {(request: Request, answer: Answer, cards: HTMLElement[]) => HTMLElement} */
function grid(request, answer, cards) {
  const { courses, days } = request;
  const totals = request.totals ?? [];
  const lists = Array.from({ length: days }, () => courses.map(() => element("ul", {})));
  for (const [position, { day, course }] of answer.menu.entries()) {
    lists[day - 1][courses.findIndex(({ tag }) => tag === course)].append(cards[position]);
  }
  const row = (own, index) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, `Day ${index + 1}`),
      ...(isClosed(request, index + 1)
        ? [element("td", { colSpan: courses.length, className: "closed" }, "Closed")]
        : own.map((list) => element("td", {}, list))),
      ...totals.flatMap((total, which) => sumCell(request, total, answer.totals[which].sums, index + 1)),
    );
  const headings = [...courses.map((it) => it.tag), ...totals.map((it) => it.amount)];
  const head = element("tr", {}, element("td", {}), ...headings.map((it) => element("th", { scope: "col" }, it)));
  return element("table", { ariaLabel: "Menu" }, element("thead", {}, head), element("tbody", {}, ...lists.map(row)));
}

/** Marks the servings that `before` lacks. @type {(request: Request, answer: Answer, before?: Serving[]) => void} */
export function showPlan(request, answer, before) {
  const key = (it) => JSON.stringify([it.day, it.course, reference(it)]);
  const known = new Set((before ?? answer.menu).map(key));
  const changes = answer.menu.map((it) => !known.has(key(it)));
  const cards = answer.menu.map((it, position) => card(request, it, position, changes[position]));
  const calendar = () => element("ol", { id: "calendar", ariaLabel: "Menu" }, ...cards);
  byId("plan").replaceChildren(request.courses ? grid(request, answer, cards) : calendar());
  byId("rows").hidden = Boolean(request.courses);
  const count = `${changes.filter(Boolean).length} of ${cards.length}`;
  byId("note").value = before ? `${count} ${request.courses ? "servings" : "days"} changed` : "";
  const back = (dish, index) => {
    const name = nameOf(dish, index + 1);
    return dish.max_servings === 0 ? [button("Bring back", index, name, `Bring back ${name}`)] : [];
  };
  byId("refused").replaceChildren(...request.dishes.flatMap(back));
}

/** @type {(title: string, causes: {pointer?: string, detail: string}[], canUndo: boolean) => void} */
export function showTrouble(title, causes, canUndo) {
  const cause = ({ pointer, detail }) => element("li", {}, pointer ? element("code", {}, pointer) : "", detail);
  byId("trouble").querySelector("h2").textContent = title;
  byId("trouble")
    .querySelector("ul")
    .replaceChildren(...causes.map(cause));
  byId("trouble").hidden = false;
  byId("undo").hidden = !canUndo;
  byId("trouble").scrollIntoView({ block: "nearest" });
}
