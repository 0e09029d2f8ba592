//! Reads a number's text exactly, with no detour through floating point.

use crate::model::THOUSANDTHS;

/// Why a text is not a count of thousandths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfit {
    NotANumber,
    /// Below zero, or beyond 64 bits.
    OutOfRange,
    TooManyDecimals,
}

/// A number is worked out in units of 10⁻¹⁹: eighteen decimals, and a last digit that is 1 if any
/// further one is not 0. That decides every comparison below exactly.
const DECIMALS: i64 = 19;
const THOUSANDTH: u128 = 10_u128.pow(DECIMALS as u32 - 3);

/// No more decimals than this can be what a person typed.
const TYPED_DECIMALS: i64 = 6;

/// The value times 1,000, of digits with an optional minus sign, fraction and exponent.
pub(crate) fn thousandths(text: &str) -> Result<u64, Unfit> {
    read(text, |_, _| 0)
}

/// As [`thousandths`], but a long number very near a thousandth is that thousandth. A 32-bit float
/// is off by up to 0.6 parts in 10⁷, and a difference of floats leaves a speck in place of zero.
#[inline]
pub(crate) fn thousandths_meant(text: &str) -> Result<u64, Unfit> {
    read(text, |nearest, decimals| match nearest {
        _ if decimals <= TYPED_DECIMALS => 0,
        0 => THOUSANDTH / 1_000_000,
        _ => nearest / 5_000_000,
    })
}

/// As [`thousandths`], but rounded to the nearest. A half goes up.
pub(crate) fn thousandths_rounded(text: &str) -> Result<u64, Unfit> {
    read(text, |_, _| THOUSANDTH)
}

/// `noise` gives the distance from a thousandth within which a number with the given count of decimals is that
/// thousandth.
#[inline]
fn read(text: &str, noise: fn(u128, i64) -> u128) -> Result<u64, Unfit> {
    plain(text).map_or_else(|| any_spelling(text, noise), Ok)
}

/// A few digits with up to three decimals, as nearly all numbers are.
#[inline]
fn plain(text: &str) -> Option<u64> {
    let mut value = 0;
    let mut scale = THOUSANDTHS;
    let mut has_point = false;
    for (position, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' if position < 15 && scale > 1 => {
                value = 10 * value + u64::from(byte - b'0');
                scale /= if has_point { 10 } else { 1 };
            }
            b'.' if !has_point && (1..text.len() - 1).contains(&position) => has_point = true,
            _ => return None,
        }
    }
    (!text.is_empty()).then_some(value * scale)
}

#[inline(never)]
fn any_spelling(text: &str, noise: fn(u128, i64) -> u128) -> Result<u64, Unfit> {
    let unsigned = text.strip_prefix('-');
    let (size, decimals) = magnitude(unsigned.or(text.strip_prefix('+')).unwrap_or(text))?;
    let count = size.saturating_add(THOUSANDTH / 2) / THOUSANDTH;
    let nearest = count * THOUSANDTH;
    let fits = size.abs_diff(nearest) <= noise(nearest, decimals);
    match u64::try_from(count) {
        Ok(0) if fits => Ok(0),
        Ok(count) if unsigned.is_none() => fits.then_some(count).ok_or(Unfit::TooManyDecimals),
        _ => Err(Unfit::OutOfRange),
    }
}

/// The value, and how many decimals it is written with.
fn magnitude(text: &str) -> Result<(u128, i64), Unfit> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent_digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    if !is_digits(whole) || !is_digits(exponent_digits) || whole != mantissa && !is_digits(fraction)
    {
        return Err(Unfit::NotANumber);
    }
    let size = i64::from(exponent_digits.parse().unwrap_or(u32::MAX));
    let decimals = fraction.len() as i64 + if exponent.starts_with('-') { size } else { -size };

    let mut digits = whole.bytes().chain(fraction.bytes()).map(|digit| u128::from(digit - b'0'));
    let dropped = (decimals - (DECIMALS - 1)).max(0);
    let kept = (whole.len() + fraction.len()).saturating_sub(dropped as usize);
    let value = (digits.by_ref().take(kept))
        .fold(0_u128, |value, digit| value.saturating_mul(10).saturating_add(digit));
    let scale = 10_u128.saturating_pow((DECIMALS - decimals).clamp(1, 40) as u32);
    let remainder = u128::from(digits.any(|digit| digit != 0));
    Ok((value.saturating_mul(scale).saturating_add(remainder), decimals))
}

