//! Takes from a text all that a reader overlooks.

use std::borrow::Cow;

use icu_casemap::CaseMapper;
use icu_normalizer::DecomposingNormalizerBorrowed;
use icu_properties::props::{
    BinaryProperty, CanonicalCombiningClass, Dash, DefaultIgnorableCodePoint, EnumeratedProperty,
};

use crate::model::effort;

/// A regional flag is this, followed by its region's code in invisible tag characters.
const BLACK_FLAG: char = '🏴';

/// The manual lists what does not count. The result is empty for a blank text.
pub(super) fn fold(text: &str) -> Cow<'_, str> {
    effort::count(text.len());
    let is_plain = |word: &str| {
        !word.is_empty() && word.bytes().all(|it| it.is_ascii_graphic() && !it.is_ascii_uppercase())
    };
    if text.split(' ').all(is_plain) {
        return text.into();
    }
    // Unicode's compatibility caseless match, in which each step can make work for the other.
    let case = CaseMapper::new();
    let visible = visible(text);
    let canonical = DecomposingNormalizerBorrowed::new_nfd().normalize(&visible);
    let compatible = DecomposingNormalizerBorrowed::new_nfkd();
    let cased = case.fold_string(&canonical);
    let once = compatible.normalize(&cased);
    match case.fold_string(&once) {
        same if same == once => plain_letters(&once),
        cased => plain_letters(&compatible.normalize(&cased)),
    }
    .into()
}

fn visible(text: &str) -> String {
    let mut is_in_flag = false;
    let is_kept = |&character: &char| {
        let is_region = is_in_flag && matches!(character, '\u{e0020}'..='\u{e007f}');
        is_in_flag = is_region || character == BLACK_FLAG || is_in_flag && is_invisible(character);
        is_region || !is_invisible(character)
    };
    text.chars().filter(is_kept).collect()
}

fn is_invisible(character: char) -> bool {
    DefaultIgnorableCodePoint::for_char(character)
        || character.is_control() && !character.is_whitespace()
}

/// With one kind of space, apostrophe, dash and i, and without the marks that capitals drop.
fn plain_letters(decomposed: &str) -> String {
    let mut plain = String::with_capacity(decomposed.len());
    let mut letter = ' ';
    for character in decomposed.trim().chars() {
        let character = match (letter, character) {
            (_, '’' | '‘' | '‛' | 'ʼ' | '′') => '\'',
            // Turkish pairs I with ı and İ with i, and a list does not say its language.
            (_, 'ı') => 'i',
            ('i', '\u{307}') | ('α'..='ω', '\u{300}' | '\u{301}' | '\u{342}') => continue,
            _ if character.is_whitespace() && plain.ends_with(' ') => continue,
            _ if character.is_whitespace() => ' ',
            _ if Dash::for_char(character) => '-',
            _ => character,
        };
        if CanonicalCombiningClass::for_char(character) == CanonicalCombiningClass::NotReordered {
            letter = character;
        }
        plain.push(character);
    }
    plain
}

pub(crate) fn is_blank(text: &str) -> bool {
    text.chars().all(|character| character.is_whitespace() || is_invisible(character))
}

#[cfg(test)]
mod tests {
    use icu_normalizer::ComposingNormalizerBorrowed;

    use super::*;
    use crate::support::for_seeds;

    const ENGLAND: &str = "🏴\u{e0067}\u{e0062}\u{e0065}\u{e006e}\u{e0067}\u{e007f}";
    const SCOTLAND: &str = "🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}";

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
            let length = rng.usize(1..8);
            let block = &blocks[rng.usize(..blocks.len())];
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
            &["σούπας", "ΣΟΎΠΑΣ", "ΣΟΥΠΑΣ"],
            &["ταΐζω", "ΤΑΪΖΩ"],
            &["cow's milk", "cow’s milk", "COW‘S MILK", "cowʼs milk"],
            &["gluten-free", "gluten\u{2011}free", "gluten–free", "gluten—free", "gluten−free"],
            &[ENGLAND, &ENGLAND.replace('🏴', "🏴\u{fe0f}")],
            &["ᾠά", "ὨΙΆ", "ω\u{345}\u{313}α\u{301}"],
            &["tree nuts", " Tree\u{a0}\u{3000}nuts\t", "\u{feff}tree nu\u{ad}ts\u{200b}"],
            &["🌶", "🌶\u{fe0f}"],
        ] {
            assert!(same.iter().all(|other| fold(other) == fold(same[0])), "{same:?}");
        }
        for (one, other) in [
            ("pâté", "pâte"),
            ("żur", "zur"),
            ("ír", "ir"),
            ("パン", "バン"),
            ("παϊδάκια", "παιδάκια"),
            ("gluten-free", "gluten free"),
            (ENGLAND, SCOTLAND),
            (ENGLAND, "🏴"),
        ] {
            assert_ne!(fold(one), fold(other));
        }
    }
}
