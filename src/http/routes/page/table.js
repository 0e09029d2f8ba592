// Puts the dishes of a table into a request, and shows how each of its columns was read.

import { EXAMPLES } from "./examples.js";
import { isSame } from "./holds.js";
import { format, objectOf } from "./request.js";
import { byId, element, showWarnings } from "./view.js";

/** @import {Draft} from "./drafts.js" */
/** @import {Warning} from "./view.js" */
/** @typedef {{dishes: object[], courses?: object[], columns: {title: string, read_as: string}[], warnings?: Warning[]}} Sheet */
/** @typedef {[parameter: string, value: string]} Choice */

const ROLES = ["name", "id", "cost", "benefit", "course", "tags", "ignore"];
/** A request without courses has no fade of its own, and would serve its two best dishes in turn. */
const FRESH = { days: 7, fade_percent: 25 };

/** Whether the text has none of the user's work. @type {(text: string) => boolean} */
export const isUntouched = (text) => !text.trim() || EXAMPLES.some((example) => format(example.request) === text);

/** The draft's rules with the table's dishes. Nothing if its text is no request.
 * @type {(draft: Draft, sheet: Sheet) => Draft | undefined} */
export function withTable({ text, holds, tableCourses }, { dishes, courses }) {
  const isFresh = isUntouched(text);
  const rules = isFresh ? { days: FRESH.days } : objectOf(text);
  if (!rules) return undefined;
  if (rules.courses == null || isSame(rules.courses, tableCourses)) rules.courses = courses;
  if (!rules.courses) delete rules.courses;
  if (isFresh && !courses) Object.assign(rules, FRESH);
  return { text: format({ ...rules, dishes }), holds: isFresh ? [] : holds, tableCourses: courses };
}

/** A column has one role, and only tags and ignored columns can be several.
 * @type {(choices: Choice[], choice: Choice) => Choice[]} */
export function withChoice(choices, [parameter, value]) {
  const isReplaced = ([own, title]) =>
    (own === parameter && !["tags", "ignore"].includes(own)) || (title === value && ROLES.includes(own));
  return [...choices.filter((it) => !isReplaced(it)), ...(parameter ? [[parameter, value]] : [])];
}

/** A table that was refused has no `sheet`. @type {(file: File | undefined, sheet?: Sheet) => void} */
export function showTable(file, sheet) {
  const column = ({ title, read_as: role }) => {
    const others = ROLES.filter((it) => it !== role).map((it) => element("option", { value: it }, it));
    const options = [element("option", { value: "" }, role.replaceAll("_", " ")), ...others];
    const select = element("select", { ariaLabel: `Role of ${title}`, disabled: !title }, ...options);
    select.dataset.title = title;
    return element("li", {}, element("span", {}, title), select);
  };
  byId("reading").hidden = !file;
  byId("columns").replaceChildren(...(sheet?.columns ?? []).map(column));
  showWarnings(
    "loaded",
    (sheet?.warnings ?? []).map(({ code, detail }) => ({ code, detail: `${file.name}: ${detail}` })),
  );
}
