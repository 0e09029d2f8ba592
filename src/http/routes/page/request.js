// Reads, edits and writes the text of a request.

/**
 * @typedef {{id?: string | number, name?: string, cost?: number, benefit?: number, tags?: (string | null)[]}} Dish
 * @typedef {string | number} Reference
 * @typedef {{days: number[], course?: string, skip?: boolean, dish?: Reference, without_dishes?: Reference[]}} DayRule
 * @typedef {{amount: string, min?: number, max?: number, per_days?: number, soft?: boolean}} Total
 * @typedef {{days: number, budget?: number, courses?: {tag: string}[], dishes: Dish[], day_rules?: DayRule[], totals?: Total[]}} Request
 * @typedef {{day: number, course?: string, dish: number, id?: Reference, name?: string, cost: number}} Serving
 */

export const TIME_LIMIT_MS = 1000;

/** @type {(text: string) => Request} */
export const parse = (text) => JSON.parse(text.trim());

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

/** With the answer's menu as the one to change least. @type {(request: Request, answer: {menu: Serving[], by_day?: object[]}) => Request} */
export const keeping = (request, { menu, by_day }) => ({
  ...request,
  fewest_changes: true,
  previous: by_day ?? menu.map(reference),
});

/** With no menu to keep. @type {(request: Request) => Request} */
export const afresh = ({ previous: _menu, fewest_changes: _wish, ...request }) => request;

/** @type {(request: Request, day: number) => DayRule[]} */
const rulesOn = (request, day) => (request.day_rules ?? []).filter((rule) => rule.days.includes(day));

/** @type {(request: Request, day: number) => boolean} */
export function isClosed(request, day) {
  const plain = (tag) => tag.normalize("NFKC").trim().toLowerCase();
  const skips = rulesOn(request, day).filter((rule) => rule.skip);
  return (request.courses ?? [{ tag: "" }]).every(({ tag }) =>
    skips.some((rule) => plain(rule.course ?? tag) === plain(tag)),
  );
}

/** @type {(rule: DayRule, serving: Serving) => boolean} */
const names = (rule, serving) => rule.dish != null && String(rule.dish) === String(reference(serving));

/** @type {(request: Request, serving: Serving) => boolean} */
export const isLocked = (request, serving) => rulesOn(request, serving.day).some((rule) => names(rule, serving));

/** @type {(request: Request, rules: DayRule[]) => Request} */
const withRules = ({ day_rules: _, ...request }, rules) => ({ ...request, ...(rules.length && { day_rules: rules }) });

/** Whether a rule says more than its days and its course. @type {(rule: DayRule) => boolean} */
const asksAnything = ({ days, course: _, ...rest }) =>
  days.length > 0 && Object.values(rest).some((it) => it != null && it !== false && it.length !== 0);

/** @type {(request: Request, serving: Serving) => Request} */
export function lock(request, { day, course, ...dish }) {
  const rule = { days: [day], ...(course !== undefined && { course }), dish: reference(dish) };
  return withRules(request, [...(request.day_rules ?? []), rule]);
}

/** What else a rule says of that day still holds. @type {(request: Request, serving: Serving) => Request} */
export function unlock(request, serving) {
  const parts = (rule) => {
    if (!names(rule, serving) || !rule.days.includes(serving.day)) return [rule];
    const { dish: _, ...rest } = rule;
    const others = { ...rule, days: rule.days.filter((day) => day !== serving.day) };
    return [others, { ...rest, days: [serving.day] }].filter(asksAnything);
  };
  return withRules(request, request.day_rules.flatMap(parts));
}

/** Bans the dish from every day to which it is not locked. Nothing else changes, so nothing is lost.
 * @type {(request: Request, serving: Serving) => Request} */
export function refuse(request, serving) {
  const all = Array.from({ length: request.days }, (_, index) => index + 1);
  const days = all.filter((day) => !isLocked(request, { ...serving, day }));
  return withRules(request, [...(request.day_rules ?? []), { days, without_dishes: [reference(serving)] }]);
}

/** Whether the rule is one that `refuse` writes for the dish at this position.
 * @type {(request: Request, rule: DayRule, position: number) => boolean} */
function refuses(request, { days, without_dishes: dishes, ...rest }, position) {
  const dish = { id: request.dishes[position].id, dish: position + 1 };
  if (dishes?.length !== 1 || Object.keys(rest).length > 0 || !names({ dish: dishes[0] }, dish)) return false;
  const locks = request.day_rules.filter((rule) => names(rule, dish)).flatMap((rule) => rule.days);
  return days.length > 1 || new Set([...days, ...locks]).size === request.days;
}

/** @type {(request: Request, position: number) => boolean} */
export const isRefused = (request, position) => request.day_rules?.some((rule) => refuses(request, rule, position));

/** @type {(request: Request, position: number) => Request} */
export function bringBack(request, position) {
  const others = request.day_rules.filter((rule) => !refuses(request, rule, position));
  return withRules(request, others);
}
