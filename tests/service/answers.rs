//! The four solving routes, from bytes in to bytes out.

use std::collections::HashSet;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::client::{FORM, MULTIPART, multipart};
use crate::server::Server;
use crate::support::case::{Case, Score};
use crate::support::{SAMPLE, calendar, for_seeds, generate, kitchen, reference};

fn totals(answer: &Value) -> Score {
    let halves = (2.0 * answer["benefit"].as_f64().unwrap()) as u64;
    Score { halves, cost: answer["total_cost"].as_u64().unwrap() }
}

/// Checks the menu, its days and its totals against the case, and returns the totals.
fn rescore(case: &Case, answer: &Value) -> Score {
    let days = answer["menu"].as_array().unwrap();
    let menu: Vec<u32> = days.iter().map(|day| day["dish"].as_u64().unwrap() as u32).collect();
    assert!(case.keeps_rules(&menu) && totals(answer).cost <= case.budget, "{answer}");
    assert_eq!(case.score(&menu), totals(answer));
    for (index, day) in days.iter().enumerate() {
        let earned = case.score(&menu[..=index]).halves - case.score(&menu[..index]).halves;
        assert_eq!(
            (&day["day"], day["benefit"].as_f64()),
            (&json!(index + 1), Some(earned as f64 / 2.0))
        );
    }
    totals(answer)
}

fn any_tiny(rng: &mut Rng) -> Case {
    match rng.u8(..4) {
        0 => generate::tiny(rng),
        3 => generate::totalled(generate::tiny(rng), true, rng),
        1 => generate::varied(generate::tiny(rng), rng),
        _ => calendar::tiny(rng),
    }
}

#[test]
fn solve_matches_trying_every_menu() {
    let server = Server::start("");
    for_seeds(450, |rng| {
        let case = any_tiny(rng);
        let answer = server.post("/v1/solve", case.json().to_string()).json();
        let has_menu = reference::every_menu(&case).next().is_some();
        assert_eq!(answer["code"] == "invalid_problem", !has_menu, "{answer} for {case:?}");
        let found = (answer["status"] == "optimal").then(|| rescore(&case, &answer));
        assert_eq!(found, reference::by_trying_every_menu(&case), "{case:?}");
    });
}

#[test]
fn check_matches_trying_every_menu() {
    let (server, mut verdicts) = (Server::start(""), HashSet::new());
    for_seeds(750, |rng| {
        let case = any_tiny(rng);
        if reference::every_menu(&case).next().is_none() {
            return;
        }
        let menu: Vec<u32> = (0..case.days).map(|_| rng.u32(1..=case.items.len() as u32)).collect();
        let (score, best) = (case.score(&menu), reference::by_trying_every_menu(&case));
        let mut body = case.json();
        body["menu"] = json!(menu);
        let answer = server.post("/v1/check", body.to_string()).json();

        let mut broken = Vec::from_iter((score.cost > case.budget).then_some("over_budget"));
        for (item, servings) in case.items.iter().zip(case.servings(&menu)) {
            broken.extend((servings < item.min).then_some("below_min_servings"));
            broken.extend(item.max.filter(|&max| servings > max).map(|_| "above_max_servings"));
        }
        let early = (0..menu.len()).filter(|&day| case.is_too_soon(&menu, day));
        let dishes: HashSet<u32> = early.map(|day| menu[day]).collect();
        broken.extend(dishes.iter().map(|_| "repeat_too_soon"));
        let forbidden = (0..menu.len()).filter(|&day| case.is_forbidden(&menu, day));
        broken.extend(forbidden.map(|_| "not_allowed_on_day"));
        broken.extend(case.quotas.iter().flat_map(|quota| case.breaches(&menu, quota)));
        broken.extend(case.totals.iter().flat_map(|total| case.misses(&menu, total)));
        let verdict = match broken[..] {
            [] if best == Some(score) => "optimal",
            [] => "suboptimal",
            _ => "infeasible",
        };
        let codes: Vec<&Value> =
            answer["violations"].as_array().unwrap().iter().map(|it| &it["code"]).collect();
        assert_eq!(
            (&answer["verdict"], json!(codes), totals(&answer)),
            (&json!(verdict), json!(broken), score)
        );
        assert_eq!(answer["best"].is_object().then(|| totals(&answer["best"])), best);
        verdicts.insert(verdict);
    });
    assert_eq!(verdicts.len(), 3);
    let short = r#"{"days": 2, "budget": 1, "dishes": [{"cost": 1, "benefit": 1}], "menu": [1]}"#;
    assert_eq!(
        server.post("/v1/check", short).error(422, "invalid_problem")["errors"][0]["pointer"],
        "/menu"
    );
}

