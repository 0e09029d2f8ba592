//! Reads a number as people write it: with a decimal point or comma, marks between its thousands, and a unit.

use icu_normalizer::ComposingNormalizerBorrowed;
use icu_properties::CodePointMapData;
use icu_properties::props::GeneralCategory;

use super::grid::{GridCell, trimmed};

/// The currencies that are written in letters. Signs are known by their Unicode category.
const CURRENCIES: &str = "eur euro euros usd gbp chf fr sfr aud cad nzd sgd hkd kr sek nok dkk zł zl pln kč czk ft huf \
                          lei ron tl try руб р rub грн uah rs inr rm myr php thb brl mxn ars zar aed sar cny rmb \
                          元 块";
/// These have no cents, so that `15.000` can only be thousands.
const WHOLE_CURRENCIES: &str = "rp idr 円 jpy 원 ₩ krw ₫ đ vnd";
/// In characters.
const LONGEST_UNIT: usize = 12;

/// These part the thousands beside either decimal mark.
const SPACERS: [char; 3] = [' ', '\'', '’'];

const DASHES: [char; 4] = ['-', '–', '—', '−'];

/// The decimal mark. The other one may part the thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

/// A cell that is a number under one decimal mark at least.
pub(super) struct Figure<'a> {
    /// A currency before it, or any short text after it, or else empty.
    pub(super) unit: &'a str,
    /// As JSON spells it, by [`Mark`].
    readings: [Option<String>; 2],
}

impl<'a> Figure<'a> {
    pub(super) fn of(GridCell { text, is_number, .. }: GridCell<'a>) -> Option<Self> {
        let exactly =
            |unit, digits: &str| Self { unit, readings: [0; 2].map(|_| Some(digits.to_owned())) };
        if is_number {
            let (digits, unit) = text.split_once(' ').unwrap_or((text, ""));
            return Some(exactly(unit, digits));
        }
        let Some(start) = text.find(is_digit) else {
            // Accountants write a dash for a price of zero.
            let unit = trimmed(text.trim_matches(DASHES));
            let stars = text.chars().filter(|it| "★⭐*".contains(*it)).count();
            return match () {
                _ if unit != text && is_currency(unit) => Some(exactly(unit, "0")),
                _ if stars > 0 && text.chars().all(|it| "★⭐*☆\u{fe0f}".contains(it)) => {
                    Some(exactly("", &stars.to_string()))
                }
                _ => None,
            };
        };
        // A rating such as "4/5" has its scale for a unit.
        let scale = ["/5", "/10", "/100"].into_iter().find_map(|it| text.strip_suffix(it));
        let end = scale.unwrap_or(text).trim_end_matches(|it| !is_digit(it)).len();
        // A number may begin with its decimal mark, but a currency may end in a point.
        let has_mark = text[..start].ends_with(['.', ',']) && !is_currency(trimmed(&text[..start]));
        let start = start - usize::from(has_mark);
        let sign = if text[..start].contains(['-', '−']) { "-" } else { "" };
        let before = trimmed(text[..start].trim_matches(['-', '−']));
        // In "2,-" and "40/-", the dash stands for no cents.
        let no_cents =
            text[end..].strip_prefix([',', '.', '/', ':']).filter(|it| it.starts_with(DASHES));
        let after = trimmed(no_cents.map_or(&text[end..], |it| it.trim_start_matches(DASHES)));
        let unit = match (before, after) {
            ("", unit) if unit.chars().count() <= LONGEST_UNIT => unit,
            (unit, "") if is_currency(unit) => unit,
            _ => return None,
        };
        // This makes full-width digits and every kind of space the usual ones.
        let digits = ComposingNormalizerBorrowed::new_nfkc().normalize(text.get(start..end)?);
        let readings = [('.', ','), (',', '.')]
            .map(|(mark, other)| Some(sign.to_owned() + &plain(&digits, mark, other)?));
        readings.iter().any(Option::is_some).then(|| Self { unit, readings }.in_currency(unit))
    }

    /// In one that has no cents, the larger of two readings is meant.
    pub(super) fn in_currency(mut self, currency: &str) -> Self {
        let whole_digits = |it: &String| it.find('.').unwrap_or(it.len());
        if let [Some(point), Some(comma)] = &self.readings
            && point != comma
            && is_listed(currency, WHOLE_CURRENCIES)
        {
            let smaller = usize::from(whole_digits(point) > whole_digits(comma));
            self.readings[smaller] = None;
        }
        self
    }

    /// The mark that it shows its column to have.
    pub(super) fn evidence(&self) -> Option<Mark> {
        match self.readings {
            [Some(_), None] => Some(Mark::Point),
            [None, Some(_)] => Some(Mark::Comma),
            _ => None,
        }
    }

    /// As JSON spells it. Without its column's `mark` it may have two readings, which are the error.
    pub(super) fn read(&self, mark: Option<Mark>) -> Result<&str, [&str; 2]> {
        match (&self.readings, mark) {
            ([Some(point), Some(comma)], None) if point != comma => Err([point, comma]),
            ([_, Some(it)], Some(Mark::Comma)) | ([Some(it), _] | [_, Some(it)], _) => Ok(it),
            ([None, None], _) => unreachable!("a figure has a reading"),
        }
    }
}

/// A sign may have its country's letters, as in `CA$`. A cent is none, since it would be taken for a whole.
pub(super) fn is_currency(text: &str) -> bool {
    let mut signs = text.trim_start_matches(|it: char| it.is_ascii_uppercase()).chars();
    let is_sign = |it: char| {
        it != '¢'
            && CodePointMapData::<GeneralCategory>::new().get(it) == GeneralCategory::CurrencySymbol
    };
    text.len() <= 6 && signs.next().is_some_and(is_sign) && signs.next().is_none()
        || is_listed(text, CURRENCIES)
        || is_listed(text, WHOLE_CURRENCIES)
}

fn is_listed(unit: &str, list: &str) -> bool {
    if unit.is_empty() || unit.len() > LONGEST_UNIT {
        return false;
    }
    let unit = unit.trim_end_matches('.').to_lowercase();
    list.contains(&unit) && list.split(' ').any(|it| it == unit)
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

fn is_digit(letter: char) -> bool {
    matches!(letter, '0'..='9' | '０'..='９')
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
