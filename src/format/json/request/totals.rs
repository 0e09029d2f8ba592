//! Reads a dish's amounts, and the totals. The model checks what they say.

use std::collections::BTreeMap;

use serde::Deserializer;

use crate::format::json::walk::{At, Container, Kind, Segment, fill};
use crate::model::range::{
    AMOUNT, AMOUNT_NAME, DISH_AMOUNTS, PER_DAYS, Range, TIMES, TOTAL_MAX, TOTAL_MIN, TOTALS,
};
use crate::model::{Amount, Excerpt, StatedTotal};

/// Each with whether it was rounded, and `None` for a `null`.
#[derive(Default)]
pub(super) struct Amounts(pub(super) BTreeMap<String, Option<(Amount, bool)>>);

impl Container for Amounts {
    fn kind(&self) -> Kind {
        Kind::Map { max: DISH_AMOUNTS.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let Segment::Field(name) = at.segment else { unreachable!("a map has only fields") };
        let amount = at.raw(value)?.map(|raw| at.rounded(&AMOUNT, raw).unwrap_or_default());
        if self
            .0
            .insert(name.to_owned(), amount.map(|it| (Amount::from_thousandths(it.0), it.1)))
            .is_some()
        {
            at.note(format_args!("the amount \"{}\" is repeated; give it once", Excerpt(name)));
        }
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Totals(pub(super) Vec<StatedTotal>);

impl Container for Totals {
    fn kind(&self) -> Kind {
        Kind::List { max: TOTALS.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let total = self.0.push_mut(StatedTotal::default());
        let noted = at.noted();
        fill(total, at, value)?;
        if at.noted() == noted && total.min.or(total.max).is_none() {
            at.note("a total needs min or max");
        }
        Ok(())
    }
}

impl Container for StatedTotal {
    fn kind(&self) -> Kind {
        let optional = &["min", "max", "per_days", "soft", "percent_of", "times"];
        Kind::Object { list: Some("totals"), required: &["amount"], optional }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let Some(raw) = at.raw(value)? else { return Ok(()) };
        let mut bound = |range: &Range| {
            let (bound, is_rounded) = at.rounded(range, raw)?;
            self.rounded = self.rounded.or(is_rounded.then_some(range.name));
            Some(bound as i64)
        };
        match at.segment {
            Segment::Field("amount") => {
                self.amount = at.text(&AMOUNT_NAME, raw).unwrap_or_default()
            }
            Segment::Field("min") => self.min = bound(&TOTAL_MIN),
            Segment::Field("max") => self.max = bound(&TOTAL_MAX),
            Segment::Field("per_days") => self.per_days = at.count(&PER_DAYS, raw),
            Segment::Field("percent_of") => self.percent_of = at.text(&AMOUNT_NAME, raw),
            Segment::Field("times") => {
                self.times = at.hundredths(&TIMES, raw).map(Amount::from_thousandths)
            }
            Segment::Field("soft") => self.is_soft = at.flag("soft", raw),
            _ => unreachable!("only known fields are handed over"),
        }
        Ok(())
    }
}
