//! The second stage: from a grid to columns with roles.
//!
//! A column's [`title`] is looked up among the [`words`], and its [`contents`] are counted. The two decide its
//! role, where the caller has not.

mod contents;
mod header;
mod roles;
mod title;
mod words;

use std::collections::HashSet;

use self::contents::Contents;
pub(super) use self::contents::is_same_unit;
pub(crate) use self::roles::Role;
pub(super) use self::title::Title;
use self::words::Sense;
use super::grid::{CellGrid, GridCell, GridRow};
use super::notices::Notices;
use super::numbers::Mark;
use super::{Choices, Reading};
use crate::format::text::TextError;
use crate::model::range::{DISH_AMOUNTS, FADE, MAX_SERVINGS, MIN_GAP, MIN_SERVINGS};
use crate::model::{Excerpt, Vocabulary, is_same_tag, quoted_list};

/// In the order in which they are awarded.
const SINGLE_ROLES: [Role; 9] = [
    Role::Count(&MIN_SERVINGS),
    Role::Count(&MAX_SERVINGS),
    Role::Count(&MIN_GAP),
    Role::Count(&FADE),
    Role::Id,
    Role::Name,
    Role::Course,
    Role::Cost,
    Role::Benefit,
];

#[derive(Default)]
pub(super) struct SheetColumn<'a> {
    /// From 1.
    pub(super) number: usize,
    /// It may be empty.
    pub(super) title: String,
    meaning: Title,
    contents: Contents<'a>,
    /// `None` until it has one.
    role: Option<Role>,
    /// `None` where nothing settles it.
    pub(super) mark: Option<Mark>,
}

impl SheetColumn<'_> {
    pub(super) fn role(&self) -> Role {
        self.role.unwrap_or(Role::Nothing)
    }

    /// The one in its title, or else nothing.
    pub(super) fn currency(&self) -> &str {
        self.meaning.currency.as_deref().unwrap_or_default()
    }

    pub(super) fn has_allergens(&self) -> bool {
        self.meaning.has(Sense::Allergens)
    }
}

pub(super) struct Columns<'a> {
    /// By number, less 1.
    pub(super) list: Vec<SheetColumn<'a>>,
    /// Those below the header, but for its repeats and for totals.
    pub(super) rows: Vec<GridRow<'a>>,
    /// Whether a row with one cell is a heading.
    pub(super) has_headings: bool,
    /// The header's.
    pub(super) line: usize,
}

impl<'a> Columns<'a> {
    pub(super) fn of(
        grid: &'a CellGrid,
        choices: &Choices,
        notices: &mut Notices,
    ) -> Result<Self, TextError> {
        let mut columns = Self::below_header(grid, choices, notices)?;
        for (role, title) in &choices.roles {
            columns.choose(*role, title)?;
        }
        columns.count_contents();
        for role in SINGLE_ROLES {
            roles::award(role, &mut columns.list, columns.line)?;
        }
        columns.check_names()?;
        columns.give_other_roles(notices)?;
        columns.settle_marks(grid.separator);
        Ok(columns)
    }

