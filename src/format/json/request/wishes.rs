//! Reads the fields that say which menu is best, beyond benefit and cost.

use crate::format::json::walk::{At, Segment};
use crate::model::range::{FADE, SEED, WITHIN};
use crate::model::{Excerpt, Percent, Statement};

#[derive(Clone, Copy, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
enum Stretching {
    Everywhere,
    WhereNeeded,
}

#[derive(Default)]
pub(super) struct Wishes {
    fade: Option<u8>,
    seed: Option<u32>,
    pub(super) fewest_changes: bool,
    changes_first: Option<bool>,
    within: Option<Percent>,
    stretch: Option<Stretching>,
}

impl Wishes {
    pub(super) fn read(&mut self, at: At, raw: &str) {
        match at.segment {
            Segment::Field("fade_percent") => self.fade = at.count(&FADE, raw).map(|it| it as u8),
            Segment::Field("seed") => self.seed = at.count(&SEED, raw),
            Segment::Field("fewest_changes") => {
                self.fewest_changes = at.flag("fewest_changes", raw)
            }
            Segment::Field("changes_first") => {
                self.changes_first = Some(at.flag("changes_first", raw))
            }
            Segment::Field("within_percent") => {
                self.within = at.thousandths(&WITHIN, raw).map(Percent)
            }
            Segment::Field("stretch") => {
                self.stretch =
                    if raw.starts_with('"') { serde_json::from_str(raw).ok() } else { None };
                if self.stretch.is_none() {
                    at.note(format_args!(
                        "stretch is {}, but must be \"everywhere\" or \"where_needed\"",
                        Excerpt(raw)
                    ));
                }
            }
            _ => unreachable!("only known fields are handed over"),
        }
    }

    /// `statement` has its totals and its previous menu. A wish that would do nothing is refused.
    pub(super) fn apply(&self, at: At, statement: &mut Statement) {
        if self.fewest_changes && statement.previous.days == 0 {
            at.field("fewest_changes").note("fewest_changes needs previous, the menu to change");
        }
        if self.changes_first == Some(true) && !self.fewest_changes {
            at.field("changes_first").note("changes_first needs \"fewest_changes\": true");
        }
        if self.stretch.is_some() && !statement.totals.iter().any(|total| total.is_soft) {
            at.field("stretch")
                .note("stretch needs a total with \"soft\": true; give one, or leave it out");
        }
        statement.fade = self.fade;
        statement.changes_first = self.changes_first.unwrap_or(self.fewest_changes);
        statement.within = self.within;
        statement.seed = self.seed;
        statement.fewest_changes = self.fewest_changes;
        statement.stretches_everywhere = self.stretch == Some(Stretching::Everywhere);
    }
}
