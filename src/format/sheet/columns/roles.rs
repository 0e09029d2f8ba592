//! Gives each column its role: the caller's, or else the one that its title or its cells show.

use std::cmp::Reverse;
use std::fmt;

use serde::{Serialize, Serializer};

use super::SheetColumn;
use super::words::Sense;
use crate::format::text::TextError;
use crate::model::range::{AMOUNT_NAME, Range};
use crate::model::{Excerpt, StatedTotal, is_blank, is_same_tag};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Name,
    Id,
    Cost,
    Benefit,
    Course,
    /// Another field of a dish, in whole numbers.
    Count(&'static Range),
    Tags,
    /// Yes gives a tag with the column's title.
    Flag,
    FlagAndAmount,
    Amount,
    Nothing,
}

impl Role {
    /// Whether only one column can have it.
    pub(in crate::format::sheet) fn is_single(self) -> bool {
        matches!(
            self,
            Self::Name | Self::Id | Self::Cost | Self::Benefit | Self::Course | Self::Count(_)
        )
    }

    pub(in crate::format::sheet) fn is_amount(self) -> bool {
        matches!(self, Self::Amount | Self::FlagAndAmount)
    }

    pub(in crate::format::sheet) fn is_number(self) -> bool {
        self.is_amount() || matches!(self, Self::Cost | Self::Benefit | Self::Count(_))
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Name => "name",
            Self::Id => "id",
            Self::Cost => "cost",
            Self::Benefit => "benefit",
            Self::Course => "course",
            Self::Count(range) => range.name,
            Self::Tags => "tags",
            Self::Flag => "tag",
            Self::FlagAndAmount => "tag_and_amount",
            Self::Amount => "amount",
            Self::Nothing => "nothing",
        })
    }
}

impl Serialize for Role {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(self)
    }
}

/// How well a column fits a role. The greater is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// Only its cells show it, or it is all there is.
    Faint,
    /// Its title has other words too.
    Loose,
    Plain,
}

/// Gives `role`, which only one can have, to the column that fits it best, if any does.
pub(super) fn award(role: Role, columns: &mut [SheetColumn], line: usize) -> Result<(), TextError> {
    if columns.iter().any(|column| column.role == Some(role)) {
        return Ok(());
    }
    let open =
        columns.iter_mut().filter(|column| column.role.is_none() && column.contents.cells > 0);
    let mut fits = Vec::from_iter(open.filter_map(|column| Some((column.fit(role)?, column))));
    // Of two names, such as the restaurant's and the dish's, the dish's repeats less.
    let rank = |(fit, column): &(Fit, &mut SheetColumn)| match role {
        Role::Name => {
            (*fit > Fit::Faint, !column.contents.repeats(), *fit, column.contents.variety())
        }
        _ => (true, true, *fit, 0),
    };
    fits.sort_by_key(|it| Reverse(rank(it)));
    if let [(fit, one), (other_fit, other), ..] = &fits[..]
        && fit == other_fit
        && role.is_number()
    {
        let [one, title] = [one, other].map(|column| Excerpt(&column.title));
        let reason =
            format!("both \"{one}\" and \"{title}\" could be the {role}; {}", how_to_choose(role));
        return Err(TextError::in_cell(line, other.number, reason));
    }
    if let Some((_, best)) = fits.first_mut() {
        best.role = Some(role);
    }
    Ok(())
}

pub(super) fn how_to_choose(role: Role) -> String {
    match role {
        Role::Count(_) => "remove one".to_owned(),
        _ => format!(
            "choose the column with ?{role}=TITLE, or in the command with --column {role}=TITLE"
        ),
    }
}

