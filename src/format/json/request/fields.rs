//! The fields that each kind of request takes.

use std::sync::LazyLock;

use self::Purpose::{Check, CheckOfFile, Solve};
use crate::format::json::walk::Kind;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Purpose {
    #[default]
    Solve,
    Check,
    /// The command checks a menu against the very file that it was planned from.
    CheckOfFile,
}

const OPTIONAL: [(&str, &[Purpose]); 19] = [
    ("compare", &[Check]),
    ("budget", &[Solve, Check]),
    ("courses", &[Solve, Check]),
    ("history", &[Solve, Check]),
    ("min_gap", &[Solve, Check]),
    ("quotas", &[Solve, Check]),
    ("day_rules", &[Solve, Check]),
    ("totals", &[Solve, Check]),
    ("pairs", &[Solve, Check]),
    ("weekdays", &[Solve, Check]),
    ("cycle", &[Solve, Check]),
    ("time_limit_ms", &[Solve, Check]),
    ("fade_percent", &[Solve, Check]),
    ("within_percent", &[Solve, Check]),
    ("stretch", &[Solve, Check]),
    ("previous", &[Solve]),
    ("fewest_changes", &[Solve]),
    ("changes_first", &[Solve]),
    ("seed", &[Solve]),
];

impl Purpose {
    pub(super) fn fields(self) -> Kind {
        static OF_SOLVE: LazyLock<Vec<&str>> = LazyLock::new(|| Solve.optional());
        static OF_CHECK: LazyLock<Vec<&str>> = LazyLock::new(|| Check.optional());
        static OF_FILE: LazyLock<Vec<&str>> =
            LazyLock::new(|| OPTIONAL.iter().map(|it| it.0).collect());
        match self {
            CheckOfFile => Kind::Object {
                list: None,
                required: &["days", "dishes", "menu"],
                optional: &OF_FILE,
            },
            Solve => {
                Kind::Object { list: None, required: &["days", "dishes"], optional: &OF_SOLVE }
            }
            Check => Kind::Object {
                list: None,
                required: &["days", "dishes", "menu"],
                optional: &OF_CHECK,
            },
        }
    }

    fn optional(self) -> Vec<&'static str> {
        OPTIONAL.iter().filter(|(_, purposes)| purposes.contains(&self)).map(|it| it.0).collect()
    }
}
