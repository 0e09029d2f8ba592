//! Lets the seed choose among dishes of equal worth that the rules tell apart.

use crate::model::DishId;
use crate::solver::control::trial::Trial;
use crate::solver::outcome::merit::Merit;

/// The steps that all tries may take. No limit interrupts them.
const STEPS: usize = 1_000_000;

/// `menu`, with each dish replaced by an unserved one that the seed puts before it, wherever that keeps
/// the rules and the merit. `None` if nothing is replaced.
pub(crate) fn redraw(trial: Trial, menu: &[DishId]) -> Option<Vec<DishId>> {
    let problem = trial.problem;
    problem.aims.seed?;
    let rules = &problem.rules;
    let count =
        4 + rules.quotas.len() + rules.totals.len() + rules.day_rules.len() + rules.pairs.len();
    let mut tries = STEPS / (problem.dishes.len() + 4 * count * menu.len());
    let worth = |&dish: &DishId| (problem.dish(dish).cost, problem.fade(dish));
    let dishes = problem.dishes().map(|it| it.0).filter(|&dish| Some(dish) != problem.filler());
    let mut dishes = Vec::from_iter(dishes);
    dishes.sort_by_cached_key(|&dish| {
        (worth(&dish), problem.history.last_cooked(dish), problem.precedence(dish))
    });
    let servings = super::servings(problem, menu);
    let is_served = |dish: &DishId| servings[dish.index()] > 0;
    let merit = Merit::of(problem, menu);
    let mut drawn = menu.to_vec();
    for equals in dishes.chunk_by(|a, b| worth(a) == worth(b)) {
        // The last first, with their positions.
        let mut served =
            Vec::from_iter(equals.iter().enumerate().filter(|it| is_served(it.1)).rev());
        for (position, &new) in equals.iter().enumerate().filter(|it| !is_served(it.1)) {
            let later = served.iter().take_while(|it| it.0 > position).take(tries);
            let replace = |(index, &(_, &old)): (usize, &(usize, &DishId))| {
                tries -= 1;
                let menu = Vec::from_iter(drawn.iter().map(|&it| if it == old { new } else { it }));
                (trial.is_kept_by(&menu) && Merit::of(problem, &menu) == merit)
                    .then_some((index, menu))
            };
            if let Some((index, menu)) = later.enumerate().find_map(replace) {
                served.remove(index);
                drawn = menu;
            }
        }
    }
    (drawn != menu).then(|| problem.lowered(problem.raised(&drawn)))
}
