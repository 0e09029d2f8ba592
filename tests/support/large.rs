//! Kitchens of real size under narrow daily totals. Few are ever proved, so what counts is how near the
//! menu comes to its bound. Money is in cents, and nutrients are in tenths of a gram.

use fastrand::Rng;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LargeKitchen {
    /// A month of five servings a day from 200 to 600 dishes, with less protein than chance gives.
    School,
    /// The same from 200 dishes, with fish on Fridays, no meat on Mondays, weekly quotas and a holiday.
    RuledSchool,
    /// Four weeks of two meals with four servings each, from 600 dishes and within a budget.
    CareHome,
    /// The cheapest week of up to twelve foods a day, within about 1% of three targets.
    Diet,
}

impl LargeKitchen {
    pub(crate) const ALL: [Self; 4] = [Self::School, Self::RuledSchool, Self::CareHome, Self::Diet];

    pub(crate) fn request(self, rng: &mut Rng) -> Value {
        match self {
            Self::School => school(rng.u32(1..=3), rng),
            Self::RuledSchool => ruled_school(rng),
            Self::CareHome => care_home(rng),
            Self::Diet => diet(rng),
        }
    }
}

/// `usual` is its protein, fat and starch. Most dishes have a little less, and a few far more.
fn dishes(count: u32, tags: &[String], usual: [u32; 3], rng: &mut Rng) -> Vec<Value> {
    let dish = |_| {
        let [protein, fat, starch] =
            usual.map(|it| it * rng.u32(30..170) * rng.u32(40..160) / 10_000);
        let kcal = (4 * protein + 9 * fat + 4 * starch) / 10;
        json!({"cost": rng.u32(10..40) + protein / 4, "benefit": rng.u32(30..100), "tags": tags,
            "amounts": {"kcal": kcal, "protein": protein, "fat": fat, "starch": starch}})
    };
    (0..count).map(dish).collect()
}

fn daily(bounds: &[(&str, u32, u32)]) -> Value {
    let total =
        |&(amount, min, max)| json!({"amount": amount, "min": min, "max": max, "per_days": 1});
    bounds.iter().map(total).collect()
}

fn course(tag: &str) -> Value {
    json!({"tag": tag, "min_servings": if tag.ends_with("side") { 2 } else { 1 }})
}

/// It has `size` times 200 dishes.
fn school(size: u32, rng: &mut Rng) -> Value {
    let parts = [
        ("grain", 30, [70, 50, 650]),
        ("soup", 40, [90, 60, 120]),
        ("main", 50, [220, 150, 200]),
        ("side", 80, [55, 55, 160]),
    ];
    let list = parts.map(|(tag, count, usual)| dishes(size * count, &[tag.to_owned()], usual, rng));
    json!({"days": 20, "min_gap": 5, "fade_percent": rng.u32(20..=50), "dishes": list.concat(),
        "courses": parts.map(|it| course(it.0)),
        "totals": daily(&[("kcal", 720, 860), ("protein", 230, 290), ("fat", 190, 280), ("starch", 1000, 1350)])})
}

fn ruled_school(rng: &mut Rng) -> Value {
    let mut request = school(1, rng);
    for dish in request["dishes"].as_array_mut().expect("it is a list") {
        let tags = dish["tags"].as_array_mut().expect("it is a list");
        if tags[0] == "main" {
            tags.push(json!(["meat", "meat", "fish", "pulses", "egg"][rng.usize(..5)]));
        }
        if rng.u32(..10) == 0 {
            tags.push(json!("fried"));
        }
    }
    // Without ratings the cheapest dishes all come round at their gap, and few choices have an order.
    if rng.bool() {
        request["budget"] = json!(19 * rng.u32(175..200));
    } else {
        request["fade_percent"] = json!(0);
        for dish in request["dishes"].as_array_mut().expect("it is a list") {
            dish.as_object_mut().expect("it is an object").remove("benefit");
        }
    }
    request["day_rules"] = json!([
        {"days": [5, 10, 15, 20], "course": "main", "with_tags": ["fish"]},
        {"days": [1, 6, 11, 16], "without_tags": ["meat"]},
        {"days": [5 * rng.u32(..4) + rng.u32(2..=4)], "skip": true}]);
    request["quotas"] = json!([
        {"tag": "meat", "min_servings": 1, "max_servings": 2, "per_days": 5},
        {"tag": "fried", "max_servings": 2, "per_days": 5}]);
    request
}

/// Sixteen weeks of the school with weekly quotas, under totals that are a third as wide.
pub(crate) fn exacting_term(rng: &mut Rng) -> Value {
    let mut request = ruled_school(rng);
    request["days"] = json!(80);
    request["budget"] = json!(79 * 220);
    request["totals"] = daily(&[
        ("kcal", 765, 815),
        ("protein", 250, 270),
        ("fat", 220, 250),
        ("starch", 1115, 1235),
    ]);
    request
}

fn care_home(rng: &mut Rng) -> Value {
    let parts =
        [("soup", 120, [50, 35, 90]), ("main", 200, [150, 100, 160]), ("side", 280, [30, 30, 90])];
    let tags = |part: &str| ["lunch", "supper"].map(|meal| format!("{meal} {part}"));
    let list = parts.map(|(part, count, usual)| dishes(count, &tags(part), usual, rng));
    let courses = Value::from_iter(parts.iter().flat_map(|it| tags(it.0)).map(|tag| course(&tag)));
    json!({"days": 28, "min_gap": 7, "fade_percent": 25, "budget": 28 * rng.u32(260..300),
        "dishes": list.concat(), "courses": courses,
        "totals": daily(&[("kcal", 860, 950), ("protein", 480, 570), ("fat", 300, 380), ("starch", 820, 980)])})
}

fn diet(rng: &mut Rng) -> Value {
    let meals = ["breakfast", "lunch", "dinner"];
    let food = |index: usize| {
        let mut amounts = [(); 3].map(|()| rng.u32(..120));
        amounts[rng.usize(..3)] = rng.u32(..400);
        let [protein, fat, starch] = amounts;
        json!({"cost": rng.u32(20..900), "tags": meals[index % 3..], "amounts": {"protein": protein, "fat": fat, "starch": starch}})
    };
    json!({"days": 7, "min_gap": 1, "dishes": Value::from_iter((0..90).map(food)),
        "courses": meals.map(|tag| json!({"tag": tag, "max_servings": 4})),
        "totals": daily(&[("protein", 1090, 1110), ("fat", 890, 910), ("starch", 1480, 1520)])})
}
