//! Tells which spellings are one tag, and which tag a misspelt one may mean.

mod fold;

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use self::fold::fold;
pub(crate) use self::fold::is_blank;
use crate::model::effort;

/// What all searches for a near tag may take together, in cells of the tables of edit distance: at
/// the start, and more for each byte of text that is added.
const NEAREST_CELLS: [usize; 2] = [1_000_000, 8];

/// Tags that a reader takes for the same have the same id. Ids count up from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TagId(pub(crate) u32);

/// Whether a reader takes two texts for the same.
pub(crate) fn is_same_tag(one: &str, other: &str) -> bool {
    // Folding makes a text at most eleven times as long, so a far longer one is spared it.
    let [shorter, longer] = [one.len().min(other.len()), one.len().max(other.len())];
    longer <= 11 * shorter + 100 && fold(one.trim()) == fold(other.trim())
}

/// Folds each text once.
pub(crate) struct Vocabulary<'a> {
    /// By a fingerprint of the folded text, which itself can be eleven times as long as the
    /// spelling. Its key is secret, so two texts share one with a chance of 2⁻¹²⁸.
    ids: HashMap<[u64; 2], TagId>,
    key: RandomState,
    /// By id: the first that was seen, and the number of characters that it folds to.
    spellings: Vec<(&'a str, usize)>,
    cells_left: usize,
}

impl<'a> Vocabulary<'a> {
    /// A table that grows holds its old entries beside its new ones, which would set the peak.
    pub(crate) fn with_capacity(texts: usize) -> Self {
        let ids = HashMap::with_capacity(texts);
        let spellings = Vec::with_capacity(texts);
        Self { ids, key: RandomState::new(), spellings, cells_left: NEAREST_CELLS[0] }
    }

    /// A blank text is no tag.
    pub(crate) fn add(&mut self, text: &'a str) -> Option<TagId> {
        let text = text.trim();
        let next = TagId(self.spellings.len() as u32);
        let folded = Some(fold(text)).filter(|folded| !folded.is_empty())?;
        self.cells_left += NEAREST_CELLS[1] * text.len();
        let id = *self.ids.entry(self.fingerprint(&folded)).or_insert(next);
        if id == next {
            self.spellings.push((text, folded.chars().count()));
        }
        Some(id)
    }

    pub(crate) fn get(&self, text: &str) -> Option<TagId> {
        self.ids.get(&self.fingerprint(&fold(text.trim()))).copied()
    }

    /// The first that was added.
    pub(crate) fn spelling(&self, tag: TagId) -> &'a str {
        self.spellings[tag.0 as usize].0
    }

    /// The first spelling of each tag, in the order in which they were added.
    pub(crate) fn spellings(&self) -> impl Iterator<Item = &'a str> {
        self.spellings.iter().map(|it| it.0)
    }

    fn fingerprint(&self, folded: &str) -> [u64; 2] {
        [0_u8, 1].map(|half| self.key.hash_one((half, folded)))
    }

    /// The tag that is the fewest slips of the keyboard away, if they touch at most a third of it.
    pub(crate) fn nearest(&mut self, text: &str) -> Option<&'a str> {
        let text = fold(text.trim());
        let length = text.chars().count();
        let is_near = |distance: usize, other: usize| 3 * distance <= length.max(other);
        let candidates = self.spellings.iter().filter(|it| is_near(length.abs_diff(it.1), it.1));
        let distances = candidates.map_while(|&(spelling, other)| {
            let cells = (length + 16) * (other + spelling.len() / 4 + 4);
            self.cells_left = self.cells_left.checked_sub(cells)?;
            effort::count(cells / 8);
            Some((strsim::osa_distance(&text, &fold(spelling)), other, spelling))
        });
        let near = distances.filter(|&(distance, other, _)| is_near(distance, other));
        near.min_by_key(|&(distance, ..)| distance).map(|(.., spelling)| spelling)
    }
}
