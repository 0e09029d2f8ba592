//! Which of several best menus comes back.

use super::*;

/// The smallest distance from a day of the menu back to the same dish, in the menu or the history.
fn smallest_gap(case: &Case, menu: &[u32]) -> Option<usize> {
    let mut last_cooked = HashMap::new();
    let cooked = case.history.iter().chain(menu).enumerate();
    let gaps = cooked.map(|(day, &dish)| {
        last_cooked.insert(dish, day).filter(|_| dish > 0).map(|last| day - last)
    });
    gaps.collect::<Vec<_>>().into_iter().skip(case.history.len()).flatten().min()
}

fn keeps_pace(case: &Case, menu: &[u32]) -> bool {
    (0..20).flat_map(|tag| (1..=case.days).map(move |day| (tag, day))).all(|(tag, day)| {
        let (so_far, all) = (case.tagged(&menu[..day as usize], tag), case.tagged(menu, tag));
        (so_far * case.days).abs_diff(all * day) < case.days
    })
}

/// Steps to the next order in the dictionary's sense, if there is one.
fn advance(menu: &mut [u32]) -> bool {
    let Some(rise) = menu.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    menu.swap(rise, menu.iter().rposition(|&dish| dish > menu[rise]).unwrap());
    menu[rise + 1..].reverse();
    true
}

#[test]
fn a_week_nearly_always_has_the_fewest_clashes_that_the_promises_allow() {
    let mut missed = 0;
    for_seeds(1000, |rng| {
        let (days, count, traits) =
            (rng.u32(4..=7), rng.u32(3..=9), [0, 0x30, 0xFF0][rng.usize(..3)]);
        let item = |_| Item {
            max: Some(rng.u32(1..=3)),
            tags: 1 << rng.u32(..4) | rng.u32(..) & rng.u32(..) & traits,
            ..Item::new(0, rng.u64(1..4))
        };
        let mut case = Case { days, items: (0..count).map(item).collect(), ..Case::default() };
        case.items[0].max = None;
        case.history = (0..rng.usize(..3)).map(|_| rng.u32(..=count)).collect();
        case.gap = Some(rng.u32(1..=count.min(days)));
        let tag = case.items[0].tags.trailing_zeros();
        case.quotas.extend(rng.bool().then_some(Quota::new(tag, 0, days)));
        let Ok(Outcome::Optimal(plan)) = try_within(Ways::ALL, &case, u64::MAX, usize::MAX) else {
            return;
        };
        let menu = numbers(&plan);
        let is_single = |&dish: &u32| {
            case.servings(&menu)[dish as usize - 1] == 1
                && case.items[dish as usize - 1].tags.is_power_of_two()
        };
        let has_pace = case.history.is_empty() && menu.iter().all(is_single);
        let is_better = |order: &[u32]| {
            case.clashes(order) < case.clashes(&menu)
                && case.score(order) == case.score(&menu)
                && smallest_gap(&case, order) == smallest_gap(&case, &menu)
                && (!has_pace || keeps_pace(&case, order))
        };
        let mut order = menu.clone();
        order.sort_unstable();
        while !is_better(&order) && advance(&mut order) {}
        missed += usize::from(is_better(&order));
    });
    assert!(missed <= 10, "{missed} of 1000");
}

#[test]
fn two_dishes_change_places_in_every_round_to_part_a_tag() {
    let items = [1, 1, 1, 2, 2, 4].map(|tags| Item { tags, min: 10, ..Item::new(0, 1) }).into();
    let case = Case { days: 60, items, history: vec![1], ..Case::default() };
    let menu = numbers(&proved(Ways::ALL, &case).unwrap());
    assert_eq!((case.clashes(&menu), smallest_gap(&case, &menu)), ((0, 0), Some(6)));
}

#[test]
fn no_order_of_the_same_servings_has_wider_gaps() {
    for_seeds(3000, |rng| {
        let mut case = Case { budget: 1000, ..generate::tiny(rng) };
        if rng.bool() {
            case.items.iter_mut().for_each(|item| item.tags = rng.u32(..8));
        }
        let menu = numbers(&proved(Ways::ALL, &case).unwrap());
        let gap = |menu: &[u32]| smallest_gap(&case, menu).unwrap_or(usize::MAX);
        let servings = case.servings(&menu);
        let orders = reference::every_menu(&case).filter(|other| case.servings(other) == servings);
        assert_eq!(
            Some(gap(&menu)),
            orders.map(|order| gap(&order)).max(),
            "{menu:?} for {case:?}"
        );
    });
}

