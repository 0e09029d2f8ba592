//! Finds the header, and tells what its columns stand for.

use std::cmp::Reverse;

use super::Notices;
use super::numbers::is_currency;
use super::rows::{Row, Rows, trimmed};
use crate::format::text::{InputError, TextError};
use crate::model::Excerpt;
use crate::model::range::{BENEFIT, COST, FADE, MAX_SERVINGS, MIN_GAP, MIN_SERVINGS, Range};

/// Where they tie, the first is taken, since names are least likely to hold it.
const SEPARATORS: [u8; 3] = *b"\t;,";

const ID_TITLES: [&str; 3] = ["id", "sku", "code"];
const NAME_TITLES: [&str; 3] = ["name", "title", "dish"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Id,
    Name,
    Tags,
    /// The cost or the benefit. Each dish needs it, if any has it.
    Worth(&'static Range),
    /// Another field of a dish, in whole numbers.
    Count(&'static Range),
    /// An amount, if it holds only such.
    Other,
}

impl Role {
    /// A currency may stand in a title, and any dash or space for an underscore.
    fn of(title: &str) -> Self {
        let title = title.to_lowercase();
        let words = title.split(|it: char| it.is_whitespace() || "_-()[]".contains(it));
        let words = words.filter(|word| !word.is_empty() && !is_currency(word));
        match &*Vec::from_iter(words.take(3)).join("_") {
            word if ID_TITLES.contains(&word) => Self::Id,
            word if NAME_TITLES.contains(&word) => Self::Name,
            "tags" | "course" | "category" => Self::Tags,
            "cost" | "price" => Self::Worth(&COST),
            "benefit" | "rating" => Self::Worth(&BENEFIT),
            "min_servings" => Self::Count(&MIN_SERVINGS),
            "max_servings" => Self::Count(&MAX_SERVINGS),
            "min_gap" => Self::Count(&MIN_GAP),
            "fade_percent" => Self::Count(&FADE),
            _ => Self::Other,
        }
    }

    /// The field of a dish that only one column may give.
    fn field(self) -> Option<&'static str> {
        match self {
            Self::Id => Some("id"),
            Self::Name => Some("name"),
            Self::Worth(range) | Self::Count(range) => Some(range.name),
            Self::Tags | Self::Other => None,
        }
    }
}

pub(super) struct Column {
    /// It may be empty.
    pub(super) title: String,
    pub(super) role: Role,
}

pub(super) struct Header {
    pub(super) line: usize,
    /// With the empty cells at its end, which `columns` lacks.
    pub(super) width: usize,
    pub(super) columns: Vec<Column>,
    /// The numbers of the columns with the id and the name.
    pub(super) id: Option<usize>,
    pub(super) name: Option<usize>,
}

impl Header {
    fn of(row: Row) -> Result<Self, InputError> {
        row.flaw.map_or(Ok(()), Err)?;
        let mut columns: Vec<Column> = Vec::new();
        for cell in &row.cells {
            columns.resize_with(cell.column - 1, || Column {
                title: String::new(),
                role: Role::Other,
            });
            let title = cell.one_line();
            let role = Role::of(&title);
            if let Some(field) = role.field()
                && let Some(earlier) = columns.iter().position(|it| it.role == role)
            {
                return Err(InputError::Invalid(cell.fault(format!(
                    "\"{}\" gives the {field}, and so does \"{}\" in column {}; remove or rename one",
                    Excerpt(&title),
                    Excerpt(&columns[earlier].title),
                    earlier + 1
                ))));
            }
            columns.push(Column { title, role });
        }
        let number = |role| columns.iter().position(|it| it.role == role).map(|index| index + 1);
        Ok(Self {
            line: row.line,
            width: row.width,
            id: number(Role::Id),
            name: number(Role::Name),
            columns,
        })
    }

    /// Of the column with this number.
    pub(super) fn role(&self, column: usize) -> Role {
        self.columns.get(column - 1).map_or(Role::Other, |it| it.role)
    }

    pub(super) fn title(&self, column: usize) -> &str {
        self.columns.get(column - 1).map_or("", |it| &it.title)
    }
}

/// The first row that has an id or a name under some separator, and the rows below it.
pub(super) fn find_header<'a>(
    text: &'a str,
    notices: &mut Notices,
) -> Result<(Header, Rows<'a>), InputError> {
    let (first, rest) = text.split_once('\n').unwrap_or_default();
    let candidates = match declared_separator(first) {
        Some(separator) => vec![Rows::new(rest, 2, separator)],
        None => SEPARATORS.map(|separator| Rows::new(text, 1, separator)).into(),
    };
    let found = candidates.into_iter().filter_map(|mut rows| {
        let top = rows.clone().next()?.line;
        Some((top, rows.find(is_header)?, rows))
    });
    let Some((top, row, rows)) = found.min_by_key(|(_, row, _)| (row.line, Reverse(row.width)))
    else {
        let titles = [ID_TITLES, NAME_TITLES].concat().join(", ");
        let reason = format!(
            "there is no header: no row has a cell that says one of {titles}; put one above the dishes"
        );
        return Err(InputError::Invalid(TextError::at(1, reason)));
    };
    if top < row.line {
        let what = format!("all that stands above the header on line {} is left out", row.line);
        notices.add("rows_above_header", TextError::at(top, what));
    }
    Ok((Header::of(row)?, rows))
}

fn is_header(row: &Row) -> bool {
    let titles = || ID_TITLES.iter().chain(&NAME_TITLES);
    row.cells.iter().any(|cell| titles().any(|title| title.eq_ignore_ascii_case(&cell.text)))
}

/// Of a line such as `sep=;`.
fn declared_separator(line: &str) -> Option<u8> {
    let (word, rest) = line.trim_start_matches(['"', ' ']).split_once('=')?;
    let separator = rest.bytes().next().filter(|it| SEPARATORS.contains(it) || *it == b'|')?;
    let is_alone = trimmed(rest.trim_matches(['"', separator.into()])).is_empty();
    (word.eq_ignore_ascii_case("sep") && is_alone).then_some(separator)
}
