//! What the command supplies beside a request's text, and the dishes that its menu files name.

use std::collections::HashMap;
use std::mem::replace;

use super::courses::CourseNames;
use super::menus::{LONGEST_COURSE, Tense};
use super::references::Reference;
use crate::format::json::labels::{Id, Labels};
use crate::format::json::walk::At;
use crate::format::menu_file::{MenuCell, MenuFile};
use crate::format::table::{CLOSED, DAY_TITLES, DISH_TITLE};
use crate::format::text::{printable, without_apostrophes};
use crate::model::{
    DishId, Excerpt, MAX_FAULTS, Serving, StatedCourse, StatedMenu, Statement, TagId, Vocabulary,
    is_same_tag,
};

/// Between two names in a cell. A name may have these too.
const PARTINGS: [char; 5] = [';', '\n', ',', '+', '&'];
/// The most of those in a name that shares its cell.
const MOST_PARTINGS: usize = 8;

/// Each replaces the request's own, but for the courses, which only stand in for them.
#[derive(Default)]
pub(crate) struct Supplied {
    pub(crate) days: Option<u32>,
    /// A JSON list.
    pub(crate) dishes: Option<Vec<u8>>,
    pub(crate) courses: Vec<String>,
    /// The oldest first.
    pub(crate) history: Vec<MenuFile>,
    pub(crate) previous: Option<MenuFile>,
    pub(crate) menu: Option<MenuFile>,
}

impl Supplied {
    pub(super) fn has(&self, field: &str) -> bool {
        match field {
            "days" => self.days.is_some(),
            "dishes" => self.dishes.is_some(),
            "history" => !self.history.is_empty(),
            "previous" => self.previous.is_some(),
            "menu" => self.menu.is_some(),
            _ => false,
        }
    }

    pub(super) fn has_menus(&self) -> bool {
        ["history", "previous", "menu"].into_iter().any(|field| self.has(field))
    }

    pub(super) fn stated_courses(&self) -> Vec<StatedCourse> {
        let course = |tag: &String| StatedCourse {
            tag: tag.clone(),
            min: 1,
            max: 1,
            ..StatedCourse::default()
        };
        self.courses.iter().map(course).collect()
    }
}

/// Each text by which a file may call a dish. Those that come first are taken first.
pub(super) fn spellings(labels: &Labels) -> Vec<(String, DishId)> {
    let mut all = Vec::from_iter(labels.titles().into_iter().zip((0..).map(DishId::from_index)));
    for (label, dish) in labels.dishes.iter().zip((0..).map(DishId::from_index)) {
        let [name, id] = [label.name.clone(), label.id.as_ref().map(Id::key)];
        let both = name.as_ref().zip(id.as_ref()).map(|(name, id)| format!("{name} ({id})"));
        all.extend([both, name, id].into_iter().flatten().map(|text| (printable(&text), dish)));
    }
    all.into_iter().map(|(text, dish)| (without_apostrophes(&text), dish)).collect()
}

pub(super) struct FileReader<'a> {
    names: Vocabulary<'a>,
    /// By name. Only a file of an earlier release has names that fit several.
    dishes: HashMap<TagId, Vec<DishId>>,
    courses: &'a CourseNames<'a>,
    /// By course: whether each dish has its tag.
    members: Vec<Vec<bool>>,
    pub(super) warnings: Vec<String>,
}

impl<'a> FileReader<'a> {
    pub(super) fn new(
        spellings: &'a [(String, DishId)],
        courses: &'a CourseNames<'a>,
        statement: &Statement,
    ) -> Self {
        let mut names = Vocabulary::with_capacity(spellings.len());
        let mut dishes: HashMap<TagId, Vec<DishId>> = HashMap::new();
        for (text, dish) in spellings {
            names.add(text).inspect(|&name| dishes.entry(name).or_default().push(*dish));
        }
        let mut members = Vec::new();
        if !spellings.is_empty() {
            members = vec![vec![false; spellings.len()]; statement.courses.len()];
            for (number, tag) in statement.dish_tags() {
                courses
                    .position(tag)
                    .inspect(|&course| members[course][number as usize - 1] = true);
            }
        }
        Self { names, dishes, courses, members, warnings: Vec::new() }
    }

    /// The `files`, one after another, and their servings in the order of their cells.
    pub(super) fn read(
        &mut self,
        at: At,
        files: &[MenuFile],
        tense: Tense,
    ) -> (StatedMenu<DishId>, Vec<Serving<Reference>>) {
        let mut menu = StatedMenu::default();
        let mut all = Vec::new();
        for file in files {
            let courses = self.courses_of(at, file);
            for cell in &file.cells {
                let Some(course) = courses[cell.title] else { continue };
                let day = menu.days as u32 + cell.day;
                let dishes = self.dishes_of(at, file, cell, course, tense);
                all.extend(dishes.into_iter().map(|dish| Serving {
                    day,
                    course: course as u8,
                    dish,
                }));
            }
            menu.days += file.days;
        }
        all.sort_by_key(|serving| (serving.day, serving.course));
        let mut counts = vec![0; menu.days];
        for &Serving { day, course, ref dish } in &all {
            counts[day as usize] += 1;
            match *dish {
                Reference::Listed(dish) => menu.servings.push(Serving { day, course, dish }),
                Reference::Unlisted(_) => menu.unlisted.push(Serving { day, course, dish: () }),
            }
        }
        menu.null_days = (0..).zip(&counts).filter(|it| *it.1 == 0).map(|it| it.0).collect();
        let least = usize::from(tense == Tense::Present);
        let misfit = counts
            .iter()
            .position(|&count| self.courses.is_empty() && !(least..=1).contains(&count));
        if let (Some(day), Some(file), 0) = (misfit, files.first(), at.noted()) {
            at.note(format_args!(
                "{}: day {} has {} dishes, but the plan has no courses, so it needs one",
                file.name,
                day + 1,
                counts[day]
            ));
        }
        (menu, all)
    }

