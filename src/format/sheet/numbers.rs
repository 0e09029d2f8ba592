//! Reads a number as people write it: with a decimal point or comma, marks between its thousands, and a unit.

use icu_properties::CodePointMapData;
use icu_properties::props::GeneralCategory;

use super::rows::trimmed;

/// The currencies that are written in letters. Signs are known by their Unicode category.
const CURRENCIES: [&str; 16] = [
    "eur", "usd", "gbp", "chf", "r$", "us$", "a$", "c$", "kr", "kr.", "zł", "kč", "rs", "円", "元",
    "원",
];

/// These part the thousands beside either decimal mark.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The decimal mark. The other one may part the thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

/// A cell that is a number under one decimal mark at least.
pub(super) struct Figure<'a> {
    /// A currency or a percent sign, or else empty.
    pub(super) unit: &'a str,
    /// As JSON spells it, by [`Mark`].
    readings: [Option<String>; 2],
}

impl<'a> Figure<'a> {
    pub(super) fn of(text: &'a str) -> Option<Self> {
        let start = text.find(|it: char| it.is_ascii_digit())?;
        let end = text.rfind(|it: char| it.is_ascii_digit())? + 1;
        // A number may begin with its decimal mark, but a currency may end in a point.
        let has_mark = text[..start].ends_with(['.', ',']) && !is_currency(trimmed(&text[..start]));
        let start = start - usize::from(has_mark);
        let before = trimmed(text[..start].trim_matches(['-', '−']));
        let sign = if text[..start].contains(['-', '−']) { "-" } else { "" };
        let unit = match (before, trimmed(&text[end..])) {
            ("", unit @ ("" | "%")) => unit,
            ("", unit) | (unit, "") if is_currency(unit) => unit,
            _ => return None,
        };
        let readings = [('.', ','), (',', '.')]
            .map(|(mark, other)| Some(sign.to_owned() + &plain(&text[start..end], mark, other)?));
        readings.iter().any(Option::is_some).then_some(Self { unit, readings })
    }

    /// The mark that it shows the table to have.
    pub(super) fn evidence(&self) -> Option<Mark> {
        match self.readings {
            [Some(_), None] => Some(Mark::Point),
            [None, Some(_)] => Some(Mark::Comma),
            _ => None,
        }
    }

    /// As JSON spells it. Without the table's `mark` it may have two readings, which are the error.
    pub(super) fn read(&self, mark: Option<Mark>) -> Result<&str, [&str; 2]> {
        match (&self.readings, mark) {
            ([Some(point), Some(comma)], None) if point != comma => Err([point, comma]),
            ([_, Some(it)], Some(Mark::Comma)) | ([Some(it), _] | [_, Some(it)], _) => Ok(it),
            ([None, None], _) => unreachable!("a figure has a reading"),
        }
    }
}

/// A cent is none, since it would be taken for a whole.
pub(super) fn is_currency(text: &str) -> bool {
    let mut characters = text.chars();
    let is_sign = |it: char| {
        it != '¢'
            && CodePointMapData::<GeneralCategory>::new().get(it) == GeneralCategory::CurrencySymbol
    };
    characters.next().is_some_and(is_sign) && characters.next().is_none()
        || text.len() <= 4 && CURRENCIES.contains(&&*text.to_lowercase())
}

/// The digits with a point for `mark`, and with no needless zeros. `other` may part the thousands.
fn plain(text: &str, mark: char, other: char) -> Option<String> {
    let (text, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let power = exponent.get(1..).map(|it| it.strip_prefix(['+', '-']).unwrap_or(it));
    if !is_digits(fraction) || !power.is_none_or(is_digits) {
        return None;
    }
    let whole = ungrouped(whole, other)?;
    let whole = Some(whole.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
    let fraction = fraction.trim_end_matches('0');
    let point = if fraction.is_empty() { "" } else { "." };
    Some([whole, point, fraction, exponent].concat())
}

/// The last group has three digits. Those before it may have two, as in India.
fn ungrouped(whole: &str, other: char) -> Option<String> {
    let Some(spacer) = whole.chars().find(|it| !it.is_ascii_digit()) else {
        return Some(whole.to_owned());
    };
    let mut groups = whole.split(spacer);
    let (first, last) = groups.next().zip(groups.next_back())?;
    let is_grouped = (spacer == other || SPACERS.contains(&spacer))
        && whole.split(spacer).all(is_digits)
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && groups.all(|group| (2..=3).contains(&group.len()));
    is_grouped.then(|| whole.replace(spacer, ""))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
