// Shows all but the menu itself. All that comes from a request or an answer is set as text, never as markup.

import { hindrance, positionOf } from "./holds.js";
import { parse } from "./request.js";

/** @import {Draft} from "./drafts.js" */
/** @import {Hold} from "./holds.js" */
/** @import {Request, Serving} from "./request.js" */
/** @typedef {{code: string, detail: string}} Warning */
/** @typedef {{pointer?: string, detail: string}} Cause */
/**
 * @typedef {object} Answer
 * @property {string} status
 * @property {number} benefit
 * @property {number} total_cost
 * @property {Serving[]} menu
 * @property {number} [benefit_bound]
 * @property {number} [cost_bound]
 * @property {number} [stretch_percent]
 * @property {(Warning & {pointer: string, days?: number[]})[]} [violations]
 * @property {{sums: number[], percents?: (number | null)[]}[]} [totals]
 * @property {object[]} [by_day]
 * @property {Warning[]} [warnings]
 * @property {number} [changes]
 * @property {number} milliseconds
 */

/** More warnings of one kind are folded away. */
const UNFOLDED = 2;

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => document.getElementById(id);

/** @type {(tag: string, properties: object, ...children: (Node | string)[]) => HTMLElement} */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** `value` is what its action needs. @type {(action: string, value: number, text: string, label?: string) => HTMLElement} */
export const button = (action, value, text, label = text) =>
  element("button", { type: "button", name: action, value, ariaLabel: label }, text);

/** @type {<T>(items: Iterable<T>, keyOf: (item: T) => string) => Map<string, T[]>} */
export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(keyOf(item))) groups.set(keyOf(item), []);
    groups.get(keyOf(item)).push(item);
  }
  return groups;
}

/** @type {(id: string, warnings: Warning[]) => void} */
export function showWarnings(id, warnings) {
  const item = ({ detail }) => element("li", {}, detail);
  const folded = ([first, ...others]) => {
    const summary = element("summary", {}, `${first.detail} (and ${others.length} more of this kind)`);
    return element("li", {}, element("details", {}, summary, element("ul", {}, ...others.map(item))));
  };
  const groups = [...groupBy(warnings, (it) => it.code).values()];
  byId(id).replaceChildren(...groups.flatMap((group) => (group.length > UNFOLDED ? folded(group) : group.map(item))));
}

/** @type {(dish: {name?: string, id?: string | number}, otherwise: string) => string} */
export const nameOf = (dish, otherwise) => String(dish.name ?? dish.id ?? otherwise);

export const money = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 3 }).format;

/** @type {(request: Request, field: string) => boolean} */
const isGiven = (request, field) => request.dishes.some((dish) => dish[field] != null);

/** @type {(answer: Answer) => string} */
function proof({ status, changes, benefit, benefit_bound: bound, total_cost: cost, cost_bound: least }) {
  if (changes === 0) return "Kept as it was";
  if (status === "optimal") return changes === undefined ? "Proved best" : "Proved best with the fewest changes";
  if (changes !== undefined) return "Not proved; fewer changes may do";
  if (least === cost) return "Best at this stretch; less may do";
  if (bound === benefit) return `Best benefit; none costs less than ${money(least)}`;
  return `Within ${Math.ceil((1000 * (bound - benefit)) / bound) / 10}% of its bound, ${bound}`;
}

/** @type {(request: Request, answer: Answer) => void} */
export function showSummary(request, answer) {
  const isRated = isGiven(request, "benefit");
  const hasVariety = !isRated && answer.benefit > 0;
  const cost = money(answer.total_cost) + (request.budget == null ? "" : ` of ${money(request.budget)}`);
  const figures = [
    isRated && ["Benefit", `${answer.benefit}`, "The ratings added up, less what repeats lose"],
    hasVariety && ["Variety", `${answer.benefit}`, "1 for each serving, less what repeats lose"],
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
  showWarnings("warnings", answer.warnings ?? []);
  showWarnings("misses", answer.violations ?? []);
}

/** @type {(request: Request | undefined, holds: Hold[]) => void} */
export function showHolds(request, holds) {
  const item = (hold, index) => {
    const dish = request?.dishes[positionOf(request, hold) - 1] ?? hold.dish;
    const name = nameOf(dish, "A dish with no name");
    const what = hold.day ? `${name} is locked to day ${hold.day}` : `${name} is refused`;
    const why = request && hindrance(request, hold);
    const action = hold.day ? "Unlock" : "Bring back";
    const label = hold.day ? `Remove the lock on ${name} on day ${hold.day}` : `Bring back ${name}`;
    return element(
      "li",
      {},
      why ? `${what}, but ${why}` : what,
      button(action, index, hold.day ? "Remove" : action, label),
    );
  };
  byId("holds").replaceChildren(...holds.map(item));
}

/** Such as "2: 7 days, Lentil soup and 13 more". @type {(draft: Draft) => string} */
function titleOf({ number, text }) {
  const { days, dishes } = parse(text) ?? {};
  if (!dishes?.length) return `${number}: ${text.trim().slice(0, 20)}`;
  const more = dishes.length > 1 ? ` and ${dishes.length - 1} more` : "";
  return `${number}: ${days} ${days === 1 ? "day" : "days"}, ${nameOf(dishes[0], "a dish").slice(0, 30)}${more}`;
}

/** @type {(examples: {name: string}[], saved: Draft[]) => void} */
export function showDrafts(examples, saved) {
  const fill = (id, choices) => {
    byId(id).replaceChildren(byId(id).querySelector("legend"), ...choices);
    byId(id).hidden = choices.length === 0;
  };
  const own = (draft, index) =>
    element(
      "span",
      {},
      button("Open", index, titleOf(draft)),
      button("Remove", index, "×", `Remove ${titleOf(draft)}`),
    );
  fill(
    "examples",
    examples.map((example, index) => button("Example", index, example.name)),
  );
  fill("saved", saved.map(own));
}

/** @type {(title: string, causes: Cause[]) => void} */
export function showTrouble(title, causes) {
  const cause = ({ pointer, detail }) => element("li", {}, pointer ? element("code", {}, pointer) : "", detail);
  byId("trouble").querySelector("h2").textContent = title;
  byId("trouble")
    .querySelector("ul")
    .replaceChildren(...causes.map(cause));
  byId("trouble").hidden = false;
  byId("trouble").scrollIntoView({ block: "nearest" });
}
