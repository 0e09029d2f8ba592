// Makes the request from the text and the holds, and never changes either.

import { rulesOf } from "./holds.js";

/** @import {Hold} from "./holds.js" */
/**
 * @typedef {{id?: string | number, name?: string, cost?: number, benefit?: number, tags?: (string | null)[]}} Dish
 * @typedef {string | number} Reference
 * @typedef {{days: (number | string)[], course?: string, skip?: boolean, dish?: Reference, without_dishes?: Reference[]}} DayRule
 * @typedef {{amount: string, min?: number, max?: number, per_days?: number, soft?: boolean, percent_of?: string}} Total
 * @typedef {{days: number, weekdays?: string[], budget?: number, courses?: {tag: string}[], dishes: Dish[], day_rules?: DayRule[], totals?: Total[]}} Request
 * @typedef {{day: number, course?: string, dish: number, id?: Reference, name?: string, cost: number}} Serving
 */

export const TIME_LIMIT_MS = 1000;

const MOST_DAYS = 10000;

/** Nothing unless the text is a JSON object. @type {(text: string) => object | undefined} */
export function objectOf(text) {
  try {
    const value = JSON.parse(text.trim());
    return value?.constructor === Object ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Nothing unless it has the form that holds need. The server judges the rest. @type {(text: string) => Request | undefined} */
export function parse(text) {
  const request = objectOf(text);
  const isList = (list, test) => Array.isArray(list) && list.every(test);
  const isFit =
    Number.isInteger(request?.days) &&
    request.days <= MOST_DAYS &&
    isList(request.dishes, (dish) => dish) &&
    isList(request.courses ?? [], (course) => typeof course?.tag === "string") &&
    isList(request.day_rules ?? [], (rule) => Array.isArray(rule?.days));
  return isFit ? request : undefined;
}

/** @type {(value: unknown) => string} */
function inline(value) {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const fields = Object.entries(value).map(([name, it]) => `${JSON.stringify(name)}: ${inline(it)}`);
  return `{${fields.join(", ")}}`;
}

/** One line for each field and each rule, and then for each dish. @type {(request: Request) => string} */
export function format({ dishes, ...rules }) {
  const fields = Object.entries({ ...rules, ...(dishes && { dishes }) }).map(([name, value]) => {
    const hasObjects = Array.isArray(value) && value.some((it) => it && typeof it === "object");
    const text = hasObjects ? `[\n    ${value.map(inline).join(",\n    ")}\n  ]` : inline(value);
    return `  ${JSON.stringify(name)}: ${text}`;
  });
  return `{\n${fields.join(",\n")}\n}`;
}

/**
 * What is sent. With nothing to add but a time limit, it is the text as it was typed.
 * `keep` is a menu to change as little as possible, and `seed` asks for another menu.
 * @type {(text: string, holds: Hold[], wish?: {keep?: {menu: Serving[], by_day?: object[]}, seed?: number}) => string}
 */
export function bodyOf(text, holds, { keep, seed } = {}) {
  const request = parse(text);
  if (!request) return text;
  const rules = rulesOf(request, holds);
  const isAsTyped = rules.length === 0 && !keep && seed === undefined;
  if (isAsTyped && request.time_limit_ms != null) return text;
  if (isAsTyped && request.time_limit_ms === undefined) return text.replace("{", `{"time_limit_ms": ${TIME_LIMIT_MS},`);

  request.time_limit_ms ??= TIME_LIMIT_MS;
  if (rules.length > 0) request.day_rules = [...(request.day_rules ?? []), ...rules];
  if (keep) {
    const previous = keep.by_day ?? keep.menu.map((serving) => serving.id ?? serving.dish);
    return format({ ...request, previous, fewest_changes: true, changes_first: true });
  }
  if (seed === undefined) return format(request);
  const { previous: _menu, fewest_changes: _few, changes_first: _first, ...afresh } = request;
  return format({ ...afresh, seed });
}

/** A quoted here-document passes any text of any length unchanged. @type {(url: URL, body: string) => string} */
export function asCurl(url, body) {
  let end = "JSON";
  while (body.includes(end)) end += "_";
  return `curl '${url.href.replaceAll("'", "%27")}' --data-binary @- <<'${end}'\n${body}\n${end}\n`;
}
