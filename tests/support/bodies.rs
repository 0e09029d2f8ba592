//! The bodies that make the most work before the solver, for their size.

use serde_json::{Value, json};

/// A name, and a body for `/v1/check` of about the given bytes.
pub(crate) type Worst = (&'static str, fn(usize) -> Value);

pub(crate) const WORST: [Worst; 20] = [
    ("a padded tag, used often", padded_tag),
    ("tags that fold to 11 times their size", expanding_tags),
    ("tags of combining marks", combining_marks),
    ("many short tags", short_tags),
    ("20 misspelt tags", misspelt_tags),
    ("20 unknown ids", unknown_ids),
    ("20 misspelt amounts", misspelt_amounts),
    ("amounts that match loosely, rounded", loose_amounts),
    ("a long history of courses", history_of_courses),
    ("rules on 24 courses, all broken", rules_on_courses),
    ("rules of many tags", rules_of_many_tags),
    ("rules of many days", rules_of_many_days),
    ("rules of many dishes", rules_of_many_dishes),
    ("dishes in no course, with many tags", strays),
    ("a day without a dish", void_day),
    ("a long history, 128 impossible quotas", long_history),
    ("a violation in every block", violations),
    ("a violation in every run of a cycle", runs_in_a_cycle),
    ("pairs of many tags", pairs_of_many_tags),
    ("shares of many dishes", shares),
];

fn body(days: usize, dishes: Vec<Value>) -> Value {
    json!({"days": days, "budget": 0, "dishes": dishes, "menu": vec![1; days], "time_limit_ms": 1})
}

fn dish(tags: impl IntoIterator<Item = String>) -> Value {
    json!({"cost": 0, "benefit": 0, "tags": Vec::from_iter(tags)})
}

fn with(mut body: Value, field: &str, list: impl IntoIterator<Item = Value>) -> Value {
    body[field] = list.into_iter().collect();
    body
}

/// Dishes whose tags all differ, up to the most that there may be.
fn tagged(bytes: usize, tag: impl Fn(usize) -> String) -> Value {
    let count = bytes / (tag(bytes).len() + 4);
    let tags: Vec<String> = (0..count).map(tag).collect();
    body(1, tags.chunks(128).take(10_000).map(|tags| dish(tags.to_vec())).collect())
}

fn padded_tag(bytes: usize) -> Value {
    let padded = dish(["A".to_owned() + &" ".repeat(bytes / 2)]);
    let others = (0..bytes / 2 / 550).map(|_| dish(vec!["a".to_owned(); 128]));
    let quota = json!({"tag": "a", "min_gap": 1});
    with(body(1, [padded].into_iter().chain(others).collect()), "quotas", [quota])
}

fn expanding_tags(bytes: usize) -> Value {
    tagged(bytes, |number| format!("{}{number}", "ﷺ".repeat(192)))
}

fn combining_marks(bytes: usize) -> Value {
    tagged(bytes, |number| format!("{number}{}", "\u{345}\u{344}\u{f73}\u{316}".repeat(48)))
}

fn short_tags(bytes: usize) -> Value {
    tagged(bytes, |number| format!("É{number:x}"))
}

fn misspelt_tags(bytes: usize) -> Value {
    let tag = |number| format!("{}{number}", "É".repeat(20));
    let quota = |number| json!({"tag": tag(number) + "x", "max_servings": 0});
    with(tagged(bytes, tag), "quotas", (0..20).map(quota))
}

fn unknown_ids(bytes: usize) -> Value {
    let id = |number| json!(format!("{}{number}", "ﷺ".repeat(190)));
    let count = (bytes / 610).saturating_sub(20).clamp(1, 10_000);
    let dishes = (0..count).map(|number| json!({"id": id(number), "cost": 0, "benefit": 0}));
    with(body(1, dishes.collect()), "history", (count..count + 20).map(id))
}

fn misspelt_amounts(bytes: usize) -> Value {
    let dish = |number: usize| {
        let amounts: Value = (0..64).map(|it| (format!("É{:x}", 64 * number + it), 0)).collect();
        json!({"cost": 0, "benefit": 0, "amounts": amounts})
    };
    let total = |number| json!({"amount": format!("É{number}x"), "max": 0});
    with(body(1, (0..(bytes / 800).min(10_000)).map(dish).collect()), "totals", (0..20).map(total))
}

fn loose_amounts(bytes: usize) -> Value {
    let amounts: Value =
        (0..64).map(|it| (format!("É{it:x}"), 0.0001 + f64::from(it % 2))).collect();
    let dish = json!({"cost": 0, "benefit": 0, "amounts": amounts});
    let total = |number: u32| json!({"amount": format!("é{number:x}"), "max": 9});
    with(body(1, vec![dish; (bytes / 900).min(10_000)]), "totals", (0..32).map(total))
}

/// Every dish belongs to all 24 courses.
fn in_courses(days: usize, dishes: usize, day: &Value) -> Value {
    let tags = || (0..24).map(|course| format!("É{course:x}"));
    let body = with(
        body(days, vec![dish(tags()); dishes]),
        "courses",
        tags().map(|tag| json!({"tag": tag})),
    );
    with(body, "menu", vec![day.clone(); days])
}

fn history_of_courses(bytes: usize) -> Value {
    let day = json!({"É0": [1]});
    with(in_courses(1, 32, &day), "history", vec![day; bytes / 12])
}

fn rules_on_courses(bytes: usize) -> Value {
    let days = 45;
    let day: Value = (0..24).map(|course| (format!("É{course:x}"), vec![1; 48])).collect();
    let rule = json!({"days": Vec::from_iter(1..=days), "without_tags": ["É0"]});
    with(
        in_courses(days, (bytes / 400).min(10_000), &day),
        "day_rules",
        vec![rule; (bytes / 700).min(1_100)],
    )
}

fn rules_of_many_tags(bytes: usize) -> Value {
    let tags = |first: usize, step| (first..128).step_by(step).map(|tag| format!("{tag:x}"));
    let dishes = (0..(bytes / 300).min(10_000)).map(|number| dish(tags(number % 8, 8)));
    let rule = json!({"days": [1], "with_tags": Vec::from_iter(tags(0, 1))});
    with(body(1, dishes.collect()), "day_rules", vec![rule; (bytes / 1_300).min(1_100)])
}

fn rules_of_many_days(bytes: usize) -> Value {
    let count = (bytes / 100).min(10_000);
    let mut dishes = vec![json!({"cost": 0, "benefit": 0}); count];
    dishes[count - 1] = dish(["a".to_owned()]);
    let rule = json!({"days": Vec::from_iter(1..=1_100), "with_tags": ["a"]});
    with(body(1_100, dishes), "day_rules", vec![rule; (bytes / 6_400).min(1_100)])
}

fn rules_of_many_dishes(bytes: usize) -> Value {
    let count = (bytes / 100).min(10_000);
    let rule = json!({"days": [1], "without_dishes": Vec::from_iter(2..=count)});
    let dishes = vec![json!({"cost": 0, "benefit": 0, "fade_percent": 1}); count];
    with(body(1, dishes), "day_rules", vec![rule; (bytes / 9 / count).min(1_100)])
}

/// Each of their tags is nearly the tag of each course.
fn strays(bytes: usize) -> Value {
    let tag = |number: usize| format!("{}{number:x}", "É".repeat(90));
    let mut dishes = vec![dish((0..24).map(tag))];
    dishes.extend(vec![dish((0..128).map(|it| tag(it).replace("ÉÉ", "ÉX"))); bytes / 19_000]);
    let body = with(
        body(1, dishes),
        "courses",
        (0..24).map(|it| json!({"tag": tag(it), "min_servings": 0})),
    );
    with(body, "menu", [Value::Null])
}

fn void_day(bytes: usize) -> Value {
    let count = (bytes / 80).min(1_100);
    let dishes = (0..(bytes / 80).min(10_000)).map(|number| dish([(number % count).to_string()]));
    let rule = |tag: usize| json!({"days": [1], "without_tags": [tag.to_string()]});
    with(body(1, dishes.collect()), "day_rules", (0..count).map(rule))
}

fn long_history(bytes: usize) -> Value {
    let dishes = (0..(bytes / 80).min(10_000)).map(|number| dish([(number % 2).to_string()]));
    let mut body = with(body(9, dishes.collect()), "history", vec![json!(1); bytes / 4]);
    body["min_gap"] = json!(2);
    with(body, "quotas", vec![json!({"tag": "0", "min_servings": 10}); 128])
}

fn violations(bytes: usize) -> Value {
    let name = "🍲".repeat(50);
    let quota = json!({"tag": name, "max_servings": 0, "per_days": 1});
    let total = json!({"amount": name, "max": 0, "per_days": 1});
    let mut dishes = vec![dish([name.clone()]), dish([])];
    (dishes[0]["amounts"], dishes[1]["amounts"]) = (json!({&name: 1}), json!({&name: 0}));
    let body = with(body((bytes / 60).min(1_100), dishes), "quotas", vec![quota; 128]);
    with(body, "totals", vec![total; 32])
}

/// With one course that all dishes have, and the first dish on every day.
fn in_one_course(days: usize, dishes: Vec<Value>) -> Value {
    let body = with(body(days, dishes), "courses", [json!({"tag": "0"})]);
    with(body, "menu", vec![json!({"0": [1]}); days])
}

fn runs_in_a_cycle(bytes: usize) -> Value {
    let days = (bytes / 60).min(1_100);
    let mut body = in_one_course(days, vec![dish(["0".to_owned()]); (bytes / 100).min(10_000)]);
    body["cycle"] = json!(true);
    let quota =
        json!({"tag": "0", "max_servings": 1, "in_any_days": days / 2, "min_gap": days / 2});
    with(body, "quotas", vec![quota; 128])
}

fn pairs_of_many_tags(bytes: usize) -> Value {
    let tags = || (0..128).map(|tag| format!("{tag:x}"));
    let mut dishes = vec![dish(tags()); (bytes / 1_400).min(10_000)];
    dishes[0] = dish(tags().take(1));
    let pair = json!({"tag": "0", "with_tags": Vec::from_iter(tags().skip(1))});
    with(
        in_one_course((bytes / 60).min(1_100), dishes),
        "pairs",
        vec![pair; (bytes / 1_400).min(128)],
    )
}

fn shares(bytes: usize) -> Value {
    let dish = |it: usize| json!({"cost": 0, "benefit": 0, "tags": ["0"], "amounts": {"a": it, "b": 10_007 - it}});
    let share = json!({"amount": "a", "percent_of": "b", "min": 30.1, "max": 30.7, "per_days": 1});
    let dishes = (0..(bytes / 100).min(10_000)).map(dish).collect();
    with(in_one_course((bytes / 60).min(1_100), dishes), "totals", vec![share; 32])
}

/// A name, and a table for `/v1/dishes` of about the given bytes.
pub(crate) type WorstTable = (&'static str, fn(usize) -> String);

pub(crate) const WORST_TABLES: [WorstTable; 6] = [
    ("a table of usual rows", |bytes| {
        table("name;course;price;kcal;notes", ";main;2,49 €;1.250;x", bytes)
    }),
    ("a table of short numbers", |bytes| table(&titled(64), &",1".repeat(64), bytes)),
    ("a table of many columns", |bytes| table(&titled(400), &",x".repeat(400), bytes)),
    ("a table of many tags", |bytes| {
        table(
            "name,tags",
            &String::from_iter(
                (0..128).map(|it| format!("{}{it:x}", if it == 0 { ',' } else { '|' })),
            ),
            bytes,
        )
    }),
    ("a table of total rows", |bytes| titled(1_000.min(bytes / 20)) + &"\ntotal".repeat(bytes / 7)),
    ("a table with no header", |bytes| "a,b;c\td\n".repeat(bytes / 8)),
];

fn titled(columns: usize) -> String {
    String::from_iter(
        ["name".to_owned()].into_iter().chain((0..columns).map(|it| format!(",{it:x}"))),
    )
}

/// Each row has its number and then `cells`. Where those are too few to fill the bytes, the last is padded.
fn table(header: &str, cells: &str, bytes: usize) -> String {
    let width = (cells.len() + 6).max(bytes / 10_000);
    let row = |number| format!("\n{:width$}", format!("{number}{cells}"), width = width - 4);
    header.to_owned() + &String::from_iter((0..bytes / width).take(10_000).map(row))
}
