// Draws a menu: as a calendar, or as a grid of days by courses.

import { isLockedByText, lockIndex } from "./holds.js";
import { isClosed } from "./request.js";
import { button, byId, element, money, nameOf } from "./view.js";

/** @import {Shown} from "./drafts.js" */
/** @import {Hold} from "./holds.js" */
/** @import {Request, Serving, Total} from "./request.js" */
/** @import {Answer} from "./view.js" */

/** @type {(request: Request) => boolean} */
const hasGrid = (request) => Boolean(request.courses || request.totals?.length);

/** @type {(request: Request, holds: Hold[], serving: Serving, position: number, isChanged: boolean) => HTMLElement} */
function card(request, holds, serving, position, isChanged) {
  const name = nameOf(serving, `Dish ${serving.dish}`);
  const place = request.courses ? `${name} on day ${serving.day}` : `day ${serving.day}`;
  const lock = lockIndex(request, holds, serving);
  const isLocked = lock >= 0 || isLockedByText(request, serving.dish, serving.day);
  const marks = [isLocked && "locked", isChanged && "changed"].filter(Boolean);
  const tags = (request.dishes[serving.dish - 1].tags ?? []).filter((tag) => tag?.trim() && tag !== serving.course);
  const labels = marks.map((mark) => element("span", { className: `is-${mark}` }, mark));
  // A lock of the text's own is the user's to remove there.
  const actions = [
    lock >= 0 && button("Unlock", lock, "Unlock", `Unlock ${place}`),
    !isLocked && button("Lock", position, "Lock", `Lock ${place}`),
    !isLocked && button("Refuse", position, "Refuse", `Refuse ${name}`),
  ];
  const item = element(
    "li",
    { className: ["card", ...marks].join(" "), tabIndex: -1 },
    element("span", { className: "day" }, hasGrid(request) ? "" : `Day ${serving.day}`, ...labels),
    element("strong", { className: "dish" }, name),
    element("span", { className: "price" }, request.dishes[serving.dish - 1].cost == null ? "" : money(serving.cost)),
    element("span", { className: "tags" }, tags.join(", ")),
    element("div", { className: "actions" }, ...actions.filter(Boolean)),
  );
  Object.assign(item.dataset, { position, serving: `${serving.day} ${serving.dish}` });
  return item;
}

/** @type {(total: Total) => string} */
function heading({ amount, percent_of: other, per_days: days }) {
  const period = days == null ? ", whole plan" : days === 1 ? "" : ` per ${days} days`;
  return (other == null ? amount : `${amount} in % of ${other}`) + period;
}

/** The cell of the block that begins on this day. If it lacks days, a sum has its part of the bounds.
 * @type {(request: Request, total: Total, figures: Answer["totals"][0], day: number) => HTMLElement[]} */
function sumCell(request, total, { sums, percents }, day) {
  const period = total.per_days ?? request.days;
  if ((day - 1) % period !== 0) return [];
  const days = Array.from({ length: Math.min(period, request.days - day + 1) }, (_, index) => day + index);
  const open = total.per_days ? days.filter((it) => !isClosed(request, it)).length : period;
  const part = percents ? 1 : open / period;
  const [least, most] = [total.min, total.max].map((bound) => (bound == null ? null : +(bound * part).toFixed(3)));
  const figure = (percents ?? sums)[(day - 1) / period];
  const unit = percents ? "%" : "";
  const bounds = least === null ? `at most ${most}` : most === null ? `at least ${least}` : `${least} to ${most}`;
  const side = percents ? "" : figure < (least ?? 0) ? "below" : figure > (most ?? Infinity) ? "above" : "";
  const value = figure === null ? "none" : percents ? `${+figure.toFixed(1)}%` : `${figure} ${side}`.trim();
  const parts = [
    days.length > 1 ? element("span", { className: "tags" }, `days ${day} to ${days.at(-1)}`) : "",
    element("strong", {}, value),
    element("span", { className: "tags bounds" }, bounds + unit),
  ];
  return [
    element(
      "td",
      { rowSpan: days.length, className: `sum ${side}`, title: heading(total) },
      ...(open > 0 ? parts : []),
    ),
  ];
}

/** Days by courses, and then a column for each total.
 * @type {(request: Request, answer: Answer, cards: HTMLElement[]) => HTMLElement} */
function grid(request, answer, cards) {
  const { days } = request;
  const courses = request.courses ?? [{}];
  const totals = request.totals ?? [];
  const headings = [...courses.map((it) => it.tag ?? "Dish"), ...totals.map(heading)];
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
      ...totals.flatMap((total, which) => sumCell(request, total, answer.totals[which], index + 1)),
    );
  const head = element("tr", {}, element("td", {}), ...headings.map((it) => element("th", { scope: "col" }, it)));
  return element("table", { ariaLabel: "Menu" }, element("thead", {}, head), element("tbody", {}, ...lists.map(row)));
}

/** Those of `menu` that `other` lacks. @type {(menu: Serving[], other: Serving[]) => Set<Serving>} */
function lacking(menu, other) {
  const key = ({ day, course, dish }) => JSON.stringify([day, course, dish]);
  const known = new Set(other.map(key));
  return new Set(menu.filter((it) => !known.has(key(it))));
}

/** One serving for another in a day's course is one change, as is one more or one fewer.
 * @type {(added: Set<Serving>, removed: Set<Serving>) => number} */
function countChanges(added, removed) {
  const [more, fewer] = [added, removed].map((all) => Map.groupBy(all, (it) => JSON.stringify([it.day, it.course])));
  const courses = [...new Set([...more.keys(), ...fewer.keys()])];
  return courses.reduce((sum, key) => sum + Math.max(more.get(key)?.length ?? 0, fewer.get(key)?.length ?? 0), 0);
}

/** Marks what has changed. @type {(request: Request, shown: Shown) => void} */
export function showPlan(request, { answer, holds, before }) {
  const earlier = before ?? answer.menu;
  const added = lacking(answer.menu, earlier);
  const cards = answer.menu.map((it, position) => card(request, holds, it, position, added.has(it)));
  const calendar = () => element("ol", { id: "calendar", ariaLabel: "Menu" }, ...cards);
  byId("plan").replaceChildren(hasGrid(request) ? grid(request, answer, cards) : calendar());
  byId("rows").hidden = hasGrid(request);
  const changes = countChanges(added, lacking(earlier, answer.menu));
  const all = `${Math.max(earlier.length, cards.length, changes)} ${request.courses ? "servings" : "days"}`;
  byId("plan").dataset.changes = changes || "";
  byId("note").value = changes ? `${changes} of ${all} changed` : "";
}
