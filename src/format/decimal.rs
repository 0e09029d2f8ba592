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

/// The value times 1,000, of digits with an optional minus sign, fraction and exponent.
pub(crate) fn thousandths(text: &str) -> Result<u64, Unfit> {
    if let Ok(whole) = text.parse::<u64>() {
        return whole.checked_mul(THOUSANDTHS).ok_or(Unfit::OutOfRange);
    }
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let exponent_digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    if ![whole, fraction, exponent_digits].into_iter().all(is_digits) {
        return Err(Unfit::NotANumber);
    }

    let digits = whole.bytes().chain(fraction.bytes()).map(|digit| u64::from(digit - b'0'));
    let zeros = digits.clone().rev().take_while(|&digit| digit == 0).count();
    let significant = whole.len() + fraction.len() - zeros;
    if significant == 0 {
        return Ok(0);
    }
    if text.starts_with('-') {
        return Err(Unfit::OutOfRange);
    }
    let size = i64::from(exponent_digits.parse().unwrap_or(u32::MAX));
    let exponent = if exponent.starts_with('-') { -size } else { size };
    let shift = exponent + 3 + zeros as i64 - fraction.len() as i64;
    if shift < 0 {
        return Err(Unfit::TooManyDecimals);
    }
    digits
        .take(significant)
        .try_fold(0_u64, |value, digit| value.checked_mul(10)?.checked_add(digit))
        .and_then(|value| value.checked_mul(10_u64.checked_pow(shift.try_into().ok()?)?))
        .ok_or(Unfit::OutOfRange)
}

#[cfg(test)]
mod tests {
    use super::Unfit::*;
    use super::*;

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
            ("1.", Err(NotANumber)),
            ("1,5", Err(NotANumber)),
            ("\"3\"", Err(NotANumber)),
            ("true", Err(NotANumber)),
        ] {
            assert_eq!(thousandths(text), expected, "{text}");
        }
    }
}
