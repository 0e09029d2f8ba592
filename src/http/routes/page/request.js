// Reads, edits and writes the text of a request.

/**
 * @typedef {{id?: string | number, tags?: (string | null)[], min_servings?: number, max_servings?: number}} Dish
 * @typedef {{days: number[], dish?: string | number, with_tags?: string[], without_tags?: string[]}} DayRule
 * @typedef {{budget: number, dishes: Dish[], day_rules?: DayRule[], previous?: (string | number)[]}} Request
 * @typedef {{day: number, dish: number, id?: string | number, name?: string, cost: number}} Day
 */

const TIME_LIMIT_MS = 1000;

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

/** The text with a time limit, and otherwise as typed, for the server to judge. @type {(text: string) => string} */
export function withTimeLimit(text) {
  let request;
  try {
    request = JSON.parse(text);
  } catch {
    return text;
  }
  if (request?.constructor !== Object || request.time_limit_ms != null) return text;
  if (request.time_limit_ms === null || Object.keys(request).length === 0) {
    return format({ ...request, time_limit_ms: TIME_LIMIT_MS });
  }
  return text.replace("{", `{"time_limit_ms": ${TIME_LIMIT_MS},`);
}

/** A quoted here-document passes any text of any length unchanged. @type {(url: URL, body: string) => string} */
export function asCurl(url, body) {
  let end = "JSON";
  while (body.includes(end)) end += "_";
  return `curl '${url.href.replaceAll("'", "%27")}' --data-binary @- <<'${end}'\n${body}\n${end}\n`;
}

/** How a request names the day's dish. @type {(day: Day) => string | number} */
export const reference = (day) => day.id ?? day.dish;

/** @type {(request: Request) => Set<number>} */
export const lockedDays = (request) =>
  new Set((request.day_rules ?? []).flatMap((rule) => (rule.dish == null ? [] : rule.days)));

/** @type {(request: Request, day: Day) => void} */
export function lock(request, day) {
  request.day_rules = [...(request.day_rules ?? []), { days: [day.day], dish: reference(day) }];
}

/** Frees the days that `isFreed` picks. What else their rules say still holds.
 * @type {(request: Request, isFreed: (day: number, dish: string | number) => boolean) => void} */
function release(request, isFreed) {
  request.day_rules = (request.day_rules ?? []).flatMap((rule) => {
    const { dish, ...rest } = rule;
    if (dish == null) return [rule];
    const kept = { ...rule, days: rule.days.filter((day) => !isFreed(day, dish)) };
    const freed = { ...rest, days: rule.days.filter((day) => isFreed(day, dish)) };
    const hasTags = rule.with_tags?.length || rule.without_tags?.length;
    return (hasTags ? [kept, freed] : [kept]).filter((part) => part.days.length > 0);
  });
  if (request.day_rules.length === 0) delete request.day_rules;
}

/** @type {(request: Request, day: Day) => void} */
export const unlock = (request, { day }) => release(request, (other) => other === day);

/** @type {(request: Request, day: Day) => void} */
export function refuse(request, day) {
  release(request, (_, dish) => String(dish) === String(reference(day)));
  const dish = request.dishes[day.dish - 1];
  delete dish.min_servings;
  dish.max_servings = 0;
}
