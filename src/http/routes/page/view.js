// Shows an answer. All that comes from a request or an answer is set as text, never as markup.

import { lockedDays, reference } from "./request.js";

/** @import {Day, Request} from "./request.js" */
/** @typedef {{status: string, benefit: number, total_cost: number, benefit_bound?: number, menu: Day[]}} Answer */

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
function proof({ status, benefit, benefit_bound: bound }) {
  if (status === "optimal") return "Proved best";
  if (bound === benefit) return "Best benefit, cost not proved";
  return `Within ${Math.ceil((1000 * (bound - benefit)) / bound) / 10}% of its bound, ${bound}`;
}

/** @type {(request: Request, answer: Answer, milliseconds: number) => void} */
export function showSummary(request, answer, milliseconds) {
  const figures = {
    Benefit: `${answer.benefit}`,
    Cost: `${money(answer.total_cost)} of ${money(request.budget)}`,
    Time: `${Math.ceil(milliseconds)} ms`,
    Proof: proof(answer),
  };
  const figure = ([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value));
  byId("summary").replaceChildren(...Object.entries(figures).map(figure));
}

/** Marks the days that differ from the request's `previous`. @type {(request: Request, menu: Day[]) => void} */
export function showCalendar(request, menu) {
  const locked = lockedDays(request);
  const isChanged = (day) => String(request.previous?.[day.day - 1] ?? reference(day)) !== String(reference(day));
  const cell = (day) => {
    const name = day.name ?? String(day.id ?? `Dish ${day.dish}`);
    const marks = [locked.has(day.day) && "locked", isChanged(day) && "changed"].filter(Boolean);
    const tags = (request.dishes[day.dish - 1].tags ?? []).filter((tag) => tag?.trim());
    const toggle = locked.has(day.day) ? "Unlock" : "Lock";
    const button = (action, label) =>
      element("button", { type: "button", name: action, value: day.day, ariaLabel: label }, action);
    return element(
      "li",
      { className: marks.join(" ") },
      element("span", { className: "day" }, [`Day ${day.day}`, ...marks].join(" · ")),
      element("strong", { className: "dish" }, name),
      element("span", { className: "cost" }, money(day.cost)),
      element("span", { className: "tags" }, tags.join(", ")),
      element(
        "div",
        { className: "actions" },
        button(toggle, `${toggle} day ${day.day}`),
        button("Refuse", `Refuse ${name}`),
      ),
    );
  };
  byId("calendar").replaceChildren(...menu.map(cell));
  const changes = menu.filter(isChanged).length;
  byId("note").value = request.previous ? `${changes} of ${menu.length} days changed` : "";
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
}
