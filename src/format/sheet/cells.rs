//! What a cell says, where it is no [number](super::numbers): yes or no, nothing, or some tags.

use super::grid::trimmed;
use crate::model::is_blank;

const YES: &str = "yes y true x ja j wahr oui o vrai sí si sì s sim verdadero verdadeiro vero waar tak prawda да истина \
                   ya iya はい あり 有 예 네 是 ✓ ✔ ✔️ ✅ ☑ √ ○ 〇 ◯ ● •";
const NO: &str = "n f false falsch faux falso onwaar fałsz ложь いいえ 아니오 아니요 否 ✗ ✘ ❌ × ☐";
/// These say no, and they are no tag either.
const NONE: &str = "no none nil nein kein keine non aucun aucune ninguno ninguna não nao nenhum nenhuma nessuno nee \
                    geen nie brak нет tidak なし 無し 無 없음 无";
/// A value that is not known.
const BLANKS: &str = "- -- --- – — − ― ー ? n/a n.a. n.a na #n/a #nv nan null unknown k.a. n.d. nd";

fn is_among(text: &str, list: &str) -> bool {
    // Spares the long and the numeric cells a copy.
    if text.len() > 24 || text.starts_with(|it: char| it.is_ascii_digit()) {
        return false;
    }
    let text = text.to_lowercase();
    list.contains(&text) && list.split(' ').any(|word| word == text)
}

pub(super) fn is_unknown(text: &str) -> bool {
    is_among(text, BLANKS)
}

/// Whether it says yes, if it says that or no.
pub(super) fn flag(text: &str) -> Option<bool> {
    match text {
        _ if text == "1" || is_among(text, YES) => Some(true),
        _ if text == "0" || is_among(text, NO) || is_among(text, NONE) => Some(false),
        _ => None,
    }
}

/// The tags of a cell. A list of `allergens` is cut wherever it may be, since a ban must find each.
pub(super) fn tags(text: &str, allergens: bool) -> impl Iterator<Item = &str> {
    let are_codes = allergens && !text.contains(char::is_alphabetic);
    let is_cut = move |it: char| {
        ",;|\n\r、，；".contains(it)
            || allergens && "/&+()・".contains(it)
            || are_codes && ". ".contains(it)
    };
    // A program's list, such as `['egg', 'milk']`.
    let list = text.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
    let quotes: &[char] = if list.is_some() { &['\'', '"'] } else { &[] };
    let text = if is_unknown(text) { "" } else { list.unwrap_or(text) };
    let pieces = text.split(is_cut).map(move |piece| trimmed(piece).trim_matches(quotes));
    pieces.filter(|tag| !is_blank(tag) && !is_among(tag, NONE))
}