impl SheetColumn<'_> {
    fn fit(&self, role: Role) -> Option<Fit> {
        let Self { meaning: title, contents, .. } = self;
        let by_title = if title.is_plain { Fit::Plain } else { Fit::Loose };
        let is_text = !contents.is_numeric() && !contents.is_flags();
        // Words such as "low" and "high" are no prices, but one that stands among prices is an error.
        let has_prices = contents.has_numbers() || title.is_plain && !contents.repeats();
        match (role, title.sense()) {
            (Role::Count(range), _) => (title.count() == Some(range)).then_some(Fit::Plain),
            (Role::Id, _) => title.is_dishes_id().then_some(Fit::Plain),
            (Role::Name, Some(Sense::Name))
                if title.has_only(&[Sense::Name, Sense::Dish, Sense::Meal]) =>
            {
                Some(if contents.is_numeric() { Fit::Faint } else { Fit::Plain })
            }
            (Role::Name, Some(Sense::Dish)) if title.is_plain && is_text => Some(Fit::Plain),
            (Role::Name, Some(Sense::Name | Sense::Dish | Sense::Meal))
                if is_text && !contents.repeats() =>
            {
                Some(Fit::Loose)
            }
            (Role::Name, Some(Sense::Description | Sense::Course))
                if is_text && !contents.repeats() && !contents.is_prose() =>
            {
                Some(Fit::Faint)
            }
            (Role::Name, _)
                if self.title.is_empty() && self.number == 1 && is_text && !contents.repeats() =>
            {
                Some(Fit::Faint)
            }
            (Role::Course, Some(Sense::Course)) if !contents.is_flags() => Some(by_title),
            (Role::Course, Some(Sense::Meal))
                if title.is_plain && is_text && !contents.is_prose() =>
            {
                Some(Fit::Loose)
            }
            // "Total cost" is that of a batch, where another column has a portion's.
            (Role::Cost, Some(Sense::Cost)) if has_prices && !contents.is_percent() => {
                Some(if title.has(Sense::Sum) { Fit::Loose } else { by_title })
            }
            (Role::Cost, _) if contents.has_prices() => Some(Fit::Faint),
            (Role::Cost, None) if title.currency.is_some() && contents.is_numeric() => {
                Some(Fit::Faint)
            }
            (Role::Benefit, Some(Sense::Benefit)) if contents.is_numeric() => Some(by_title),
            _ => None,
        }
    }

    /// Where it has none that only one can have. The error is why it is read as nothing.
    pub(super) fn other_role(&self) -> Result<Role, String> {
        let Self { title, meaning, contents, .. } = self;
        let sense = meaning.sense();
        let has_tags = matches!(sense, Some(Sense::Tags | Sense::Allergens | Sense::Course));
        let objection = match () {
            _ if contents.cells == 0 => "it is empty",
            _ if is_blank(title) => "it has no title",
            _ if !AMOUNT_NAME.holds(title.chars().count() as u64) => "its title is too long",
            _ if matches!(sense, Some(Sense::Counter | Sense::Id)) && !meaning.has(Sense::Tags) => {
                "it numbers rows or other things"
            }
            _ if is_same_tag(title, StatedTotal::COST) && contents.is_numeric() => {
                "no amount may be called so"
            }
            _ if contents.is_flags() => {
                let is_amount = contents.objection_to_amount().is_none();
                return Ok(if is_amount { Role::FlagAndAmount } else { Role::Flag });
            }
            _ => "",
        };
        if !objection.is_empty() {
            return Err(objection.to_owned());
        }
        // "Dietary fibre" has a word for tags too.
        let is_measured =
            contents.is_numeric() && !meaning.is_plain && sense != Some(Sense::Allergens);
        let are_labels =
            contents.repeats() && !contents.is_prose() && sense != Some(Sense::Description);
        match contents.objection_to_amount() {
            _ if has_tags && !is_measured => {
                contents.objection_to_tags().map_or(Ok(Role::Tags), Err)
            }
            None => Ok(Role::Amount),
            Some(objection) if contents.is_numeric() => Err(objection),
            Some(_) if !are_labels => {
                Err("its texts are prose, links or dates, or do not repeat".to_owned())
            }
            Some(_) => contents
                .doubt_of_flags()
                .or(contents.objection_to_tags())
                .map_or(Ok(Role::Tags), Err),
        }
    }
}