    pub(super) fn with(&self, role: Role) -> Option<&SheetColumn<'a>> {
        self.list.iter().find(|column| column.role == Some(role))
    }

    pub(super) fn readings(&self) -> Vec<Reading> {
        let shown = self.list.iter().filter(|it| !it.title.is_empty() || it.contents.cells > 0);
        shown.map(|it| Reading { title: it.title.clone(), read_as: it.role() }).collect()
    }

    fn below_header(
        grid: &'a CellGrid,
        choices: &Choices,
        notices: &mut Notices,
    ) -> Result<Self, TextError> {
        let mut rows = Vec::from_iter(grid.rows());
        let top = *rows.first().ok_or_else(|| TextError::at(1, "the table is empty"))?;
        let width = rows.iter().map(|row| row.last_column()).max().unwrap_or(0);
        let mut list = Vec::from_iter(
            (1..=width).map(|number| SheetColumn { number, ..SheetColumn::default() }),
        );
        let header =
            header::find(grid, choices).and_then(|position| rows.drain(..=position).next_back());
        let line = header.unwrap_or(top).line;
        if top.line < line {
            let what = format!("all that stands above the header on line {line} is left out");
            notices.add("rows_above_header", TextError::at(top.line, what));
        }
        match header {
            Some(header) => header::check_widths(header, &rows)?,
            None => list[width - 1].role = Some(Role::Name),
        }
        for cell in header.iter().flat_map(|row| row.cells()) {
            let column = &mut list[cell.column - 1];
            column.title = cell.one_line();
            column.meaning = Title::of(&column.title);
        }
        let title_words = HashSet::from_iter(list.iter().flat_map(|it| it.meaning.words.clone()));
        let may_name = |cell: &GridCell| {
            let SheetColumn { title, meaning, .. } = &list[cell.column - 1];
            match choices.has(Role::Name) {
                true => choices.names_dishes(title),
                false => header.is_none() || meaning.may_name_dishes(),
            }
        };
        rows.retain(|row| {
            let is_title =
                |cell: GridCell| is_same_tag(&cell.one_line(), &list[cell.column - 1].title);
            let (code, what) = match () {
                _ if row.cells().all(is_title) => ("repeated_header", "repeats the header"),
                _ if row
                    .cells()
                    .filter(may_name)
                    .take(4)
                    .any(|it| title::is_sum(it.text, &title_words)) =>
                {
                    ("total_row", "is a total")
                }
                _ => return true,
            };
            notices.add(code, TextError::at(row.line, format!("this row {what}, and is left out")));
            false
        });
        if rows.is_empty() {
            let reason = "there is no dish below the header; if curl sent it, use --data-binary, since -d drops the line breaks";
            return Err(TextError::at(line, reason));
        }
        let lone = rows.iter().filter(|row| row.cells().len() == 1).count();
        let has_headings = rows[0].cells().len() == 1 && 2 * lone <= rows.len();
        Ok(Self { list, rows, has_headings, line })
    }

    fn titles(&self) -> String {
        quoted_list(self.list.iter().map(|it| &*it.title).filter(|title| !title.is_empty()))
    }

    fn choose(&mut self, role: Role, title: &str) -> Result<(), TextError> {
        let mut count = 0;
        for column in self.list.iter_mut().filter(|it| is_same_tag(&it.title, title)) {
            column.role = Some(role);
            count += 1;
        }
        let title = Excerpt(title);
        let reason = match count {
            0 => format!("there is no column \"{title}\"; the titles are {}", self.titles()),
            2.. if role.is_single() => {
                format!("{count} columns have the title \"{title}\"; rename one")
            }
            _ => return Ok(()),
        };
        Err(TextError::at(self.line, reason))
    }

    fn count_contents(&mut self) {
        let dishes = self.rows.iter().filter(|row| !self.has_headings || row.cells().len() > 1);
        for cell in dishes.flat_map(|row| row.cells()) {
            self.list[cell.column - 1].contents.add(cell);
        }
        // Ticks in a column that is chosen for tags give its title, and not a tag "x".
        for column in
            self.list.iter_mut().filter(|it| it.role == Some(Role::Tags) && it.contents.is_flags())
        {
            column.role = Some(Role::Flag);
        }
    }

    /// Ids can stand in for the names, unless some other column may hold those.
    fn check_names(&self) -> Result<(), TextError> {
        let may_be_names = |SheetColumn { role, meaning, contents, .. }: &SheetColumn| {
            role.is_none()
                && meaning.sense().is_none()
                && !contents.is_numeric()
                && !contents.is_flags()
                && !contents.repeats()
        };
        let has_ids_alone = self.with(Role::Id).is_some() && !self.list.iter().any(may_be_names);
        if self.with(Role::Name).is_some() || has_ids_alone {
            return Ok(());
        }
        let reason = format!(
            "no column is known to hold the dishes' names; the titles are {}; {}; if those are no titles, add a row of them",
            self.titles(),
            roles::how_to_choose(Role::Name)
        );
        Err(TextError::at(self.line, reason))
    }

    fn give_other_roles(&mut self, notices: &mut Notices) -> Result<(), TextError> {
        let line = self.line;
        let at = |column: &SheetColumn, reason: String| {
            TextError::in_cell(
                line,
                column.number,
                format!("\"{}\" {reason}", Excerpt(&column.title)),
            )
        };
        for column in self.list.iter_mut().filter(|column| column.role.is_none()) {
            match column.other_role() {
                Ok(role) => column.role = Some(role),
                Err(_) if column.title.is_empty() && column.contents.cells == 0 => {}
                Err(why) => {
                    notices.add("column_ignored", at(column, format!("is left out, since {why}")))
                }
            }
        }
        let most = DISH_AMOUNTS.max as usize;
        if self.list.iter().filter(|column| column.role().is_amount()).count() > most {
            let flags =
                self.list.iter_mut().filter(|column| column.role == Some(Role::FlagAndAmount));
            flags.for_each(|column| column.role = Some(Role::Flag));
        }
        let amounts = Vec::from_iter(self.list.iter().filter(|column| column.role().is_amount()));
        if let Some(column) = amounts.get(most) {
            return Err(at(
                column,
                format!(
                    "is one column of numbers too many, since a dish has at most {most} amounts; ignore some"
                ),
            ));
        }
        let mut titles = Vocabulary::with_capacity(amounts.len());
        for (position, column) in amounts.iter().enumerate() {
            if let Some(earlier) =
                titles.add(&column.title).map(|id| id.0 as usize).filter(|&it| it < position)
            {
                return Err(at(
                    column,
                    format!(
                        "is the title of column {} too; remove or rename one",
                        amounts[earlier].number
                    ),
                ));
            }
        }
        Ok(())
    }

    /// A column's own cells come first, then commas between the cells, and then the other columns of numbers.
    fn settle_marks(&mut self, separator: Option<u8>) {
        let sole = |shown: [bool; 2]| match shown {
            [true, false] => Some(Mark::Point),
            [false, true] => Some(Mark::Comma),
            _ => None,
        };
        let numeric = self.list.iter().filter(|column| column.role().is_number());
        let shown = [0, 1].map(|mark| numeric.clone().any(|column| column.contents.marks[mark]));
        let usual = match (separator, sole(shown)) {
            // The two disagree, as where a German spreadsheet saves with commas.
            (Some(b','), Some(Mark::Comma)) => None,
            (Some(b','), _) => Some(Mark::Point),
            (_, others) => others,
        };
        for SheetColumn { contents, mark, .. } in &mut self.list {
            *mark = if contents.marks.contains(&true) { sole(contents.marks) } else { usual };
        }
    }
}
