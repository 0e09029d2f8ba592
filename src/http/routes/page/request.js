// Reads, edits and writes the text of a request.

/**
 * @typedef {{id?: string | number, tags?: (string | null)[], min_servings?: number, max_servings?: number}} Dish
 * @typedef {string | number} Reference
 * @typedef {{days: number[], course?: string, skip?: boolean, dish?: Reference, with_tags?: string[], without_tags?: string[]}} DayRule
 * @typedef {{amount: string, min?: number, max?: number, per_days?: number}} Total
 * @typedef {{days: number, budget?: number, courses?: {tag: string}[], dishes: Dish[], day_rules?: DayRule[], totals?: Total[]}} Request
 * @typedef {{day: number, course?: string, dish: number, id?: Reference, name?: string, cost: number}} Serving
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

/** How a request names the dish. @type {(serving: Serving) => Reference} */
export const reference = (serving) => serving.id ?? serving.dish;

/** The menu in the form of `previous`. @type {(request: Request, menu: Serving[]) => unknown[]} */
export function asDays(request, menu) {
  if (!request.courses) return menu.map(reference);
  const days = Array.from({ length: request.days }, () => Object.create(null));
  for (const it of menu) days[it.day - 1][it.course] = [...(days[it.day - 1][it.course] ?? []), reference(it)];
  return days;
}

/** @type {(request: Request, day: number) => DayRule[]} */
const rulesOn = (request, day) => (request.day_rules ?? []).filter((rule) => rule.days.includes(day));

/** @type {(request: Request, day: number) => boolean} */
export function isClosed(request, day) {
  const plain = (tag) => tag.normalize("NFKC").trim().toLowerCase();
  const skips = rulesOn(request, day).filter((rule) => rule.skip);
  return request.courses.every(({ tag }) => skips.some((rule) => plain(rule.course ?? tag) === plain(tag)));
}

/** @type {(rule: DayRule, serving: Serving) => boolean} */
const names = (rule, serving) => rule.dish != null && String(rule.dish) === String(reference(serving));

/** @type {(request: Request, serving: Serving) => boolean} */
export const isLocked = (request, serving) => rulesOn(request, serving.day).some((rule) => names(rule, serving));

/** @type {(request: Request, serving: Serving) => void} */
export function lock(request, { day, course, ...dish }) {
  const rule = { days: [day], ...(course !== undefined && { course }), dish: reference(dish) };
  request.day_rules = [...(request.day_rules ?? []), rule];
}

/** Frees the days of this dish that `isFreed` picks. What else their rules say still holds.
 * @type {(request: Request, serving: Serving, isFreed: (day: number) => boolean) => void} */
function release(request, serving, isFreed) {
  request.day_rules = (request.day_rules ?? []).flatMap((rule) => {
    if (!names(rule, serving)) return [rule];
    const { dish: _, ...rest } = rule;
    const kept = { ...rule, days: rule.days.filter((day) => !isFreed(day)) };
    const freed = { ...rest, days: rule.days.filter(isFreed) };
    const hasTags = rule.with_tags?.length || rule.without_tags?.length;
    return (hasTags ? [kept, freed] : [kept]).filter((part) => part.days.length > 0);
  });
  if (request.day_rules.length === 0) delete request.day_rules;
}

/** @type {(request: Request, serving: Serving) => void} */
export const unlock = (request, serving) => release(request, serving, (day) => day === serving.day);

/** The limits that each dish had before it was refused, by its text since then. @type {Map<string, Dish>} */
const limits = new Map();

/** @type {(request: Request, serving: Serving) => void} */
export function refuse(request, serving) {
  release(request, serving, () => true);
  const { min_servings, max_servings, ...rest } = request.dishes[serving.dish - 1];
  request.dishes[serving.dish - 1] = { ...rest, max_servings: 0 };
  limits.set(inline(request.dishes[serving.dish - 1]), { min_servings, max_servings });
}

/** @type {(request: Request, dish: Dish) => void} */
export function bringBack(_, dish) {
  const before = Object.entries(limits.get(inline(dish)) ?? {}).filter(([, limit]) => limit != null);
  delete dish.max_servings;
  Object.assign(dish, Object.fromEntries(before));
}