#[test]
fn amounts_are_written_with_exactly_their_digits() {
    let server = Server::start("");
    let solve = |days: u32, budget: &str, cost: &str| {
        let dishes = format!(r#"[{{"cost": {cost}, "benefit": 0.001}}]"#);
        server
            .post(
                "/v1/solve",
                format!(r#"{{"days": {days}, "budget": {budget}, "dishes": {dishes}}}"#),
            )
            .text
    };
    assert!(
        solve(3, "0.3", "0.1")
            .starts_with(r#"{"status":"optimal","benefit":0.0015,"total_cost":0.3,"#)
    );
    assert!(
        solve(9999, "1e12", "999999999.999").ends_with("\"minimum_budget\":9998999999990.001}\n")
    );
}

#[test]
fn the_same_request_gets_the_same_bytes_on_any_number_of_workers() {
    let case =
        generate::large(generate::Shape::Linear, generate::LARGEST, true, &mut Rng::with_seed(1));
    let [one, four] = ["--workers 1", "--workers 4"].map(|flags| {
        let server = Server::start(&format!("{flags} --solve-timeout-ms 60000"));
        server.post("/v1/solve", case.json().to_string())
    });
    assert!(one.status == 200 && one.text == four.text);
}

#[test]
fn every_route_takes_utf16_and_blames_other_bytes_on_the_encoding() {
    let server = Server::start("");
    let problem =
        r#"{"days": 1, "budget": 1, "dishes": [{"name": "Crème", "cost": 1, "benefit": 1}]"#;
    for (path, text) in [
        ("/v1/solve", format!("{problem}}}")),
        ("/v1/check", format!("{problem}, \"menu\": [1]}}")),
        ("/v1/judge", format!("Entrée:\n{SAMPLE}")),
    ] {
        let wide: Vec<u8> =
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let (plain, wide) = (server.post(path, &text), server.post(path, wide));
        assert_eq!((wide.status, wide.text), (200, plain.text));
        let latin1: Vec<u8> = text.chars().map(|character| character as u8).collect();
        let error = server.post(path, latin1).error(400, "malformed_input");
        assert!(error["detail"].as_str().unwrap().contains("encoding"), "{error}");
        server.post(path, "").error(400, "malformed_input");
    }
}

#[test]
fn judge_refuses_what_curl_has_stripped_of_line_breaks() {
    let server = Server::start("");
    assert_eq!(server.submit("/v1/judge", FORM, SAMPLE).answer().status, 200);
    assert_eq!(server.post("/v1/judge", SAMPLE.replace('\n', " ")).status, 200);
    let fused = server.submit("/v1/judge", FORM, SAMPLE.replace('\n', "")).answer();
    assert!(fused.error(400, "malformed_input")["detail"].to_string().contains("--data-binary"));
}

#[test]
fn judge_check_accepts_the_judge_route_and_refuses_a_wrong_form() {
    let server = Server::start("");
    let send = |files: &[(&str, &str)]| {
        server.submit("/v1/judge/check", MULTIPART, multipart(files.iter().copied())).answer()
    };
    let output = server.post("/v1/judge", SAMPLE).text;
    assert_eq!(send(&[("output", &output), ("input", SAMPLE)]).json()["verdict"], "accepted");
    assert_eq!(send(&[("input", SAMPLE), ("output", "")]).json()["verdict"], "wrong_answer");
    assert_eq!(
        send(&[("input", "1 1 1\nx"), ("output", "")]).error(400, "malformed_input")["line"],
        2
    );
    for (second, pointer) in [("input", "/input"), ("answer", "/answer")] {
        let error = send(&[("input", SAMPLE), (second, "")]).error(422, "invalid_problem");
        assert_eq!(error["errors"][0]["pointer"], pointer);
    }
    server.post("/v1/judge/check", SAMPLE).error(400, "malformed_input");
    server.submit("/v1/judge/check", MULTIPART, "--cut\r\n").answer().error(400, "malformed_input");
}

#[test]
fn at_the_time_limit_no_route_claims_a_proof() {
    let server = Server::start("--solve-timeout-ms 200");
    let case = generate::intractable(&mut Rng::with_seed(1));
    let mut body = case.json();
    let answer = server.post("/v1/solve", body.to_string()).json();
    assert_eq!(answer["status"], "feasible");
    let found = rescore(&case, &answer);
    assert!(found.halves as f64 <= 2.0 * answer["benefit_bound"].as_f64().unwrap());

    body["time_limit_ms"] = json!(1e12);
    assert_eq!(server.post("/v1/solve", body.to_string()).json()["status"], "feasible");

    let menu = vec![1; case.days as usize];
    (body["menu"], body["dishes"][0]["max_servings"]) = (json!(menu), json!(1));
    let review = server.post("/v1/check", body.to_string()).json();
    assert!(review["verdict"] == "infeasible" && review.get("best").is_none(), "{review}");
    assert_eq!(totals(&review), case.score(&menu));
    assert!(review["violations"].to_string().contains("above_max_servings"), "{review}");

    let server = Server::start("--solve-timeout-ms 1");
    let input = "10000 2 10000\n1 1\n1 2\n".repeat(500);
    let form = multipart([("input", &*input), ("output", "")]);
    for answer in [
        server.post("/v1/judge", &input),
        server.submit("/v1/judge/check", MULTIPART, form).answer(),
    ] {
        assert!(answer.error(422, "solve_limit_exceeded")["case"].is_u64());
    }
}

#[test]
fn a_clients_own_time_limit_gets_the_best_menu_in_that_time() {
    let server = Server::start("--solve-timeout-ms 600000");
    let case = generate::intractable(&mut Rng::with_seed(1));
    let mut body = case.json();
    body["time_limit_ms"] = json!(50);
    let answer = server.post("/v1/solve", body.to_string()).json();
    assert_eq!(answer["status"], "feasible");
    assert!(
        rescore(&case, &answer).halves as f64 <= 2.0 * answer["benefit_bound"].as_f64().unwrap()
    );

    body["menu"] = json!(vec![1; case.days as usize]);
    assert!(server.post("/v1/check", body.to_string()).json().get("best").is_none());
}

#[test]
fn ids_carry_a_week_into_the_next_whatever_the_order_of_the_dishes() {
    let server = Server::start("");
    let mut dishes = [
        json!({"id": 999_999_999_999_999_u64, "cost": 2, "benefit": 9}),
        json!({"id": "017", "name": "Stew", "cost": 2, "benefit": 8, "max_servings": 3}),
    ];
    let week = |dishes: &[Value], history: &[Value]| -> Vec<Value> {
        let body = json!({"days": 5, "budget": 10, "dishes": dishes, "history": history});
        let answer = server.post("/v1/solve", body.to_string()).json();
        answer["menu"].as_array().unwrap().iter().map(|day| day["id"].clone()).collect()
    };
    let (first, [best, stew]) = (week(&dishes, &[]), dishes.clone().map(|it| it["id"].clone()));
    assert_eq!(json!(first), json!([best, stew, best, stew, best]));
    dishes.reverse();
    assert_eq!(json!(week(&dishes, &first)), json!([stew, best, stew, best, stew]));
    assert_eq!(week(&dishes, &[best, Value::Null]), first);

    let body = json!({"days": 4, "budget": 10, "dishes": dishes, "menu": [stew, stew, stew, stew]});
    assert_eq!(
        server.post("/v1/check", body.to_string()).json()["violations"][0]["detail"],
        r#"dish id "017" ("Stew"): it has 4 servings, but max_servings is 3"#
    );
}

#[test]
fn a_ban_holds_however_its_tag_is_spelled() {
    let spellings =
        ["fıstık ezmesi", "FISTIK EZMESİ", "Fistik\u{a0} ezmesi\u{fe0f}", "ｆｉstik ezmesi"];
    let banned = spellings.map(|tag| json!({"cost": 0, "benefit": 9, "tags": [tag]}));
    let dishes = [&banned[..], &[json!({"cost": 1, "benefit": 1})]].concat();
    let server = Server::start("");
    for tag in spellings {
        let quotas = json!([{"tag": tag, "max_servings": 0}]);
        let body = json!({"days": 1, "budget": 1, "dishes": dishes, "quotas": quotas});
        assert_eq!(
            server.post("/v1/solve", body.to_string()).json()["menu"][0]["dish"],
            5,
            "{tag}"
        );
    }
}

#[test]
fn under_quotas_the_limit_can_come_before_any_menu() {
    let server = Server::start("--solve-memory-mib 1");
    let mut body = kitchen::most_quotas(&mut Rng::with_seed(1)).json();
    body["time_limit_ms"] = json!(60_000);
    let error = server.post("/v1/solve", body.to_string()).error(422, "solve_limit_exceeded");
    assert!(error.get("menu").is_none(), "{error}");
    assert_eq!(
        error["detail"],
        "no menu was found within the memory limit, though there may be one; try more memory, soft totals, or fewer rules"
    );
}

#[test]
fn a_check_under_rules_that_conflict_still_scores_the_menu() {
    let server = Server::start("");
    let dishes = json!([{"benefit": 2, "tags": ["a", "b"]}, {"benefit": 1}]);
    let quotas = json!([{"tag": "a", "min_servings": 1}, {"tag": "b", "max_servings": 0}]);
    // Counting refuses the first, and only the search the second.
    for (field, rule, code) in
        [("min_gap", json!(3), "repeat_too_soon"), ("quotas", quotas, "above_quota")]
    {
        let body = json!({"days": 3, "dishes": dishes, "menu": [1, 2, 1], field: rule});
        let checked =
            &server.post("/v1/check", body.to_string()).error(422, "invalid_problem")["checked"];
        assert_eq!(
            (&checked["benefit"], &checked["violations"][0]["code"]),
            (&json!(5), &json!(code))
        );
    }
}
