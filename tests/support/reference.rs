//! Five solvers that share nothing with the product. Each returns `None` if no menu fits.

use super::case::{Case, Item, Score};

/// Every menu that keeps the rules, at any cost.
pub(crate) fn every_menu(case: &Case) -> impl Iterator<Item = Vec<u32>> {
    let (count, mut menu) = (case.items.len() as u32, vec![1; case.days as usize]);
    (0..count.pow(case.days)).filter_map(move |_| {
        // Counts up like an odometer, which after its last menu comes round to the first.
        for dish in &mut menu {
            *dish = *dish % count + 1;
            if *dish > 1 {
                break;
            }
        }
        case.keeps_rules(&menu).then(|| menu.clone())
    })
}

pub(crate) fn by_trying_every_menu(case: &Case) -> Option<Score> {
    let scores = every_menu(case).map(|menu| case.score(&menu));
    scores.filter(|score| score.cost <= case.budget).max_by_key(Score::rank)
}

/// Day by day, dropping each start of a menu that breaks a gap or a maximum, or that the best dish
/// on all further days would not make the best so far.
pub(crate) fn by_extending_menus(case: &Case) -> Option<Score> {
    let most = case.items.iter().map(|item| 2 * item.benefit).max().unwrap_or(0);
    let (mut starts, mut best) = (vec![Vec::new()], None::<Score>);
    while let Some(menu) = starts.pop() {
        let (score, left) = (case.score(&menu), u64::from(case.days) - menu.len() as u64);
        let is_too_soon = |quota| case.breaches(&menu, quota).any(|code| code != "below_quota");
        if score.cost > case.budget
            || best.is_some_and(|best| score.halves + left * most < best.halves)
            || !menu.is_empty() && case.is_too_soon(&menu, menu.len() - 1)
            || case.quotas.iter().any(is_too_soon)
        {
            continue;
        }
        if left > 0 {
            starts.extend((1..=case.items.len() as u32).map(|dish| [&menu[..], &[dish]].concat()));
        } else if case.keeps_rules(&menu) {
            best = best.into_iter().chain([score]).max_by_key(Score::rank);
        }
    }
    best
}

/// Every way to share the days among the dishes. It knows every rule but the gap, and takes on
/// trust that only the number of servings matters.
pub(crate) fn by_trying_all_servings(case: &Case) -> Option<Score> {
    let (mut sorted_menu, mut best) = (vec![1; case.days as usize], None);
    loop {
        let earned = |((item, servings), dish): ((&Item, u32), u32)| {
            item.benefit * best_halves(case, dish, servings as usize) as u64
        };
        let cost = case.score(&sorted_menu).cost;
        if cost <= case.budget && case.keeps_rules(&sorted_menu) {
            let halves =
                case.items.iter().zip(case.servings(&sorted_menu)).zip(1..).map(earned).sum();
            best = best.into_iter().chain([Score { halves, cost }]).max_by_key(Score::rank);
        }
        let Some(day) = sorted_menu.iter().rposition(|&it| it < case.items.len() as u32) else {
            return best;
        };
        let next = sorted_menu[day] + 1;
        sorted_menu[day..].fill(next);
    }
}

/// Marks a table entry that no menu reaches. It stays below zero whatever is added.
const UNREACHED: i64 = i64::MIN / 2;

/// The textbook program over days, money spent, last dish and run length, in
/// O(days × dishes × budget). It knows neither serving rules nor history.
pub(crate) fn day_by_day(case: &Case) -> Option<Score> {
    let width = case.budget as usize + 1;
    // By last dish and money spent: the most halves where the run is one day long, and any length.
    let mut ending = vec![vec![(UNREACHED, UNREACHED); width]; case.items.len()];
    // By money spent: the two best last dishes.
    let mut podium = vec![[(UNREACHED, usize::MAX); 2]; width];
    podium[0][0].0 = 0;
    for _ in 0..case.days {
        let mut next = vec![[(UNREACHED, usize::MAX); 2]; width];
        for (dish, (item, row)) in case.items.iter().zip(&mut ending).enumerate() {
            let benefit = item.benefit as i64;
            for spent in (item.cost as usize..width).rev() {
                let before = spent - item.cost as usize;
                let [first, second] = podium[before];
                let opened = if first.1 == dish { second.0 } else { first.0 } + 2 * benefit;
                let any = opened.max(row[before].0 + benefit).max(row[before].1);
                row[spent] = (opened, any);
                let [first, second] = next[spent];
                if any > second.0 {
                    next[spent] =
                        if any > first.0 { [(any, dish), first] } else { [first, (any, dish)] };
                }
            }
        }
        podium = next;
    }
    best_of(podium.iter().map(|[first, _]| first.0))
}

/// A table over servings and money spent, dish by dish, with serving limits and history. It takes
/// on trust that only the number of servings matters, which trying every menu confirms on tiny
/// cases.
pub(crate) fn dish_by_dish(case: &Case) -> Option<Score> {
    let (days, width) = (case.days as usize, case.budget as usize + 1);
    let mut table = vec![vec![UNREACHED; width]; days + 1];
    table[0][0] = 0;
    for (item, number) in case.items.iter().zip(1..) {
        let mut next = vec![vec![UNREACHED; width]; days + 1];
        for servings in item.min as usize..=item.max.map_or(days, |max| days.min(max as usize)) {
            let gain = best_halves(case, number, servings) * item.benefit as i64;
            let cost = servings * item.cost as usize;
            for (from, to) in table.iter().zip(&mut next[servings..]) {
                for (before, after) in from.iter().zip(to.iter_mut().skip(cost)) {
                    *after = (*after).max(before + gain);
                }
            }
        }
        table = next;
    }
    best_of(table[days].iter().copied())
}

/// The other days open runs; servings go first to the runs' first days, then to their second days.
fn best_halves(case: &Case, dish: u32, servings: usize) -> i64 {
    let begun = case.history.iter().rev().take_while(|&&cooked| cooked == dish).count();
    let others = case.days as usize - servings;
    let first_days = servings.min(others + usize::from(begun == 0));
    let second_days = (servings - first_days).min(others + usize::from(begun < 2));
    (2 * first_days + second_days) as i64
}

fn best_of(halves_by_cost: impl Iterator<Item = i64>) -> Option<Score> {
    let reached = halves_by_cost.zip(0..).filter(|&(halves, _)| halves >= 0);
    reached.map(|(halves, cost)| Score { halves: halves as u64, cost }).max_by_key(Score::rank)
}
