// Locks and refusals. They stand beside the text and follow their dishes, however the text changes.

/** @import {DayRule, Dish, Request, Serving} from "./request.js" */
/**
 * A lock has a `day`, and a refusal has none.
 * @typedef {object} Hold
 * @property {Dish} dish As the text had it.
 * @property {number} twin How many dishes before it were just the same.
 * @property {number} [day]
 * @property {string} [course]
 */

/** @type {(a: unknown, b: unknown) => boolean} */
export const isSame = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** @type {(request: Request, serving: Serving) => Hold} */
export function refusalOf({ dishes }, serving) {
  const dish = dishes[serving.dish - 1];
  return { dish, twin: dishes.slice(0, serving.dish - 1).filter((it) => isSame(it, dish)).length };
}

/** @type {(request: Request, serving: Serving) => Hold} */
export const lockOf = (request, serving) => ({
  ...refusalOf(request, serving),
  day: serving.day,
  course: serving.course,
});

/**
 * The dish's position from 1, or 0. It goes by its name, since ids may be renumbered. A dish that was renamed, or has
 * no name, goes by its id.
 * @type {(request: Request, hold: Hold) => number}
 */
export function positionOf({ dishes }, { dish, twin }) {
  const where = (test) => dishes.flatMap((it, index) => (test(it) ? [index + 1] : []));
  const hasName = (it) => dish.name != null && it.name === dish.name;
  const hasId = (it) => dish.id != null && String(it.id) === String(dish.id);
  const isRenamed = (it) => dish.name == null || isSame({ ...it, name: "" }, { ...dish, name: "" });
  const tests = [hasName, (it) => hasName(it) && hasId(it), (it) => hasId(it) && isRenamed(it)];
  const sole = tests.map(where).find((found) => found.length === 1);
  return sole?.[0] ?? where((it) => isSame(it, dish))[twin] ?? 0;
}

/** Why it does not apply to this request, if it does not. @type {(request: Request, hold: Hold) => string | undefined} */
export function hindrance(request, hold) {
  if (!positionOf(request, hold)) return "the dish is not in the list";
  if (hold.day > request.days) return "the plan ends before that day";
  const hasCourse = (request.courses ?? [{}]).some((it) => it.tag === hold.course);
  if (hold.day && !hasCourse) return "the courses have changed";
}

/** @type {(request: Request, day: number) => string | undefined} */
export const weekdayOf = ({ weekdays }, day) => weekdays?.[(day - 1) % weekdays.length];

/** How a request names the dish at this position. @type {(request: Request, position: number) => string | number} */
export const referenceTo = (request, position) => request.dishes[position - 1].id ?? position;

/** Whether the text's own rules lock the dish to that day. @type {(request: Request, position: number, day: number) => boolean} */
export const isLockedByText = (request, position, day) =>
  (request.day_rules ?? []).some(
    ({ dish, days }) =>
      dish != null &&
      String(dish) === String(referenceTo(request, position)) &&
      (days.includes(day) || days.includes(weekdayOf(request, day))),
  );

/** @type {(request: Request, holds: Hold[], serving: Pick<Serving, "day" | "dish">) => number} */
export const lockIndex = (request, holds, { day, dish }) =>
  holds.findIndex((it) => it.day === day && positionOf(request, it) === dish && !hindrance(request, it));

/** Of the holds that apply. A refusal spares the days to which its dish is locked.
 * @type {(request: Request, holds: Hold[]) => DayRule[]} */
export function rulesOf(request, holds) {
  const rule = (hold) => {
    const dish = positionOf(request, hold);
    if (hold.day)
      return {
        days: [hold.day],
        ...(hold.course != null && { course: hold.course }),
        dish: referenceTo(request, dish),
      };
    const isFree = (day) => !isLockedByText(request, dish, day) && lockIndex(request, holds, { day, dish }) < 0;
    const days = Array.from({ length: request.days }, (_, index) => index + 1).filter(isFree);
    return { days, without_dishes: [referenceTo(request, dish)] };
  };
  return holds
    .filter((it) => !hindrance(request, it))
    .map(rule)
    .filter((it) => it.days.length > 0);
}
