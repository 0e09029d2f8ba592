openapi: 3.1.0
info:
  title: menu-planner
  version: 0.7.0
  summary: The menu of greatest benefit within a budget, proved best.
  description: |
    The best menu has the greatest total benefit within the budget, and the least cost among those.
    Benefit is your own rating of a dish. Dishes are numbered from 1.

    Without `courses`, one dish is cooked on each day. It earns half its benefit on the second day in a
    row, and none after that. With `courses`, a day has several dishes, and by default each serving of a
    dish earns less than the one before. Such a fade takes the place of the rule on days in a row.

    Bodies are UTF-8 with or without a byte-order mark, or UTF-16 with one, and at most 8 MiB by
    default. Errors are RFC 9457 documents with a stable `code`. An unknown path answers 404
    `not_found`. Every answer has an `x-request-id` header: the request's own, if that is 1 to 128
    printable ASCII characters, or else a new UUID. Later releases may add fields to answers.
servers:
  - url: .
    description: The server that this file came from
tags:
  - name: menus
    description: Problems as JSON
  - name: judge
    description: The text of CodeChef and SPOJ MENU, and UVa 10645
  - name: service
    description: Probes, metrics and this reference

paths:
  /v1/solve:
    post:
      tags: [menus]
      operationId: solve
      summary: Find the best menu
      description: |
        An answer that no time limit has cut short is the same on any CPU. Repeats stand as far apart as
        the servings allow, and within that few neighbouring days share a tag. Under calendar rules, both
        hold as far as a short search finds. The body is read as JSON whatever its content type.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Problem"}
            examples:
              optimal:
                summary: Three days
                value:
                  days: 3
                  budget: 20
                  dishes:
                    - {name: Lentil soup, cost: 2.49, benefit: 5}
                    - {name: Roast duck, cost: 18, benefit: 6}
                    - {name: Omelette, cost: 1.99, benefit: 3}
              rules:
                summary: Serving rules, and soup the day before
                value:
                  days: 3
                  budget: 25
                  history: [1]
                  dishes:
                    - {name: Lentil soup, cost: 2.49, benefit: 5, max_servings: 1}
                    - {name: Roast duck, cost: 18, benefit: 6}
                    - {name: Omelette, cost: 1.99, benefit: 3, min_servings: 1}
              ids:
                summary: Your own keys, a day away, and a time limit
                value:
                  days: 2
                  budget: 9
                  time_limit_ms: 5000
                  history: [310, null, pie]
                  dishes:
                    - {id: pie, cost: 3.2, benefit: 5}
                    - {id: 310, cost: 2.49, benefit: 4}
              variety:
                summary: No repeat within three days, and fish at least once
                value:
                  days: 4
                  budget: 15
                  min_gap: 3
                  quotas: [{tag: fish, min_servings: 1}]
                  dishes:
                    - {name: Lentil soup, cost: 2.49, benefit: 5}
                    - {name: Omelette, cost: 1.99, benefit: 3}
                    - {name: Risotto, cost: 3.2, benefit: 4}
                    - {name: Fish cakes, cost: 5.5, benefit: 2, tags: [fish, fried]}
              calendar:
                summary: Fish on day 5, a locked day, and never meat two days running
                value:
                  days: 5
                  budget: 20
                  min_gap: 3
                  day_rules: [{days: [5], with_tags: [fish]}, {days: [2], dish: soup}]
                  quotas: [{tag: meat, min_gap: 2}, {tag: fish, max_servings: 1, per_days: 7}]
                  dishes:
                    - {id: soup, cost: 2.49, benefit: 4}
                    - {id: stew, cost: 4.2, benefit: 8, tags: [meat]}
                    - {id: pie, cost: 3.6, benefit: 7, tags: [meat]}
                    - {id: risotto, cost: 3.2, benefit: 5}
                    - {id: cod, cost: 5.5, benefit: 6, tags: [fish]}
              courses:
                summary: A main and an optional side, with energy for each day and a closed day
                value:
                  days: 3
                  courses: [{tag: main}, {tag: side, min_servings: 0}]
                  totals: [{amount: kcal, min: 500, max: 600, per_days: 1}]
                  day_rules: [{days: [2], skip: true}]
                  history: [{main: [stew]}]
                  dishes:
                    - {id: stew, cost: 2.4, tags: [main], amounts: {kcal: 410}}
                    - {id: pie, cost: 3.6, tags: [main], amounts: {kcal: 560}}
                    - {id: rice, cost: 0.4, tags: [side], amounts: {kcal: 180}}
              soft:
                summary: A target that no menu meets
                value:
                  days: 1
                  totals: [{amount: kcal, min: 600, soft: true}]
                  dishes: [{amounts: {kcal: 560}}]
              edit:
                summary: A fade, and one serving refused with the fewest changes
                value:
                  days: 2
                  fade_percent: 50
                  previous: [pie, soup]
                  fewest_changes: true
                  day_rules: [{days: [1], without_dishes: [pie]}]
                  dishes: [{id: pie, benefit: 9}, {id: soup, benefit: 6}, {id: stew, benefit: 4}]
              warning:
                summary: A mistyped course
                value:
                  days: 1
                  courses: [{tag: main}]
                  dishes: [{benefit: 9, tags: [mian]}, {benefit: 4, tags: [main]}]
              conflict:
                summary: Quotas that no menu meets
                value:
                  days: 2
                  budget: 15
                  quotas: [{tag: fish, min_servings: 1}, {tag: fried, max_servings: 0}]
                  dishes:
                    - {cost: 2.49, benefit: 5}
                    - {cost: 5.5, benefit: 2, tags: [fish, fried]}
              infeasible:
                summary: Too little money
                value: {days: 3, budget: 5, dishes: [{cost: 2.49, benefit: 5}]}
              invalid:
                summary: A misspelt rule and a number sent as text
                value: {days: 3, budget: 20, dishes: [{cost: "2.49", benefit: 5, max_serving: 2}]}
      responses:
        "200":
          description: The best menu, or the least budget with which there is one.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Solution"}
              examples:
                optimal:
                  value:
                    status: optimal
                    benefit: 13
                    total_cost: 6.97
                    menu:
                      - {day: 1, dish: 1, name: Lentil soup, cost: 2.49, benefit: 5}
                      - {day: 2, dish: 3, name: Omelette, cost: 1.99, benefit: 3}
                      - {day: 3, dish: 1, name: Lentil soup, cost: 2.49, benefit: 5}
                rules:
                  value:
                    status: optimal
                    benefit: 14
                    total_cost: 22.48
                    menu:
                      - {day: 1, dish: 2, name: Roast duck, cost: 18, benefit: 6}
                      - {day: 2, dish: 3, name: Omelette, cost: 1.99, benefit: 3}
                      - {day: 3, dish: 1, name: Lentil soup, cost: 2.49, benefit: 5}
                ids:
                  value:
                    status: optimal
                    benefit: 9
                    total_cost: 5.69
                    menu:
                      - {day: 1, dish: 2, id: 310, cost: 2.49, benefit: 4}
                      - {day: 2, dish: 1, id: pie, cost: 3.2, benefit: 5}
                variety:
                  value:
                    status: optimal
                    benefit: 16
                    total_cost: 13.68
                    menu:
                      - {day: 1, dish: 1, name: Lentil soup, cost: 2.49, benefit: 5}
                      - {day: 2, dish: 3, name: Risotto, cost: 3.2, benefit: 4}
                      - {day: 3, dish: 4, name: Fish cakes, cost: 5.5, benefit: 2}
                      - {day: 4, dish: 1, name: Lentil soup, cost: 2.49, benefit: 5}
                calendar:
                  value:
                    status: optimal
                    benefit: 31
                    total_cost: 19.59
                    menu:
                      - {day: 1, dish: 2, id: stew, cost: 4.2, benefit: 8}
                      - {day: 2, dish: 1, id: soup, cost: 2.49, benefit: 4}
                      - {day: 3, dish: 4, id: risotto, cost: 3.2, benefit: 5}
                      - {day: 4, dish: 2, id: stew, cost: 4.2, benefit: 8}
                      - {day: 5, dish: 5, id: cod, cost: 5.5, benefit: 6}
                courses:
                  value:
                    status: optimal
                    benefit: 3.8
                    total_cost: 6.4
                    menu:
                      - {day: 1, course: main, dish: 2, id: pie, cost: 3.6, benefit: 1}
                      - {day: 3, course: main, dish: 1, id: stew, cost: 2.4, benefit: 0.8}
                      - {day: 3, course: side, dish: 3, id: rice, cost: 0.4, benefit: 1}
                    by_day: [{main: [pie]}, {}, {main: [stew], side: [rice]}]
                    totals: [{amount: kcal, sums: [560, 0, 590]}]
                edit:
                  value:
                    status: optimal
                    benefit: 10
                    total_cost: 0
                    menu: [{day: 1, dish: 3, id: stew, cost: 0, benefit: 4}, {day: 2, dish: 2, id: soup, cost: 0, benefit: 6}]
                    changes: 1
                warning:
                  value:
                    status: optimal
                    benefit: 4
                    total_cost: 0
                    menu: [{day: 1, course: main, dish: 2, cost: 0, benefit: 4}]
                    by_day: [{main: [2]}]
                    warnings:
                      - code: dish_in_no_course
                        pointer: /dishes/0
                        detail: 'dish 1: it has the tag of no course, so it is never served; by "mian", did you mean "main"?'
                soft:
                  value:
                    status: optimal
                    benefit: 0
                    total_cost: 0
                    menu: [{day: 1, dish: 1, cost: 0, benefit: 0}]
                    totals: [{amount: kcal, sums: [560]}]
                    stretch_percent: 7
                    violations:
                      - code: below_total
                        detail: 'total "kcal": day 1 has 560, but min is 600'
                        pointer: /totals/0
                        days: [1, 1]
                        soft: true
                feasible:
                  value:
                    status: feasible
                    benefit: 5
                    total_cost: 2.49
                    menu: [{day: 1, dish: 1, cost: 2.49, benefit: 5}]
                    benefit_bound: 6
                infeasible:
                  value: {status: infeasible, benefit: 0, total_cost: 0, menu: [], minimum_budget: 7.47}
        "400": {$ref: "#/components/responses/MalformedInput"}
        "405": {$ref: "#/components/responses/MethodNotAllowed"}
        "408": {$ref: "#/components/responses/RequestTimeout"}
        "413": {$ref: "#/components/responses/BodyTooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422":
          description: |
            `invalid_problem`, with `errors`: a field is missing, unknown, repeated, mistyped or out
            of range. If no budget could meet the rules, it has `conflict` too.
            `solve_limit_exceeded`: the time or memory limit came before any menu. It has
            `minimum_budget_range` if the budget is known to be too small.
          content:
            application/problem+json:
              schema: {$ref: "#/components/schemas/Error"}
              examples:
                invalid:
                  value:
                    title: Unprocessable Entity
                    status: 422
                    code: invalid_problem
                    detail: '/dishes/0/cost: cost is the text "2.49", but must be a number from 0 to 1000000000, without quotes; errors lists more'
                    errors:
                      - pointer: /dishes/0/cost
                        detail: cost is the text "2.49", but must be a number from 0 to 1000000000, without quotes
                      - pointer: /dishes/0/max_serving
                        detail: unknown field "max_serving"; the fields here are cost, benefit, id, name, min_servings, max_servings, min_gap, fade_percent, tags, amounts
                conflict:
                  value:
                    title: Unprocessable Entity
                    status: 422
                    code: invalid_problem
                    detail: '/quotas: no menu of 2 days meets these rules together: "fish" (at least 1), "fried" (at most 0)'
                    errors:
                      - pointer: /quotas
                        detail: 'no menu of 2 days meets these rules together: "fish" (at least 1), "fried" (at most 0)'
                    conflict: [/quotas/0, /quotas/1]
                solve_limit_exceeded:
                  value:
                    title: Unprocessable Entity
                    status: 422
                    code: solve_limit_exceeded
                    detail: no menu was found within the time limit, though there may be one; try more time, soft totals, or fewer rules
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Overloaded"}

  /v1/check:
    post:
      tags: [menus]
      operationId: check
      summary: Score a menu, and set it beside the best
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ProblemWithMenu"}
            examples:
              suboptimal:
                summary: Soup two days in a row
                value:
                  days: 3
                  budget: 20
                  dishes:
                    - {name: Lentil soup, cost: 2.49, benefit: 5}
                    - {name: Omelette, cost: 1.99, benefit: 3}
                  menu: [1, 1, 2]
              infeasible:
                summary: Over budget
                value: {days: 1, budget: 10, dishes: [{cost: 18, benefit: 6}], menu: [1]}
              calendar:
                summary: Meat on a meat-free day, and two days running
                value:
                  days: 2
                  budget: 10
                  day_rules: [{days: [1], without_tags: [meat]}]
                  quotas: [{tag: meat, min_gap: 2}]
                  dishes: [{cost: 4, benefit: 8, tags: [meat]}, {cost: 2, benefit: 5}]
                  menu: [1, 1]
              invalid:
                summary: An unknown dish
                value: {days: 1, budget: 10, dishes: [{cost: 2, benefit: 6}], menu: [2]}
      responses:
        "200":
          description: The verdict.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Review"}
              examples:
                suboptimal:
                  value:
                    verdict: suboptimal
                    benefit: 10.5
                    total_cost: 6.97
                    menu:
                      - {day: 1, dish: 1, name: Lentil soup, cost: 2.49, benefit: 5}
                      - {day: 2, dish: 1, name: Lentil soup, cost: 2.49, benefit: 2.5}
                      - {day: 3, dish: 2, name: Omelette, cost: 1.99, benefit: 3}
                    violations: []
                    best: {benefit: 13, total_cost: 6.97}
                infeasible:
                  value:
                    verdict: infeasible
                    benefit: 6
                    total_cost: 18
                    menu: [{day: 1, dish: 1, cost: 18, benefit: 6}]
                    violations:
                      - {code: over_budget, detail: "over budget: the menu costs 18, and the budget is 10", pointer: /budget}
                    best: null
                calendar:
                  value:
                    verdict: infeasible
                    benefit: 12
                    total_cost: 8
                    menu: [{day: 1, dish: 1, cost: 4, benefit: 8}, {day: 2, dish: 1, cost: 4, benefit: 4}]
                    violations:
                      - code: not_allowed_on_day
                        detail: 'dish 1: cooked on day 1, but not allowed by /day_rules/0 (day 1: without "meat")'
                        pointer: /day_rules/0
                        days: [1, 1]
                        dish: 1
                      - code: tag_too_soon
                        detail: 'quota "meat": day 2 has it at a gap of 1, but min_gap is 2'
                        pointer: /quotas/0
                        days: [2, 2]
                    best: {benefit: 13, total_cost: 6}
        "400": {$ref: "#/components/responses/MalformedInput"}
        "405": {$ref: "#/components/responses/MethodNotAllowed"}
        "408": {$ref: "#/components/responses/RequestTimeout"}
        "413": {$ref: "#/components/responses/BodyTooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422":
          description: |
            `invalid_problem`, with `errors`: as for `/v1/solve`, or the menu has the wrong length
            or an unknown dish. Where the rules conflict, it has `checked` too.
          content:
            application/problem+json:
              schema: {$ref: "#/components/schemas/Error"}
              examples:
                invalid:
                  value:
                    title: Unprocessable Entity
                    status: 422
                    code: invalid_problem
                    detail: "/menu/0: a dish number is 2, but must be from 1 to 1"
                    errors:
                      - {pointer: /menu/0, detail: "a dish number is 2, but must be from 1 to 1"}
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Overloaded"}

  /v1/dishes:
    post:
      tags: [menus]
      operationId: dishes
      summary: Read the dishes of a spreadsheet
      description: |
        Takes an `.xlsx` workbook or a text table, whatever its content type, and answers with `dishes` for a
        request. Text is UTF-8, or what its byte-order mark says, or the encoding that `encoding` or the `charset`
        of the content type names. Its cells may be parted by commas, semicolons, tabs or bars.

        Each column gets a role from its title or its cells, and `columns` shows them all. A parameter gives its
        role to the column with that title. A table has at most 20,000 rows, 1,024 columns and 4,000,000 cells.
        A workbook may unpack to 32 MiB, of which 8 MiB may be its texts.
      parameters:
        - {name: name, in: query, schema: {type: string}, description: The column of the dishes' names.}
        - {name: id, in: query, schema: {type: string}, description: The column of their ids.}
        - {name: cost, in: query, schema: {type: string}, description: The column of their costs.}
        - {name: benefit, in: query, schema: {type: string}, description: The column of their ratings.}
        - {name: course, in: query, schema: {type: string}, description: The column of their courses.}
        - {name: tags, in: query, schema: {type: array, items: {type: string}}, description: Columns of tags.}
        - {name: ignore, in: query, schema: {type: array, items: {type: string}}, description: Columns to leave out.}
        - {name: sheet, in: query, schema: {type: string}, description: The default is the first that has cells.}
        - {name: encoding, in: query, schema: {type: string}, description: A label of the WHATWG Encoding Standard.}
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema: {type: string, format: binary}
            examples:
              table:
                summary: Semicolons, decimal commas and a total
                value: "Name;Course;Price;kcal\nDal;main;1,80 €;380\nTart;dessert;0,90 €;\nTotal;;2,70 €;380\n"
              invalid:
                summary: A price that is a word
                value: "name,price\nDal,cheap\n"
      responses:
        "200":
          description: The dishes, in the order of their rows.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Sheet"}
              examples:
                table:
                  value:
                    dishes:
                      - {id: Dal, name: Dal, cost: 1.8, tags: [main], amounts: {kcal: 380}}
                      - {id: Tart, name: Tart, cost: 0.9, tags: [dessert]}
                    columns:
                      - {title: Name, read_as: name}
                      - {title: Course, read_as: course}
                      - {title: Price, read_as: cost}
                      - {title: kcal, read_as: amount}
                    courses: [{tag: main}, {tag: dessert}]
                    warnings:
                      - {code: total_row, detail: "line 4: this row is a total, and is left out", line: 4}
        "400": {$ref: "#/components/responses/MalformedInput"}
        "405": {$ref: "#/components/responses/MethodNotAllowed"}
        "408": {$ref: "#/components/responses/RequestTimeout"}
        "413": {$ref: "#/components/responses/BodyTooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422":
          description: |
            `invalid_problem`, with `line` and `column` where they apply: a cell is wrong or has two readings, no column
            has the names, two fit one role, the workbook cannot be read, or the table is too large.
          content:
            application/problem+json:
              schema: {$ref: "#/components/schemas/Error"}
              examples:
                invalid:
                  value:
                    title: Unprocessable Entity
                    status: 422
                    code: invalid_problem
                    detail: 'line 2, column 2: "price" is "cheap", but must be a number'
                    line: 2
                    column: 2
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Overloaded"}

  /v1/judge:
    post:
      tags: [judge]
      operationId: judge
      summary: Answer the judge's input
      description: |
        Send a file with `curl --data-binary @in.txt`. `curl -d` strips the line breaks and so fuses
        numbers; a form-encoded body with no line break is therefore refused. One bad case fails the
        whole request.
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema: {$ref: "#/components/schemas/JudgeInput"}
            examples:
              sample:
                summary: The judge's sample
                value: "2 1 5\n3 5\n3 5 20\n2 5\n18 6\n1 1\n3 3\n2 3\n0 0 0\n"
              invalid:
                summary: A negative cost
                value: "2 1 5\n-3 5\n0 0 0\n"
      responses:
        "200":
          description: |
            For each case the benefit with one decimal, a line of dish numbers each followed by a
            space, and an empty line. Where no menu fits, `0.0` and an empty line.
          content:
            text/plain:
              schema: {type: string}
              examples:
                sample:
                  value: "0.0\n\n13.0\n1 5 1 \n\n"
        "400": {$ref: "#/components/responses/MalformedInput"}
        "405": {$ref: "#/components/responses/MethodNotAllowed"}
        "408": {$ref: "#/components/responses/RequestTimeout"}
        "413": {$ref: "#/components/responses/BodyTooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422":
          description: |
            `invalid_problem`, with `line`: a number is out of range.
            `solve_limit_exceeded`, with `case`: no proof within the time or memory limit.
          content:
            application/problem+json:
              schema: {$ref: "#/components/schemas/Error"}
              examples:
                invalid:
                  value:
                    title: Unprocessable Entity
                    status: 422
                    code: invalid_problem
                    detail: "line 2: cost is -3, but must be from 0 to 1000000000"
                    line: 2
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Overloaded"}

  /v1/judge/check:
    post:
      tags: [judge]
      operationId: judgeCheck
      summary: Judge another program's output
      description: |
        `curl -F input=@in.txt -F output=@out.txt`. Any best menu of least cost is accepted, with any
        white space, and `0` as well as `0.0` where none fits. Output beyond the last case is held
        against that case. Where neither the count of words nor empty lines tell which words belong
        to a case, it is not accepted, and its `detail` begins "not checked".
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [input, output]
              additionalProperties: false
              properties:
                input: {type: string, format: binary, description: "The judge's input, as for `/v1/judge`."}
                output: {type: string, format: binary, description: The program's output.}
            examples:
              dear:
                summary: The right benefit at too high a cost
                value:
                  input: "2 1 5\n3 5\n3 5 20\n2 5\n18 6\n1 1\n3 3\n2 3\n0 0 0\n"
                  output: "0\n\n13.0\n1 4 1\n"
              invalid:
                summary: No output
                value: {input: "0 0 0\n"}
      responses:
        "200":
          description: The verdict, case by case.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/JudgeReview"}
              examples:
                dear:
                  value:
                    verdict: wrong_answer
                    cases:
                      - {case: 1, verdict: accepted, detail: no better or cheaper menu fits}
                      - {case: 2, verdict: wrong_answer, detail: "a cheaper menu exists, with the same benefit for 6 instead of 7"}
        "400": {$ref: "#/components/responses/MalformedInput"}
        "405": {$ref: "#/components/responses/MethodNotAllowed"}
        "408": {$ref: "#/components/responses/RequestTimeout"}
        "413": {$ref: "#/components/responses/BodyTooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422":
          description: |
            `invalid_problem`, with `errors`: a form field is missing, unknown or repeated; with
            `line`: a number in the input is out of range.
            `solve_limit_exceeded`, with `case`: no proof within the time or memory limit.
          content:
            application/problem+json:
              schema: {$ref: "#/components/schemas/Error"}
              examples:
                invalid:
                  value:
                    title: Unprocessable Entity
                    status: 422
                    code: invalid_problem
                    detail: '/output: the field "output" is missing; send two files, as with curl -F input=@in.txt -F output=@out.txt'
                    errors:
                      - pointer: /output
                        detail: the field "output" is missing; send two files, as with curl -F input=@in.txt -F output=@out.txt
        "500": {$ref: "#/components/responses/Internal"}
        "503": {$ref: "#/components/responses/Overloaded"}

  /healthz:
    get:
      tags: [service]
      operationId: healthz
      summary: Whether the process can answer
      responses:
        "200": {$ref: "#/components/responses/Ok"}

  /readyz:
    get:
      tags: [service]
      operationId: readyz
      summary: Whether the server takes work
      responses:
        "200": {$ref: "#/components/responses/Ok"}
        "503": {$ref: "#/components/responses/Draining"}

  /metrics:
    get:
      tags: [service]
      operationId: metrics
      summary: Prometheus metrics
      responses:
        "200":
          description: The Prometheus text format.
          content:
            text/plain:
              schema: {type: string}
              example: "menu_solves_total{outcome=\"optimal\"} 0\n"

  /openapi.yaml:
    get:
      tags: [service]
      operationId: openapi
      summary: This file
      responses:
        "200":
          description: OpenAPI 3.1.
          content:
            application/yaml:
              example: "openapi: 3.1.0\n"

  /docs:
    get:
      tags: [service]
      operationId: docs
      summary: This file as an interactive page
      responses:
        "200":
          description: Swagger UI, served from the binary.
          content:
            text/html:
              schema: {type: string}
              example: <title>menu-planner</title>

  /:
    get:
      tags: [service]
      operationId: root
      summary: The front page, which shows a menu as a calendar
      responses:
        "200":
          description: A small client of `/v1/solve`, served from the binary.
          content:
            text/html:
              schema: {type: string}
              example: <title>menu-planner</title>

components:
  schemas:
    Problem:
      type: object
      description: |
        `null` for an optional field means absent. `3.0` and `2e1` are whole numbers. Noise from a
        float, as in `1.5899999999999999`, is read as the number meant.
      required: [days, dishes]
      additionalProperties: false
      properties:
        days: {$ref: "#/components/schemas/Days"}
        budget: {$ref: "#/components/schemas/Budget"}
        dishes: {$ref: "#/components/schemas/Dishes"}
        courses: {$ref: "#/components/schemas/Courses"}
        history: {$ref: "#/components/schemas/History"}
        min_gap: {$ref: "#/components/schemas/MinGap"}
        quotas: {$ref: "#/components/schemas/Quotas"}
        day_rules: {$ref: "#/components/schemas/DayRules"}
        totals: {$ref: "#/components/schemas/TotalRules"}
        time_limit_ms: {$ref: "#/components/schemas/TimeLimit"}
        previous: {$ref: "#/components/schemas/Previous"}
        fade_percent: {$ref: "#/components/schemas/FadePercent"}
        seed:
          type: [integer, "null"]
          description: |
            Picks among equally good menus, so it changes neither benefit nor cost. One seed gives one
            menu. `previous` comes first.
          minimum: 0
          maximum: 4294967295
        fewest_changes:
          type: [boolean, "null"]
          description: |
            Needs `previous`. The answer changes as little of it as the rules and the budget allow, and
            only then has the greatest benefit and the least cost.
        changes_first:
          type: [boolean, "null"]
          description: |
            Needs `fewest_changes`. The count of changes comes before the soft totals: it is the least that has
            a menu at a stretch of 100%. With `false`, the soft totals come first.
        within_percent: {$ref: "#/components/schemas/WithinPercent"}
        stretch:
          oneOf:
            - {$ref: "#/components/schemas/Stretching"}
            - {type: "null"}
        cycle: {$ref: "#/components/schemas/Cycle"}
        weekdays: {$ref: "#/components/schemas/Weekdays"}
        pairs: {$ref: "#/components/schemas/Pairs"}

    Weekdays:
      type: [array, "null"]
      description: The names of a week's days, from day 1 on. Day rules can use them, and they change no menu.
      minItems: 1
      maxItems: 14
      items: {type: string, minLength: 1, maxLength: 50}

    WithinPercent:
      type: [number, "null"]
      description: |
        Ends the search once `benefit` is proved to be at most this percent below `benefit_bound`. Once the
        benefit is proved, `cost_bound` must be that near to `total_cost` too. The stretch and the changes are
        proved first, and 0 asks for the proof. With `courses` or a fade, a request that has neither this nor
        `time_limit_ms` ends within 1%, after about a second's work.
      minimum: 0
      maximum: 100

    Stretching:
      type: string
      description: |
        Needs a soft total. With `where_needed`, the default, each soft total in turn is stretched as little as
        it can be, and each of their blocks in turn not at all if that leaves a menu. With `everywhere`, every
        soft bound gives way by `stretch_percent`.
      enum: [everywhere, where_needed]

    ProblemWithMenu:
      type: object
      required: [days, dishes, menu]
      additionalProperties: false
      properties:
        days: {$ref: "#/components/schemas/Days"}
        budget: {$ref: "#/components/schemas/Budget"}
        dishes: {$ref: "#/components/schemas/Dishes"}
        courses: {$ref: "#/components/schemas/Courses"}
        history: {$ref: "#/components/schemas/History"}
        min_gap: {$ref: "#/components/schemas/MinGap"}
        quotas: {$ref: "#/components/schemas/Quotas"}
        day_rules: {$ref: "#/components/schemas/DayRules"}
        totals: {$ref: "#/components/schemas/TotalRules"}
        time_limit_ms: {$ref: "#/components/schemas/TimeLimit"}
        menu:
          type: array
          description: One entry for each day. It may be `null` only with `courses`.
          minItems: 1
          maxItems: 10000
          items: {$ref: "#/components/schemas/ServedDay"}
        fade_percent: {$ref: "#/components/schemas/FadePercent"}
        cycle: {$ref: "#/components/schemas/Cycle"}
        weekdays: {$ref: "#/components/schemas/Weekdays"}
        pairs: {$ref: "#/components/schemas/Pairs"}
        within_percent: {$ref: "#/components/schemas/WithinPercent"}
        stretch:
          oneOf:
            - {$ref: "#/components/schemas/Stretching"}
            - {type: "null"}
        compare:
          type: [boolean, "null"]
          description: With `false`, nothing is searched. The menu is only scored and held against the rules.

    Cycle:
      type: [boolean, "null"]
      description: |
        The plan repeats: day 1 follows the last day, for every gap and every `in_any_days`. A dish that comes
        once is `days` days from itself. It needs `courses`, and refuses `history`.

    Pairs:
      type: [array, "null"]
      description: They need `courses`.
      maxItems: 128
      items: {$ref: "#/components/schemas/Pair"}

    Pair:
      type: object
      description: A day that has a dish with `tag` also has one with one of `with_tags`. One dish may have both.
      required: [tag, with_tags]
      additionalProperties: false
      properties:
        tag: {$ref: "#/components/schemas/Tag"}
        with_tags:
          type: array
          minItems: 1
          maxItems: 128
          items: {$ref: "#/components/schemas/Tag"}

    FadePercent:
      type: [integer, "null"]
      description: |
        Each serving of a dish earns this percent of its benefit less than the one before, down to
        nothing, and rounded down to a thousandth. Servings in `history` count less the older they are. With
        `courses`, a dish for which neither a gap nor a fade is stated has a fade of up to 25, the less the
        shorter its course's list is. With any fade, days in a row lose nothing more, and without ratings
        each place counts 1, also an optional one that stays empty.
      minimum: 0
      maximum: 100

    Days:
      type: integer
      description: |
        At most 1100 with `previous`, a fade, a day rule, any `per_days`, `in_any_days` or `percent_of`, a
        quota's `min_gap`, or dishes whose gaps differ.
        With `courses`, the days times the sum of their `max_servings` are at most 1100.
      minimum: 1
      maximum: 10000

    Budget:
      type: [number, "null"]
      description: For all days together, with at most 3 decimals. Without it there is no limit. It needs costs.
      minimum: 0
      maximum: 1000000000000

    Dishes:
      type: array
      description: Every dish has a `cost` or none has, and so for `benefit`. One with `max_servings` 0 needs neither.
      minItems: 1
      maxItems: 10000
      items: {$ref: "#/components/schemas/Dish"}

    History:
      type: [array, "null"]
      description: |
        The days just before day 1, oldest first. Gaps count from them, and a run continues from them
        into the plan. They cost nothing and use up no servings. An id that no dish has is a serving of
        some other dish.
      items: {$ref: "#/components/schemas/ServedDay"}

    ServedDay:
      description: A dish without `courses`, and an object with them. `null` is a day with none of these dishes.
      oneOf:
        - {$ref: "#/components/schemas/ServedCourses"}
        - {$ref: "#/components/schemas/DishReference"}
        - {type: "null"}

    ServedCourses:
      type: object
      description: From the tag of a course to its dishes, in any order. A course may be left out.
      maxProperties: 24
      additionalProperties:
        type: [array, "null"]
        maxItems: 48
        items: {$ref: "#/components/schemas/DishReference"}

    Courses:
      type: [array, "null"]
      description: |
        The meals of a day, or the parts of a meal. Their `max_servings` add up to at most 24, and no two
        have one tag. A dish may belong to several, and one that belongs to none is never served.
      minItems: 1
      maxItems: 24
      items: {$ref: "#/components/schemas/Course"}

    Course:
      type: object
      description: Each day has from `min_servings` to `max_servings` of the dishes with this tag.
      required: [tag]
      additionalProperties: false
      properties:
        tag: {$ref: "#/components/schemas/Tag"}
        min_servings: {type: [integer, "null"], description: The default is 1., minimum: 0, maximum: 24}
        max_servings:
          type: [integer, "null"]
          description: 1 by default, or `min_servings` if that is more.
          minimum: 1
          maximum: 24
        min_gap:
          type: [integer, "null"]
          description: |
            Replaces the request's `min_gap` for the course's dishes. A dish's own comes first, and a dish in
            several courses has the least that is stated.
          minimum: 1
          maximum: 10000

    Previous:
      type: [array, "null"]
      description: |
        An earlier menu for the same days, from day 1. Of the best menus, the answer keeps as many of
        its servings as a short search finds, and is never worse than it. It may be shorter than the
        plan, and may break the rules. See also `fewest_changes`, under which a `null` day is free.
        An id that no dish has is a serving that must change.
      maxItems: 1100
      items: {$ref: "#/components/schemas/ServedDay"}

    MinGap:
      type: [integer, "null"]
      description: |
        Two days of one dish are at least this far apart, counting from `history`. 7 is once in any
        seven days. With 1 a dish may come every day, but never twice on one. The default is 1. With
        `courses` it is 2, except in a course that has fewer dishes than twice its `min_servings`.
      minimum: 1
      maximum: 10000

    Quotas:
      type: [array, "null"]
      description: |
        Any number of them may name one tag, and all hold. Their numbers count the plan's servings, and those
        of `history` only with `in_any_days`.
      maxItems: 128
      items: {$ref: "#/components/schemas/Quota"}

    Quota:
      type: object
      description: Bounds the servings that have the tag. It needs one of the two numbers, or `min_gap`.
      required: [tag]
      additionalProperties: false
      properties:
        tag: {$ref: "#/components/schemas/Tag"}
        min_servings: {type: [integer, "null"], minimum: 0, maximum: 4294967295}
        max_servings: {type: [integer, "null"], minimum: 0, maximum: 4294967295}
        per_days:
          type: [integer, "null"]
          description: |
            The numbers hold in each block of this length, from day 1. The minimum is one less for each day
            beyond the plan's end. A block with closed days has the part of it that its open days give, rounded
            up, or down if the rules would else conflict. The maximum stays.
          minimum: 1
          maximum: 10000
        min_gap:
          type: [integer, "null"]
          description: |
            Two days with the tag are at least this far apart, counting from `history`. 2 is never two
            days running, and with `courses`, 1 is at most one such serving a day.
          minimum: 1
          maximum: 10000
        in_any_days:
          type: [integer, "null"]
          description: |
            In place of `per_days`: the numbers hold in every run of this many open days. Runs reach back into
            `history`, or around a `cycle`, which must have that many open days. A run that begins in `history`
            is not blamed for what that alone exceeds, and asks for at most one serving for each of its days in
            the plan. With fewer open days than one run, the minimum is one less for each day that lacks.
          minimum: 1
          maximum: 1100

    DayRules:
      type: [array, "null"]
      description: All the rules that name a day hold on it.
      maxItems: 1100
      items: {$ref: "#/components/schemas/DayRule"}

    DayRule:
      type: object
      description: It needs at least one field besides `days` and `course`.
      required: [days]
      additionalProperties: false
      properties:
        days:
          type: array
          description: Numbers of the plan's days, or names from `weekdays`, which stand for every such day.
          minItems: 1
          maxItems: 1100
          items:
            oneOf:
              - {type: integer, minimum: 1, maximum: 1100}
              - {type: string}
        course:
          type: [string, "null"]
          description: |
            The tag of the one course that the rule holds for. With `courses`, `dish` and `with_tags` need
            it, and other rules hold for all courses without it.
        skip:
          type: [boolean, "null"]
          description: Nothing is served. A day with every course skipped is closed. It needs `courses`.
        dish:
          description: It is cooked, and counts for the budget and all rules like any serving.
          oneOf:
            - {$ref: "#/components/schemas/DishReference"}
            - {type: "null"}
        with_tags:
          type: [array, "null"]
          description: Each serving has at least one of these.
          minItems: 1
          maxItems: 128
          items: {$ref: "#/components/schemas/Tag"}
        without_tags:
          type: [array, "null"]
          description: No serving has any of these.
          maxItems: 128
          items: {$ref: "#/components/schemas/Tag"}
        without_dishes:
          type: [array, "null"]
          description: None of these is served.
          maxItems: 10000
          items: {$ref: "#/components/schemas/DishReference"}
        min_servings:
          type: [integer, "null"]
          description: |
            Needs `course`, which then has at least this many servings. Above the course's maximum, or
            beside `skip`, no menu fits.
          minimum: 0
          maximum: 24

    TotalRules:
      type: [array, "null"]
      description: Several may name one amount. They count every serving in full, and none of `history`.
      maxItems: 32
      items: {$ref: "#/components/schemas/Total"}

    Total:
      type: object
      description: Bounds the sum of an amount. It needs `min`, `max` or both, which are rounded as the amount is.
      required: [amount]
      additionalProperties: false
      properties:
        amount:
          type: string
          description: |
            `cost`, or a name in the `amounts` of every dish. Where a dish lacks the exact name, names
            match as tags do, if that leaves one.
          minLength: 1
          maxLength: 200
        min: {type: [number, "null"], minimum: 0, maximum: 1000000000000}
        max: {type: [number, "null"], minimum: 0, maximum: 1000000000000}
        per_days:
          type: [integer, "null"]
          description: |
            The bounds hold in each block of this length, from day 1. A block that lacks days, at the end
            of the plan or because they are closed, has its part of both.
          minimum: 1
          maximum: 10000
        soft:
          type: [boolean, "null"]
          description: |
            A menu may miss these bounds, by the least `stretch_percent` at which there is one.
        percent_of:
          type: [string, "null"]
          description: |
            Another amount, or `cost`. `min` and `max` are then percents of its sum in the same block, also in
            a short one. Such a total cannot be soft. It is refused if a dish's part in it needs more than 12
            digits, which takes large amounts with many decimals.
          minLength: 1
          maxLength: 200
        times:
          type: [number, "null"]
          description: Needs `percent_of`. It multiplies this total's own amount first, and has at most 2 decimals. The default is 1.
          minimum: 1
          maximum: 1000

    Tag:
      type: string
      description: |
        Letter case, Unicode normal form, invisible characters, Greek stress marks, the kind of
        apostrophe or dash and the kind and number of spaces do not count. A rule's
        tag must be one that some dish has.
      maxLength: 200

    TimeLimit:
      type: [integer, "null"]
      description: |
        Shortens the server's time limit, and never lengthens it. It counts from the moment that a
        worker begins to read the body, and so leaves out the wait for that worker.
      minimum: 1
      maximum: 999999999999999

    DishReference:
      type: [integer, string]
      description: The dish's `id`, or where dishes have none, its position in `dishes` from 1.

    DishNumber:
      type: integer
      description: A position in `dishes`, from 1.
      minimum: 1
      maximum: 10000

    Dish:
      type: object
      additionalProperties: false
      properties:
        id:
          type: [integer, string, "null"]
          description: |
            Your own key, returned with each day. Every dish has one or none has, and no two are
            the same; 17 and "17" are. Text is compared exactly.
          minimum: 0
          maximum: 999999999999999
          minLength: 1
          maxLength: 200
        name:
          type: [string, "null"]
          description: Returned as sent.
          maxLength: 500
        cost:
          type: [number, "null"]
          description: Of one serving, with at most 3 decimals. If no dish has one, all are 0.
          minimum: 0
          maximum: 1000000000
        benefit:
          type: [number, "null"]
          description: Of one serving, with at most 3 decimals. If no dish has one, the cheapest menu is best.
          minimum: 0
          maximum: 10000000
        min_servings:
          type: [integer, "null"]
          description: Cook it on at least this many days. Not above `max_servings`.
          minimum: 0
          maximum: 4294967295
        max_servings:
          type: [integer, "null"]
          description: Cook it on at most this many days. 0 leaves it out.
          minimum: 0
          maximum: 4294967295
        tags:
          type: [array, "null"]
          description: |
            For rules to name. With or without one, days that share a tag stand apart. An entry that
            is `null` or blank is no tag.
          maxItems: 128
          items:
            oneOf:
              - {$ref: "#/components/schemas/Tag"}
              - {type: "null"}
        min_gap:
          type: [integer, "null"]
          description: Replaces the request's `min_gap` for this dish. With 1 it may repeat.
          minimum: 1
          maximum: 10000
        amounts:
          type: [object, "null"]
          description: |
            Numbers for one serving, for `totals` to bound. Names have 1 to 200 characters, and none is
            `cost`. More than 3 decimals are rounded if some dish has at least 1 of that amount, and else
            refused.
          maxProperties: 64
          additionalProperties: {type: [number, "null"], minimum: 0, maximum: 1000000}
        fade_percent:
          type: [integer, "null"]
          description: Replaces the request's `fade_percent` for this dish. With 0 it never fades.
          minimum: 0
          maximum: 100

    JudgeInput:
      type: string
      format: binary
      description: |
        Cases of `days dishes budget`, each followed by one `cost benefit` pair for each dish. The
        numbers are whole and in the same ranges as in JSON, and the days of all cases add up to at
        most 5,000,000. `0 0 0` ends the input; it may be left out, and what follows it is not read.

    Day:
      type: object
      required: [day, dish, cost, benefit]
      properties:
        day: {type: integer, minimum: 1}
        course: {type: string, description: Only with `courses`.}
        dish: {$ref: "#/components/schemas/DishNumber"}
        id: {type: [integer, string], description: Only if the dish has one.}
        name: {type: string, description: Only if the dish has one.}
        cost: {type: number}
        benefit: {type: number, description: "What this serving earns, after the repeat rule or the fade."}

    Menu:
      type: array
      description: One entry for each serving, by day and then in the order of `courses`.
      items: {$ref: "#/components/schemas/Day"}

    Solution:
      type: object
      required: [status, benefit, total_cost, menu]
      properties:
        status:
          type: string
          description: |
            `optimal` is proved for every aim: the stretch, the changes, the benefit and the cost.
            `feasible` keeps the budget and the rules, but a better menu may exist.
          enum: [optimal, feasible, infeasible]
        benefit: {type: number}
        total_cost: {type: number}
        menu: {$ref: "#/components/schemas/Menu"}
        totals: {$ref: "#/components/schemas/AllSums"}
        stretch_percent: {$ref: "#/components/schemas/Stretch"}
        violations: {$ref: "#/components/schemas/Misses"}
        more_violations: {$ref: "#/components/schemas/MoreViolations"}
        benefit_bound:
          type: number
          description: |
            Only if `feasible`. No menu has more benefit than this, among those that are stretched no further
            and, with `fewest_changes`, have no more changes.
        cost_bound: {$ref: "#/components/schemas/CostBound"}
        minimum_budget:
          type: number
          description: |
            Only if `infeasible`. The least budget with which a menu keeps all the rules, with any soft
            totals stretched by 100%.
        by_day: {$ref: "#/components/schemas/ByDay"}
        changes: {$ref: "#/components/schemas/Changes"}
        warnings: {$ref: "#/components/schemas/Warnings"}

    ByDay:
      type: array
      description: |
        Only with a menu and `courses`. The same menu, in the form that `history`, `previous` and
        `/v1/check` take. A course with no serving is left out.
      items: {$ref: "#/components/schemas/ServedCourses"}

    Changes:
      type: integer
      description: |
        Only with a menu and `fewest_changes`. A change is another dish on a day. With `courses` it is one
        serving for another within a day's course, or one more, or one fewer.
      minimum: 0

    Warnings:
      type: array
      description: Only if there are any. They are for input that is valid, and probably not meant.
      minItems: 1
      maxItems: 20
      items: {$ref: "#/components/schemas/RequestWarning"}

    RequestWarning:
      type: object
      required: [code, pointer, detail]
      properties:
        code:
          type: string
          description: |
            `dish_in_no_course`: a dish that is not left out has the tag of no course. `every_block_short`:
            closed days lower a total's bounds in every block, or the plan is too short for a quota's minimum.
            `fade_spent`: three or more servings of a dish earn nothing because of a fade that the request states.
            `unknown_dish`: `history` or `previous` has an id that no dish has.
            `rule_without_effect`: a rule asks for nothing. Later releases may add codes.
        pointer: {type: string, description: A JSON Pointer into the request.}
        detail: {type: string}

    AllSums:
      type: array
      description: Only with a menu, and if the request has `totals`. One entry for each, in order.
      items: {$ref: "#/components/schemas/Sums"}

    Sums:
      type: object
      required: [amount, sums]
      properties:
        amount: {type: string}
        sums: {type: array, description: One for each block., items: {type: number}}
        percents:
          type: array
          description: Only with `percent_of`. One for each block, to three decimals, and `null` where the other sum is 0.
          items: {type: [number, "null"]}

    Stretch:
      type: integer
      description: |
        Only with a menu and soft totals. This percent is taken off each soft `min` and added to each soft
        `max`. It is the least with a menu, or in an unproved answer the least with a known one. In a check it
        is what the menu needs.
      minimum: 0
      maximum: 100

    Misses:
      type: array
      description: |
        What the menu misses of its soft totals, and of quotas that had to be rounded down. It is absent where
        there is neither.
      items: {$ref: "#/components/schemas/Violation"}

    MoreViolations:
      type: integer
      description: An answer lists at most 1000 violations, the hard ones first. This counts the rest, if there are any.
      minimum: 1

    CostBound:
      type: number
      description: Only for an unproved menu whose benefit is proved. No menu with that benefit costs less.

    Review:
      type: object
      required: [verdict, benefit, total_cost, menu, violations]
      properties:
        verdict:
          type: string
          description: |
            `infeasible` breaks a hard rule, or misses a soft total by more than 100%. `suboptimal` ranks below a
            menu that was found, as a solve ranks them. `feasible` is neither that nor proved best.
          enum: [optimal, suboptimal, infeasible, feasible]
        benefit: {type: number}
        total_cost: {type: number}
        menu: {$ref: "#/components/schemas/Menu"}
        totals: {$ref: "#/components/schemas/AllSums"}
        violations:
          type: array
          items: {$ref: "#/components/schemas/Violation"}
        more_violations: {$ref: "#/components/schemas/MoreViolations"}
        stretch_percent: {$ref: "#/components/schemas/Stretch"}
        best:
          description: Only with a proof. Null where no menu fits.
          oneOf:
            - {$ref: "#/components/schemas/Totals"}
            - {type: "null"}
        by_day: {$ref: "#/components/schemas/ByDay"}
        warnings: {$ref: "#/components/schemas/Warnings"}

    Totals:
      type: object
      required: [benefit, total_cost]
      properties:
        benefit: {type: number}
        total_cost: {type: number}
        stretch_percent: {$ref: "#/components/schemas/Stretch"}

    Violation:
      type: object
      required: [code, detail]
      properties:
        code:
          type: string
          description: |
            `repeat_too_soon` is given once for a dish and `tag_too_soon` once for a quota, with the
            first such day. A quota or a total has one entry for each block or run that breaks it. The last five
            come only with `courses`.
          enum:
            - over_budget
            - below_min_servings
            - above_max_servings
            - repeat_too_soon
            - not_allowed_on_day
            - tag_too_soon
            - below_quota
            - above_quota
            - below_total
            - above_total
            - below_course
            - above_course
            - not_in_course
            - missing_on_day
            - missing_partner
        detail: {type: string}
        pointer: {type: string, description: A JSON Pointer to the rule that is broken.}
        days:
          type: array
          description: |
            The first and the last day on which it is broken. Across the seam of a cycle, the last is the
            smaller. A budget and a dish's servings have none.
          minItems: 2
          maxItems: 2
          items: {type: integer, minimum: 1}
        dish: {$ref: "#/components/schemas/DishNumber"}
        soft: {type: boolean, description: "Only for a soft total, and then true."}

    Sheet:
      type: object
      required: [dishes, columns]
      properties:
        dishes: {$ref: "#/components/schemas/Dishes"}
        columns:
          type: array
          description: Every column that has a title or a cell.
          items: {$ref: "#/components/schemas/SheetColumn"}
        courses:
          type: array
          description: Only with a column of courses. They have one serving each, and are in the table's order.
          items: {$ref: "#/components/schemas/Course"}
        warnings:
          type: array
          description: Only if there are any. After twenty, a last one counts the rest.
          minItems: 1
          maxItems: 21
          items: {$ref: "#/components/schemas/SheetWarning"}

    SheetColumn:
      type: object
      required: [title, read_as]
      properties:
        title: {type: string}
        read_as:
          type: string
          description: |
            `name`, `id`, `cost`, `benefit`, `course`, `min_servings`, `max_servings`, `min_gap`, `fade_percent`,
            `tags`, `amount` or `nothing`. With `tag`, a yes gives the title as a tag, and `tag_and_amount` is
            both.

    SheetWarning:
      type: object
      required: [code, detail]
      properties:
        code:
          type: string
          description: |
            `rows_above_header`, `repeated_header`, `total_row`, `unnamed_row`, `column_ignored` and `more_left_out`
            say what is left out. `heading_row` tags the dishes below it, `assumed_rating` is the median, and
            `no_course` is a dish that no course has. Later releases may add codes.
        detail: {type: string}
        line: {type: integer, minimum: 1}
        column: {type: integer, minimum: 1}

    JudgeReview:
      type: object
      required: [verdict, cases]
      properties:
        verdict: {$ref: "#/components/schemas/JudgeVerdict"}
        cases:
          type: array
          items: {$ref: "#/components/schemas/CaseReview"}

    CaseReview:
      type: object
      required: [case, verdict, detail]
      properties:
        case: {type: integer, minimum: 1}
        verdict: {$ref: "#/components/schemas/JudgeVerdict"}
        detail: {type: string, description: "What is wrong, if anything."}

    JudgeVerdict:
      type: string
      enum: [accepted, wrong_answer]

    Error:
      type: object
      required: [title, status, code, detail]
      properties:
        title: {type: string}
        status: {type: integer}
        code:
          type: string
          description: The last two come only from the gateway in `deploy/nginx.conf`.
          enum:
            - malformed_input
            - invalid_problem
            - solve_limit_exceeded
            - not_found
            - method_not_allowed
            - request_timeout
            - body_too_large
            - unsupported_encoding
            - overloaded
            - draining
            - internal
            - bad_gateway
            - gateway_timeout
        detail: {type: string, description: For people. Its wording may change.}
        line: {type: integer, minimum: 1}
        column: {type: integer, minimum: 1, description: Of a table.}
        errors:
          type: array
          minItems: 1
          maxItems: 20
          items: {$ref: "#/components/schemas/FieldError"}
        case: {type: integer, minimum: 1, description: The first case without a proof.}
        minimum_budget_range:
          type: array
          description: |
            Once the budget is known to be too small. No menu is cheaper than the first cost. The second is that
            of the cheapest menu found, or null.
          minItems: 2
          maxItems: 2
          items: {type: [number, "null"]}
        checked: {$ref: "#/components/schemas/Checked"}
        warnings: {$ref: "#/components/schemas/Warnings"}
        conflict:
          type: array
          description: Only where no budget could meet the rules. JSON Pointers to those that conflict.
          minItems: 1
          items: {type: string}

    Checked:
      type: object
      description: What is known of the menu that was sent to `/v1/check`, which needs no search.
      required: [benefit, total_cost, violations]
      properties:
        benefit: {type: number}
        total_cost: {type: number}
        totals: {$ref: "#/components/schemas/AllSums"}
        violations:
          type: array
          items: {$ref: "#/components/schemas/Violation"}
        more_violations: {$ref: "#/components/schemas/MoreViolations"}
        stretch_percent: {$ref: "#/components/schemas/Stretch"}

    FieldError:
      type: object
      required: [pointer, detail]
      properties:
        pointer: {type: string, description: A JSON Pointer into the request.}
        detail: {type: string}

  headers:
    RetryAfter:
      description: Seconds to wait before trying again.
      required: true
      schema: {type: integer}

  responses:
    Ok:
      description: It does.
      content:
        text/plain:
          schema: {type: string}
          example: "ok\n"

    MalformedInput:
      description: Not JSON, not judge text, a bad encoding, or empty. With `line` where there is one.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            title: Bad Request
            status: 400
            code: malformed_input
            detail: "line 1: not JSON: trailing comma at column 12"
            line: 1

    NotFound:
      description: No such route.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            title: Not Found
            status: 404
            code: not_found
            detail: there is no route /solve; /openapi.yaml lists them

    MethodNotAllowed:
      description: The route takes another method.
      headers:
        Allow:
          required: true
          schema: {type: string}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            title: Method Not Allowed
            status: 405
            code: method_not_allowed
            detail: this route does not take GET; the Allow header says what it takes

    RequestTimeout:
      description: The body came too slowly.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            title: Request Timeout
            status: 408
            code: request_timeout
            detail: the body did not arrive within 1000 ms

    BodyTooLarge:
      description: The body is over the limit.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            title: Payload Too Large
            status: 413
            code: body_too_large
            detail: the body is larger than the 8388608 bytes allowed

    UnsupportedEncoding:
      description: The body cannot be read, and `Content-Encoding` says that it is compressed.
      headers:
        Accept-Encoding:
          required: true
          schema: {type: string, examples: [identity]}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            title: Unsupported Media Type
            status: 415
            code: unsupported_encoding
            detail: the body is compressed with gzip; send it uncompressed

    Internal:
      description: A bug. The process lives on.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            title: Internal Server Error
            status: 500
            code: internal
            detail: the request met a bug in the server

    Overloaded:
      description: There is no room for more work or for its answer, or the time limit went mostly on waiting and there is no menu to return.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            title: Service Unavailable
            status: 503
            code: overloaded
            detail: the queue of solves is full; try again

    Draining:
      description: The server is shutting down.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            title: Service Unavailable
            status: 503
            code: draining
            detail: the server is shutting down
