// Shows an answer. All that comes from a request or an answer is set as text, never as markup.

import { isClosed, isLocked, isRefused, reference } from "./request.js";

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
 * @property {{detail: string}[]} [warnings]
 * @property {number} [changes]
 * @property {number} milliseconds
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

/** @type {(request: Request, field: string) => boolean} */
const isGiven = (request, field) => request.dishes.some((dish) => dish[field] != null);

/** @type {(answer: Answer) => string} */
function proof({ status, changes, benefit, benefit_bound: bound, total_cost: cost, cost_bound: least }) {
  if (status === "optimal") return changes === undefined ? "Proved best" : "Proved best with the fewest changes";
  if (changes !== undefined) return "Not proved; fewer changes may do";
  if (least === cost) return "Best at this stretch; less may do";
  if (bound === benefit) return `Best benefit; none costs less than ${money(least)}`;
  return `Within ${Math.ceil((1000 * (bound - benefit)) / bound) / 10}% of its bound, ${bound}`;
}

/** @type {(request: Request, answer: Answer) => void} */
export function showSummary(request, answer) {
  const isRated = isGiven(request, "benefit");
  const fades = request.fade_percent != null || isGiven(request, "fade_percent");
  const cost = money(answer.total_cost) + (request.budget == null ? "" : ` of ${money(request.budget)}`);
  const figures = [
    isRated && ["Benefit", `${answer.benefit}`, "The ratings added up, less what repeats lose"],
    !isRated && fades && ["Variety", `${answer.benefit}`, "1 for each serving, less what repeats lose"],
    isGiven(request, "cost") && ["Cost", cost],
    answer.stretch_percent > 0 && ["Stretch", `${answer.stretch_percent}%`, "The most by which a target is missed"],
    ["Time", `${Math.ceil(answer.milliseconds)} ms`],
    ["Proof", proof(answer)],
  ];
  const figure = ([name, value, meaning]) =>
    element(
      "div",
      { className: name.toLowerCase() },
      element("dt", {}, name),
      element("dd", {}, value),
      meaning ? element("dd", { className: "tags" }, meaning) : "",
    );
  byId("summary").replaceChildren(...figures.filter(Boolean).map(figure));
  byId("warnings").replaceChildren(...(answer.warnings ?? []).map((it) => element("li", {}, it.detail)));
  const misses = (answer.violations ?? []).map((it) => it.detail);
  if (misses.length > MISSES) misses.splice(MISSES, Infinity, `and ${misses.length - MISSES} more`);
  byId("misses").replaceChildren(...misses.map((text) => element("li", {}, text)));
}

/** @type {(request: Request) => boolean} */
const hasGrid = (request) => Boolean(request.courses || request.totals?.length);

/** @type {(dish: {name?: string, id?: string | number}, number: number) => string} */
const nameOf = (dish, number) => dish.name ?? String(dish.id ?? `Dish ${number}`);

/** @type {(action: string, position: number, subject: string, text?: string) => HTMLElement} */
const button = (action, position, subject, text = action) =>
  element("button", { type: "button", name: action, value: position, ariaLabel: `${action} ${subject}` }, text);

/** @type {(request: Request, serving: Serving, position: number, isChanged: boolean) => HTMLElement} */
function card(request, serving, position, isChanged) {
  const name = nameOf(serving, serving.dish);
  const isHeld = isLocked(request, serving);
  const marks = [isHeld && "locked", isChanged && "changed"].filter(Boolean);
  const tags = (request.dishes[serving.dish - 1].tags ?? []).filter((tag) => tag?.trim() && tag !== serving.course);
  const place = request.courses ? `${name} on day ${serving.day}` : `day ${serving.day}`;
  const labels = marks.map((mark) => element("span", { className: `is-${mark}` }, mark));
  const item = element(
    "li",
    { className: ["card", ...marks].join(" "), tabIndex: -1 },
    element("span", { className: "day" }, hasGrid(request) ? "" : `Day ${serving.day}`, ...labels),
    element("strong", { className: "dish" }, name),
    element("span", { className: "price" }, request.dishes[serving.dish - 1].cost == null ? "" : money(serving.cost)),
    element("span", { className: "tags" }, tags.join(", ")),
    element(
      "div",
      { className: "actions" },
      button(isHeld ? "Unlock" : "Lock", position, place),
      isHeld ? "" : button("Refuse", position, name),
    ),
  );
  item.dataset.position = position;
  return item;
}

/** The cell of the block that begins on this day, with its share of the bounds if it lacks days.
 * @type {(request: Request, total: Total, sums: number[], day: number) => HTMLElement[]} */
function sumCell(request, { amount, min, max, per_days }, sums, day) {
  const period = per_days ?? request.days;
  if ((day - 1) % period !== 0) return [];
  const days = Array.from({ length: Math.min(period, request.days - day + 1) }, (_, index) => day + index);
  const open = per_days ? days.filter((it) => !isClosed(request, it)).length : period;
  const [least, most] = [min, max].map((bound) => (bound == null ? null : +((bound * open) / period).toFixed(3)));
  const sum = sums[(day - 1) / period];
  const bounds = least === null ? `at most ${most}` : most === null ? `at least ${least}` : `${least} to ${most}`;
  const side = sum < (least ?? 0) ? "below" : sum > (most ?? Infinity) ? "above" : "";
  const parts = [element("strong", {}, `${sum} ${side}`.trim()), element("span", { className: "tags" }, bounds)];
  const title = days.length > 1 ? `${amount}, days ${day} to ${days.at(-1)}` : amount;
  return [element("td", { rowSpan: days.length, className: `sum ${side}`, title }, ...(open > 0 ? parts : []))];
}

/** Days by courses, and then a column for each total.
 * @type {(request: Request, answer: Answer, cards: HTMLElement[]) => HTMLElement} */
function grid(request, answer, cards) {
  const { days } = request;
  const courses = request.courses ?? [{}];
  const totals = request.totals ?? [];
  const headings = [...courses.map((it) => it.tag ?? "Dish"), ...totals.map((it) => it.amount)];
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
        : own.map((list, course) => element("td", { title: headings[course] }, list))),
      ...totals.flatMap((total, which) => sumCell(request, total, answer.totals[which].sums, index + 1)),
    );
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
  byId("plan").replaceChildren(hasGrid(request) ? grid(request, answer, cards) : calendar());
  byId("rows").hidden = hasGrid(request);
  const count = `${changes.filter(Boolean).length} of ${cards.length}`;
  byId("note").value = before ? `${count} ${request.courses ? "servings" : "days"} changed` : "";
  const back = (dish, index) => {
    const name = nameOf(dish, index + 1);
    return isRefused(request, index) ? [button("Bring back", index, name, `Bring back ${name}`)] : [];
  };
  byId("refused").replaceChildren(...request.dishes.flatMap(back));
}

/** @type {(title: string, causes: {pointer?: string, detail: string}[]) => void} */
export function showTrouble(title, causes) {
  const cause = ({ pointer, detail }) => element("li", {}, pointer ? element("code", {}, pointer) : "", detail);
  byId("trouble").querySelector("h2").textContent = title;
  byId("trouble")
    .querySelector("ul")
    .replaceChildren(...causes.map(cause));
  byId("trouble").hidden = false;
  byId("afresh").hidden = !causes.some(({ pointer }) => pointer?.startsWith("/previous"));
  byId("trouble").scrollIntoView({ block: "nearest" });
}
