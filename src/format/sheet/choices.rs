//! What the caller says about a table.

use encoding_rs::Encoding;

use super::columns::{Role, Title};
use crate::format::text;
use crate::model::{Excerpt, is_same_tag};

/// The roles that a caller can give, by the names of their parameters.
const ROLES: [(&str, Role); 7] = [
    ("name", Role::Name),
    ("id", Role::Id),
    ("cost", Role::Cost),
    ("benefit", Role::Benefit),
    ("course", Role::Course),
    ("tags", Role::Tags),
    ("ignore", Role::Nothing),
];

#[derive(Default)]
pub(crate) struct Choices {
    /// Each with the title of its column.
    pub(super) roles: Vec<(Role, String)>,
    pub(crate) sheet: Option<String>,
    pub(crate) encoding: Option<&'static Encoding>,
}

impl Choices {
    /// Takes one parameter of a query. An empty value says nothing.
    pub(crate) fn set(&mut self, parameter: &str, value: &str) -> Result<(), String> {
        match parameter {
            "sheet" | "encoding" if value.is_empty() => {}
            "sheet" => self.sheet = Some(value.to_owned()),
            "encoding" => self.encoding = Some(text::encoding(value)?),
            role => self.give(role, value)?,
        }
        Ok(())
    }

    /// Gives a `role` to the column with this `title`.
    pub(crate) fn give(&mut self, role: &str, title: &str) -> Result<(), String> {
        let Some(&(name, role)) = ROLES.iter().find(|it| it.0 == role) else {
            let all = ROLES.map(|it| it.0).join(", ");
            return Err(format!("there is no role \"{}\"; the roles are {all}", Excerpt(role)));
        };
        if title.trim().is_empty() {
            return Ok(());
        }
        if role.is_single() && self.has(role) {
            return Err(format!("{name} is given twice, but only one column can be that"));
        }
        if self.role_of(title).is_some_and(|earlier| earlier != role) {
            return Err(format!("the column \"{}\" is given two roles", Excerpt(title)));
        }
        self.roles.push((role, title.to_owned()));
        Ok(())
    }

    /// What holds for another file too.
    pub(crate) fn of_text(&self) -> Self {
        Self { encoding: self.encoding, ..Self::default() }
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.roles.iter().any(|it| it.0 == role)
    }

    pub(super) fn role_of(&self, title: &str) -> Option<Role> {
        self.roles.iter().find(|it| is_same_tag(&it.1, title)).map(|it| it.0)
    }

    /// Whether a cell with this text may be the title above the dishes' names or ids.
    pub(super) fn names_dishes(&self, text: &str) -> bool {
        match self.roles.iter().find(|it| it.0 == Role::Name) {
            Some((_, title)) => is_same_tag(title, text),
            None => Title::of(text).names_dishes(),
        }
    }
}
