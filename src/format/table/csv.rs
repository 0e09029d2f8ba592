//! The table as CSV.

use csv::{QuoteStyle, Terminator, WriterBuilder};

use super::{ColumnBody, DayTable, TableColumn};
use crate::format::text::inert;
use crate::model::Amount;

impl DayTable {
    /// The byte-order mark tells a spreadsheet that it is UTF-8.
    pub(crate) fn to_csv(&self) -> Vec<u8> {
        let mut writer = WriterBuilder::new()
            .terminator(Terminator::CRLF)
            .quote_style(QuoteStyle::NonNumeric)
            .from_writer(Vec::from("\u{feff}"));
        writer
            .write_record(self.columns.iter().map(|it| inert(&it.title)))
            .expect("it is in memory");
        for day in 0..self.days {
            let cell = |column: &TableColumn| match &column.body {
                ColumnBody::Dishes(cells) if cells[day].is_none() => String::new(),
                ColumnBody::Sums(sums, _) => {
                    sums[day].map(|it| Amount::from_thousandths(it).to_string()).unwrap_or_default()
                }
                _ => inert(&column.text(day, "; ")),
            };
            writer.write_record(self.columns.iter().map(cell)).expect("it is in memory");
        }
        writer.into_inner().expect("it is in memory")
    }
}