#[test]
fn gaps_in_long_menus_reach_the_formula() {
    for_seeds(500, |rng| {
        let most = rng.u32(2..=40);
        let mut servings: Vec<u32> = (0..rng.u32(..30)).map(|_| rng.u32(1..=most)).collect();
        servings.extend([most, most]);
        rng.shuffle(&mut servings);
        let tags = if rng.bool() { 1 } else { 16 };
        let items = servings
            .iter()
            .map(|&min| Item { min, tags: rng.u32(..tags), ..Item::new(0, 1) })
            .collect();
        let case = Case { days: servings.iter().sum(), budget: 0, items, ..Case::default() };
        let tied = servings.iter().filter(|&&count| count == most).count();
        let expected = (case.days as usize - tied) / (most as usize - 1);
        let menu = numbers(&proved(Ways::ALL, &case).unwrap());
        assert_eq!(smallest_gap(&case, &menu), Some(expected), "{servings:?}");
    });
}

#[test]
fn each_tag_stays_within_one_serving_of_its_even_share() {
    for_seeds(1000, |rng| {
        let (days, tags) = (rng.u32(1..=90), rng.u32(1..=20));
        let item = |_| Item {
            min: 1,
            tags: 1 << rng.u32(..=tags).min(rng.u32(..=tags)) >> 1,
            ..Item::new(0, 1)
        };
        let case = Case { days, items: (0..days).map(item).collect(), ..Case::default() };
        let menu = numbers(&proved(Ways::ALL, &case).unwrap());
        assert!(keeps_pace(&case, &menu), "{menu:?} of {case:?}");
    });
}

#[test]
fn days_that_share_one_of_several_tags_seldom_meet() {
    let (mut meetings, mut by_chance) = (0, 0);
    for_seeds(200, |rng| {
        let item = |_| Item {
            min: 1,
            tags: 1 << rng.u32(..4) | rng.u32(..128) & rng.u32(..128) & 0x70,
            ..Item::new(0, 1)
        };
        let case = Case { days: 20, items: (0..20).map(item).collect(), ..Case::default() };
        let count = |menu: &[u32]| {
            let meet = |days: &[u32]| (0..7).filter(|&tag| case.tagged(days, tag) == 2).count();
            menu.windows(2).map(meet).sum::<usize>()
        };
        let mut menu = numbers(&proved(Ways::ALL, &case).unwrap());
        meetings += count(&menu);
        rng.shuffle(&mut menu);
        by_chance += count(&menu);
    });
    assert!(6 * meetings < by_chance, "{meetings} against {by_chance}");
}

#[test]
fn equal_dishes_share_their_servings_as_evenly_as_their_limits_allow() {
    let week = Case { days: 7, budget: 21, items: vec![Item::new(3, 5); 7], ..Case::default() };
    assert_eq!(week.servings(&numbers(&proved(Ways::ALL, &week).unwrap())), [1; 7]);
    for_seeds(3000, |rng| {
        let mut case = generate::varied(generate::tiny(rng), rng);
        case.items
            .iter_mut()
            .for_each(|it| (it.cost, it.benefit) = (it.cost % 2, 1 + it.benefit % 2));
        let Ok(Outcome::Optimal(plan)) = try_within(Ways::ALL, &case, u64::MAX, usize::MAX) else {
            return;
        };
        assert_eq!(Some(rescore(&case, &plan)), reference::by_trying_every_menu(&case), "{case:?}");
        let with_quota = case.quotas.iter().fold(0, |tags, quota| tags | 1 << quota.tag);
        let kind = |it: &Item| (it.cost, it.benefit, it.tags & with_quota);
        let unevenness = |menu: &[u32], item: &Item| {
            let equals =
                case.items.iter().zip(case.servings(menu)).filter(|it| kind(it.0) == kind(item));
            equals.fold((0, 0), |(sum, squares), (_, it)| (sum + it, squares + it * it))
        };
        let own: Vec<_> = case.items.iter().map(|item| unevenness(&numbers(&plan), item)).collect();
        for menu in reference::every_menu(&case) {
            let other: Vec<_> = case.items.iter().map(|item| unevenness(&menu, item)).collect();
            let same_totals = own.iter().zip(&other).all(|(own, other)| own.0 == other.0);
            assert!(!same_totals || own <= other, "{menu:?} for {case:?}");
        }
    });
}
