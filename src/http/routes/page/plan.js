// Draws a menu: as a calendar, or as a grid of days by courses.

import { isLockedByText, lockIndex, weekdayOf } from "./holds.js";
import { button, byId, element, groupBy, money, nameOf } from "./view.js";

/** @import {Shown} from "./drafts.js" */
/** @import {Hold} from "./holds.js" */
/** @import {Request, Serving, Total} from "./request.js" */
/** @import {Answer} from "./view.js" */

/** The most columns of a grid that a printed page has room for. Further ones go in a grid below. */
const WIDEST = 10;

/** @type {(request: Request, day: number) => string} */
const dayName = (request, day) =>
  request.weekdays ? `Week ${Math.ceil(day / request.weekdays.length)}, ${weekdayOf(request, day)}` : `Day ${day}`;

/** @type {(answer: Answer, day: number) => boolean} */
const isClosed = ({ by_day: days }, day) => days !== undefined && Object.keys(days[day - 1]).length === 0;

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
    element("span", { className: "day" }, hasGrid(request) ? "" : dayName(request, serving.day), ...labels),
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
 * @type {(request: Request, answer: Answer, index: number, day: number) => HTMLElement[]} */
function sumCell(request, answer, index, day) {
  const total = request.totals[index];
  const { sums, percents } = answer.totals[index];
  const period = total.per_days ?? request.days;
  if ((day - 1) % period !== 0) return [];
  const days = Array.from({ length: Math.min(period, request.days - day + 1) }, (_, index) => day + index);
  const open = total.per_days ? days.filter((it) => !isClosed(answer, it)).length : period;
  const part = percents ? 1 : open / period;
  const [least, most] = [total.min, total.max].map((bound) => (bound == null ? null : +(bound * part).toFixed(3)));
  const figure = (percents ?? sums)[(day - 1) / period];
  const unit = percents ? "%" : "";
  const bounds = least === null ? `at most ${most}` : most === null ? `at least ${least}` : `${least} to ${most}`;
  const miss = answer.violations?.find((it) => it.pointer === `/totals/${index}` && it.days?.[0] === day);
  const side = miss?.code.split("_")[0] ?? "";
  const value = figure === null ? "none" : `${percents ? +figure.toFixed(1) : figure}${unit} ${side}`.trim();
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
 * @type {(request: Request, answer: Answer, cards: HTMLElement[]) => HTMLElement[]} */
function grids(request, answer, cards) {
  const cardsOf = groupBy(cards.keys(), (position) => `${answer.menu[position].day} ${answer.menu[position].course}`);
  const course = ({ tag }, index, all) => ({
    title: tag ?? "Dish",
    cells(day) {
      const colSpan = Math.min(WIDEST, all.length - index);
      if (isClosed(answer, day)) return index % WIDEST ? [] : element("td", { colSpan, className: "closed" }, "Closed");
      const own = (cardsOf.get(`${day} ${tag}`) ?? []).map((position) => cards[position]);
      return element("td", { title: tag ?? "Dish" }, element("ul", {}, ...own));
    },
  });
  const total = (it, index) => ({ title: heading(it), cells: (day) => sumCell(request, answer, index, day) });
  const kinds = [(request.courses ?? [{}]).map(course), (request.totals ?? []).map(total)];
  const cut = (columns) => [...groupBy(columns, (it) => Math.floor(columns.indexOf(it) / WIDEST)).values()];
  const parts = kinds.flat().length <= WIDEST ? [kinds.flat()] : kinds.flatMap(cut);
  return parts.map((columns, part) => {
    const row = (_, index) => {
      const name = element("th", { scope: "row" }, dayName(request, index + 1));
      return element("tr", {}, name, ...columns.flatMap((column) => column.cells(index + 1)));
    };
    const titles = columns.map(({ title }) => element("th", { scope: "col" }, title));
    const head = element("thead", {}, element("tr", {}, element("td", {}), ...titles));
    const body = element("tbody", {}, ...Array.from({ length: request.days }, row));
    return element("table", { ariaLabel: part ? "Further columns" : "Menu" }, head, body);
  });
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
  const [more, fewer] = [added, removed].map((all) => groupBy(all, (it) => JSON.stringify([it.day, it.course])));
  const courses = [...new Set([...more.keys(), ...fewer.keys()])];
  return courses.reduce((sum, key) => sum + Math.max(more.get(key)?.length ?? 0, fewer.get(key)?.length ?? 0), 0);
}

/** Marks what has changed. @type {(request: Request, shown: Shown) => void} */
export function showPlan(request, { answer, holds, before }) {
  const earlier = before ?? answer.menu;
  const added = lacking(answer.menu, earlier);
  const cards = answer.menu.map((it, position) => card(request, holds, it, position, added.has(it)));
  const calendar = () => element("ol", { id: "calendar", ariaLabel: "Menu" }, ...cards);
  byId("plan").replaceChildren(...(hasGrid(request) ? grids(request, answer, cards) : [calendar()]));
  byId("rows").hidden = hasGrid(request) || Boolean(request.weekdays);
  byId("calendar")?.style.setProperty("--row", request.weekdays?.length ?? "");
  const changes = countChanges(added, lacking(earlier, answer.menu));
  const all = `${Math.max(earlier.length, cards.length, changes)} ${request.courses ? "servings" : "days"}`;
  byId("plan").dataset.changes = changes || "";
  byId("note").value = changes ? `${changes} of ${all} changed` : "";
}
