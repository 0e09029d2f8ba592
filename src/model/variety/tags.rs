//! Tells which spellings are one tag.

use std::borrow::Cow;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use icu_casemap::CaseMapper;
use icu_normalizer::DecomposingNormalizerBorrowed;
use icu_properties::props::{
    BinaryProperty, CanonicalCombiningClass, DefaultIgnorableCodePoint, EnumeratedProperty,
};

/// Bounds the search for a near tag, in cells of the tables of edit distance.
const NEAREST_CELLS: usize = 4_000_000;

/// Tags that a reader takes for the same have the same id. Ids count up from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TagId(pub(crate) u32);

/// What is left of a text without its letter case, its normal form, its invisible characters and
/// the kind and number of its spaces. It is empty for a blank text.
pub(crate) fn fold(text: &str) -> Cow<'_, str> {
    let is_plain = |word: &str| {
        !word.is_empty() && word.bytes().all(|it| it.is_ascii_graphic() && !it.is_ascii_uppercase())
    };
    if text.split(' ').all(is_plain) {
        return text.into();
    }
    // Unicode's compatibility caseless match, in which each step can make work for the other.
    let (case, visible) = (CaseMapper::new(), text.replace(is_invisible, ""));
    let canonical = DecomposingNormalizerBorrowed::new_nfd().normalize(&visible);
    let compatible = DecomposingNormalizerBorrowed::new_nfkd();
    let once = compatible.normalize(&case.fold_string(&canonical)).into_owned();
    let twice = compatible.normalize(&case.fold_string(&once)).into_owned();
    let words: Vec<&str> = twice.split_whitespace().collect();
    one_i(&words.join(" ")).into()
}

fn is_invisible(character: char) -> bool {
    DefaultIgnorableCodePoint::for_char(character)
        || character.is_control() && !character.is_whitespace()
}

/// Turkish pairs I with ı and İ with i, and a list does not say which language it is in.
fn one_i(folded: &str) -> String {
    let mut letter = ' ';
    let undotted = folded.chars().map(|it| if it == 'ı' { 'i' } else { it }).filter(|&character| {
        if CanonicalCombiningClass::for_char(character) == CanonicalCombiningClass::NotReordered {
            letter = character;
        }
        (letter, character) != ('i', '\u{307}')
    });
    undotted.collect()
}

/// Compared as it folds. The folded text is not kept, since it can be eleven times as long.
#[derive(Clone, Copy, Eq)]
struct Spelling<'a>(&'a str);

impl PartialEq for Spelling<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || fold(self.0) == fold(other.0)
    }
}

impl Hash for Spelling<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        fold(self.0).hash(state);
    }
}

/// The tags that the dishes have.
pub(super) struct Vocabulary<'a> {
    ids: HashMap<Spelling<'a>, TagId>,
    /// By id: the first that was seen.
    spellings: Vec<&'a str>,
}

impl<'a> Vocabulary<'a> {
    pub(super) fn with_capacity(tags: usize) -> Self {
        Self { ids: HashMap::with_capacity(tags), spellings: Vec::new() }
    }

    /// A blank text is no tag.
    pub(super) fn add(&mut self, text: &'a str) -> Option<TagId> {
        (!is_blank(text)).then(|| {
            *self.ids.entry(Spelling(text)).or_insert_with(|| {
                self.spellings.push(text);
                TagId(self.spellings.len() as u32 - 1)
            })
        })
    }

    pub(super) fn get(&self, text: &str) -> Option<TagId> {
        self.ids.get(&Spelling(text)).copied()
    }

    /// The tag that is the fewest slips of the keyboard away, if they touch at most a third of it.
    pub(super) fn nearest(&self, text: &str) -> Option<&'a str> {
        let (text, mut cells) = (fold(text), 0);
        let distances = self.spellings.iter().map_while(|&spelling| {
            let other = fold(spelling);
            cells += (text.len() + 16) * (other.len() + 16);
            let length = text.chars().count().max(other.chars().count());
            (cells <= NEAREST_CELLS)
                .then(|| (strsim::osa_distance(&text, &other), length, spelling))
        });
        let near = distances.filter(|&(distance, length, _)| 3 * distance <= length);
        near.min_by_key(|&(distance, ..)| distance).map(|(.., spelling)| spelling)
    }
}

pub(super) fn is_blank(text: &str) -> bool {
    text.chars().all(|character| character.is_whitespace() || is_invisible(character))
}

#[cfg(test)]
mod tests {
    use icu_normalizer::ComposingNormalizerBorrowed;

    use super::*;
    use crate::support::for_seeds;

    #[test]
    fn a_tag_matches_itself_in_every_normal_form_and_letter_case() {
        // Latin, accents, Greek, Cyrillic, Armenian, Hangul, letterlike signs, ligatures, wide
        // forms.
        let blocks = [
            0x20..0x250,
            0x300..0x345,
            0x370..0x590,
            0x1100..0x1200,
            0x1E00..0x2190,
            0x3300..0x3400,
            0xFB00..0xFB18,
            0xFF00..0xFFF0,
            0..0x11_0000,
        ];
        for_seeds(3000, |rng| {
            let (length, block) = (rng.usize(1..8), &blocks[rng.usize(..blocks.len())]);
            let character = |_| {
                let block = if rng.bool() { block } else { &blocks[rng.usize(..blocks.len())] };
                char::from_u32(rng.u32(block.clone()))
            };
            let tag: String = (0..length).filter_map(character).collect();
            // The Greek iota subscript is an accent whose capital is a letter, so a change of case
            // moves it past the accents that follow.
            if DecomposingNormalizerBorrowed::new_nfkd().normalize(&tag).contains('\u{345}') {
                return;
            }
            for cased in [tag.clone(), tag.to_lowercase(), tag.to_uppercase()] {
                for form in [
                    ComposingNormalizerBorrowed::new_nfc().normalize(&cased),
                    ComposingNormalizerBorrowed::new_nfkc().normalize(&cased),
                    DecomposingNormalizerBorrowed::new_nfd().normalize(&cased),
                    DecomposingNormalizerBorrowed::new_nfkd().normalize(&cased),
                ] {
                    assert_eq!(fold(&form), fold(&tag), "{form:?} for {tag:?}");
                    assert_eq!(is_blank(&form), fold(&tag).is_empty(), "{form:?}");
                }
            }
        });
    }

    #[test]
    fn only_what_a_reader_overlooks_is_folded_away() {
        for same in [
            &["ıspanaklı", "ISPANAKLI", "İspanakli", "i\u{307}spanakli"][..],
            &["gratiné", "GRATINE\u{301}", "ｇｒａｔｉｎé"],
            &["süß", "SÜSS", "SÜẞ"],
            &["σούπας", "ΣΟΎΠΑΣ"],
            &["ᾠά", "ὨΙΆ", "ω\u{345}\u{313}α\u{301}"],
            &["tree nuts", " Tree\u{a0}\u{3000}nuts\t", "\u{feff}tree nu\u{ad}ts\u{200b}"],
            &["🌶", "🌶\u{fe0f}"],
        ] {
            assert!(same.iter().all(|other| fold(other) == fold(same[0])), "{same:?}");
        }
        for (one, other) in [("pâté", "pâte"), ("żur", "zur"), ("ír", "ir"), ("パン", "バン")]
        {
            assert_ne!(fold(one), fold(other));
        }
    }
}