#[cfg(test)]
mod tests {
    use super::Unfit::*;
    use super::*;
    use crate::model::Money;
    use crate::support::for_seeds;

    #[test]
    fn every_spelling_of_a_number_is_read_exactly() {
        for (text, expected) in [
            ("4.99", Ok(4990)),
            ("4.9900000000000000000000000", Ok(4990)),
            ("499e-2", Ok(4990)),
            ("0.000499E+4", Ok(4990)),
            ("2e1", Ok(20_000)),
            ("100000000000000000000000e-23", Ok(1000)),
            ("999999999999.999", Ok(999_999_999_999_999)),
            ("-0.0", Ok(0)),
            ("0e99999999999999999999", Ok(0)),
            ("0.0005", Err(TooManyDecimals)),
            ("0.30000000000000004", Err(TooManyDecimals)),
            ("1e-99999999999999999999", Err(TooManyDecimals)),
            ("-1", Err(OutOfRange)),
            ("18446744073709552", Err(OutOfRange)),
            ("1e99999999999999999999", Err(OutOfRange)),
            ("", Err(NotANumber)),
            (".5", Err(NotANumber)),
            ("1.2.3", Err(NotANumber)),
            ("+13", Ok(13_000)),
            ("1.", Err(NotANumber)),
            ("1,5", Err(NotANumber)),
            ("\"3\"", Err(NotANumber)),
            ("true", Err(NotANumber)),
        ] {
            assert_eq!(thousandths(text), expected, "{text}");
        }
    }

    #[test]
    fn noise_ends_exactly_at_its_limits() {
        for (text, expected) in [
            ("1.5899999999999999", Ok(1590)),
            ("5.551115123125783e-17", Ok(0)),
            ("-1e-9", Ok(0)),
            ("1.00000000000000000000001e-9", Err(TooManyDecimals)),
            ("-1.1e-9", Err(OutOfRange)),
            ("-2.0000000001", Err(OutOfRange)),
            ("1.0000002", Ok(1000)),
            ("0.9999998", Ok(1000)),
            ("1.00000020000000000000000001", Err(TooManyDecimals)),
            ("0.99999979999999999999999999", Err(TooManyDecimals)),
            ("3.3333333333333335", Err(TooManyDecimals)),
            ("5000.000001", Err(TooManyDecimals)),
            ("5.000000001e3", Err(TooManyDecimals)),
        ] {
            assert_eq!(thousandths_meant(text), expected, "{text}");
        }
    }

    #[test]
    fn a_value_survives_a_trip_through_a_float() {
        for_seeds(20_000, |rng| {
            let top = 10_u64.pow(rng.u32(..=15));
            let value = rng.u64(..=top);
            let double: f64 = Money::from_thousandths(value).to_string().parse().unwrap();
            let mut spellings = vec![format!("{double:?}"), format!("{double:e}")];
            spellings.extend([format!("{double:.10}"), format!("{double:.14e}")]);
            if value <= 1_000_000 {
                let single = double as f32;
                let widened = f64::from(double as f32);
                spellings.extend([format!("{double:.16e}"), format!("{single:?}")]);
                spellings.extend([format!("{widened:?}"), format!("{widened:.10}")]);
            }
            for text in spellings {
                assert_eq!(thousandths_meant(&text), Ok(value), "{text}");
            }
        });
    }

    #[test]
    fn a_number_typed_with_six_decimals_is_never_changed() {
        for_seeds(20_000, |rng| {
            let top = 10_u64.pow(rng.u32(..=15));
            let value = rng.u64(..=top);
            let extra = [0, 1, 999, rng.u64(..1000)][rng.usize(..4)];
            let text = format!("{}.{:03}{extra:03}", value / 1000, value % 1000);
            let expected = if extra == 0 { Ok(value) } else { Err(TooManyDecimals) };
            assert_eq!(thousandths_meant(&text), expected, "{text}");
        });
    }
}
