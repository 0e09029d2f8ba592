//! The table as text. Names wrap between their words, and columns that still have no room go below.

use comfy_table::{
    CellAlignment, ColumnConstraint, ContentArrangement, LineStyle, Table, TableStyle, Width,
};
use unicode_width::UnicodeWidthStr;

use super::{ColumnBody, DayTable, TableColumn};

/// A column of names may be narrowed to this, or to its longest word, but to no more than the second.
const NARROWEST: [usize; 2] = [10, 24];
const PADDING: usize = 2;

impl DayTable {
    pub(crate) fn to_text(&self, width: Option<u16>) -> String {
        let (days, others) = self.columns.split_at(self.day_columns());
        let needed = |columns: &[TableColumn]| {
            columns.iter().map(|it| it.least_width(self.days) + PADDING).sum::<usize>()
        };
        let room = width.map_or(usize::MAX, usize::from).saturating_sub(needed(days));
        if needed(others) <= room {
            return self.panel(days, others, width);
        }
        let mut panels = Vec::new();
        for mut rest in others.chunk_by(|a, b| a.is_numeric() == b.is_numeric()) {
            while !rest.is_empty() {
                let count =
                    (2..=rest.len()).take_while(|&count| needed(&rest[..count]) <= room).last();
                let own;
                (own, rest) = rest.split_at(count.unwrap_or(1));
                panels.push(self.panel(days, own, width));
            }
        }
        panels.join("\n")
    }

    fn panel(&self, days: &[TableColumn], others: &[TableColumn], width: Option<u16>) -> String {
        let columns = || days.iter().chain(others);
        let mut table = Table::new();
        table.load_style(TableStyle::new().header_separator(LineStyle::none().fill('-')));
        table.set_header(columns().map(|column| &column.title));
        table.add_rows(
            (0..self.days).map(|day| columns().map(move |column| column.text(day, "; "))),
        );
        for (index, (column, own)) in table.column_iter_mut().zip(columns()).enumerate() {
            let padding = (u16::from(index > 0), 1);
            column.set_padding(padding);
            if own.is_numeric() {
                column.set_cell_alignment(CellAlignment::Right);
            }
            column.set_constraint(match own.body {
                ColumnBody::Dishes(_) => ColumnConstraint::LowerBoundary(Width::Fixed(
                    own.least_width(self.days) as u16 + padding.0 + padding.1,
                )),
                _ => ColumnConstraint::ContentWidth,
            });
        }
        if let Some(width) = width {
            table.set_content_arrangement(ContentArrangement::Dynamic).set_width(width);
        }
        table.trim_fmt() + "\n"
    }
}

impl TableColumn {
    fn least_width(&self, days: usize) -> usize {
        let texts = (0..days).map(|day| self.text(day, "; ")).chain([self.title.clone()]);
        let least = |text: String| match self.body {
            ColumnBody::Dishes(_) => {
                let longest_word = text.split(' ').map(UnicodeWidthStr::width).max().unwrap_or(0);
                longest_word.clamp(NARROWEST[0], NARROWEST[1]).min(text.width())
            }
            _ => text.width(),
        };
        texts.map(least).max().unwrap_or(0)
    }
}
