// Calls the service, and puts its refusals in the page's words.

import { parse, TIME_LIMIT_MS } from "./request.js";
import { money } from "./view.js";

/** @import {Cause} from "./view.js" */

const TITLES = {
  malformed_input: "The request is not JSON",
  invalid_problem: "The request cannot be planned",
  solve_limit_exceeded: "There is no menu within the limit",
  overloaded: "The server is busy",
  unreachable: "The server cannot be reached",
};

/** `route` may have a query. @type {(route: string) => URL} */
export function urlOf(route) {
  // A browser refuses to fetch a URL that holds these two. It sends them by itself.
  return Object.assign(new URL(`v1/${route}`, document.baseURI), { username: "", password: "" });
}

/** Always gives a document, as the server writes its errors.
 * @type {(route: string, body: string | Blob, signal?: AbortSignal) => Promise<object>} */
export async function post(route, body, signal) {
  const response = await fetch(urlOf(route), { method: "POST", body, signal }).catch(() => null);
  if (!response) return { code: "unreachable", detail: "Check that it is running, and try again." };
  const other = { code: "unreadable", detail: `Its answer, of status ${response.status}, is not JSON.` };
  return response.json().catch(() => other);
}

/** Why `body`, which was made from `text`, got no menu. @type {(answer: object, text: string, body: string) => [string, Cause[]]} */
export function explain(answer, text, body) {
  const request = parse(text);
  const causes = [...(answer.errors ?? [{ detail: answer.detail ?? "" }])];
  let title = answer.conflict ? "The rules conflict" : (TITLES[answer.code] ?? "The server could not answer");
  if (answer.status === "infeasible") {
    const isSoft = request.totals?.some((total) => total.soft);
    const rules = isSoft ? "the rules, with the soft totals stretched by 100%," : "all the rules";
    causes[0] = {
      pointer: "/budget",
      detail: `The least budget that keeps ${rules} is ${money(answer.minimum_budget)}.`,
    };
    title = "The budget is too small";
  } else if (answer.code === "solve_limit_exceeded") {
    const own = request?.time_limit_ms;
    const limit = own == null ? `This page adds a limit of ${TIME_LIMIT_MS} ms` : `The request allows ${own} ms`;
    causes.push({ detail: `${limit}. For more time, set "time_limit_ms" higher, up to the server's own limit.` });
  }

  // The day rules after the text's own are the locks and refusals, which the user knows by no pointer.
  const typed = request?.day_rules?.length ?? 0;
  const sent = parse(body)?.day_rules ?? [];
  const rename = (pointer, index) =>
    index < typed || !sent[index] ? pointer : sent[index].without_dishes ? "your refusal" : "your lock";
  const inWords = (words) => words?.replace(/\/day_rules\/(\d+)[\w/]*/g, rename);
  const reword = ({ pointer, detail }) => ({
    pointer: pointer === "/day_rules" && typed === 0 && sent.length > 0 ? undefined : inWords(pointer),
    detail: inWords(detail),
  });
  return [title, [...causes, ...(answer.warnings ?? [])].map(reword)];
}