    /// By title.
    fn courses_of(&mut self, at: At, file: &MenuFile) -> Vec<Option<usize>> {
        let mut is_taken = [false; LONGEST_COURSE as usize];
        let course = |title: &String| {
            let title = without_apostrophes(title);
            let course = match self.courses.is_empty() {
                true => is_same_tag(&title, DISH_TITLE).then_some(0),
                false => self.courses.position(&title),
            };
            // A sum may have the title of a course, and comes after it.
            course.filter(|&course| !replace(&mut is_taken[course], true))
        };
        let courses = Vec::from_iter(file.titles.iter().map(course));
        if courses.iter().all(Option::is_none) {
            let wanted = if self.courses.is_empty() {
                format!("\"{DISH_TITLE}\"")
            } else {
                "that of a course of the plan".to_owned()
            };
            at.note(format_args!("{}: no column's title is {wanted}", file.name));
            return courses;
        }
        let mut is_told = Vec::from_iter(
            file.titles.iter().map(|title| DAY_TITLES.iter().any(|it| is_same_tag(it, title))),
        );
        for cell in file
            .cells
            .iter()
            .filter(|cell| courses[cell.title].is_none() && cell.text.contains(char::is_alphabetic))
        {
            if !replace(&mut is_told[cell.title], true) {
                let title = Excerpt(&file.titles[cell.title]);
                self.warn(format!(
                    "{}: {}: the plan has no course \"{title}\", so this column is left out",
                    file.name, cell.place
                ));
            }
        }
        courses
    }

    fn dishes_of(
        &mut self,
        at: At,
        file: &MenuFile,
        cell: &MenuCell,
        course: usize,
        tense: Tense,
    ) -> Vec<Reference> {
        let text = without_apostrophes(&cell.text);
        let mut dishes = Vec::new();
        let mut rest = &*text;
        loop {
            let own = rest.trim_start_matches(|it: char| it == ';' || it.is_whitespace());
            if own.is_empty() {
                break;
            }
            if dishes.len() == LONGEST_COURSE as usize {
                at.note(format_args!(
                    "{}: {}: a cell may have at most {LONGEST_COURSE} dishes",
                    file.name, cell.place
                ));
                break;
            }
            let partings =
                Vec::from_iter(own.match_indices(PARTINGS).map(|it| it.0).take(MOST_PARTINGS + 1));
            let mut ends = [own.len()].into_iter().chain(partings.into_iter().rev());
            let found = ends.find_map(|end| Some((end, self.find(&own[..end], course)?)));
            let end = found.map_or(own.find([';', '\n']).unwrap_or(own.len()), |it| it.0);
            let name = own[..end].trim();
            match found {
                Some((_, dish)) => dishes.push(Reference::Listed(dish)),
                None if is_same_tag(name, CLOSED) || is_same_tag(name, "-") => {}
                None => {
                    self.tell_unknown(at, &format!("{}: {}", file.name, cell.place), name, tense);
                    dishes.push(Reference::Unlisted(Id::Text(name.to_owned())));
                }
            }
            rest = own.get(end + 1..).unwrap_or_default();
        }
        dishes
    }

    /// Of several with this name, the first that the course has.
    fn find(&self, name: &str, course: usize) -> Option<DishId> {
        // No spelling is longer, and a long cell is spared its folding.
        let dishes = self.dishes.get(&self.names.get(name.get(..name.len().min(3_000))?)?)?;
        let is_member =
            |dish: &&DishId| self.members.get(course).is_some_and(|it| it[dish.index()]);
        dishes.iter().find(is_member).or(dishes.first()).copied()
    }

    fn tell_unknown(&mut self, at: At, place: &str, name: &str, tense: Tense) {
        if self.warnings.len() + at.noted() >= MAX_FAULTS && tense != Tense::Present
            || at.noted() >= MAX_FAULTS
        {
            return;
        }
        let advice =
            self.names.nearest(name).map(|near| format!("; did you mean \"{}\"?", Excerpt(near)));
        let [name, advice] = [Excerpt(name).to_string(), advice.unwrap_or_default()];
        match tense {
            Tense::Present => at.note(format_args!("{place}: no dish is called \"{name}\"{advice}")),
            Tense::Past(_) => self.warn(format!("{place}: no dish is called \"{name}\", so it is taken for one that has left the list{advice}")),
        }
    }

    fn warn(&mut self, warning: String) {
        if self.warnings.len() < MAX_FAULTS {
            self.warnings.push(warning);
        }
    }
}
