//! The table as a workbook that prints one landscape page wide.

use std::iter::once;

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, XlsxError};
use unicode_width::UnicodeWidthStr;

use super::{ColumnBody, DayTable, TableColumn};
use crate::model::THOUSANDTHS;

/// In characters. A longer name wraps.
const WIDEST: usize = 24;
/// In points. Not every spreadsheet fits a row to its text by itself.
const LINE_HEIGHT: f64 = 15.0;

impl DayTable {
    pub(crate) fn to_workbook(&self) -> Result<Vec<u8>, XlsxError> {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet().set_name("Menu")?;
        sheet
            .set_landscape()
            .set_print_fit_to_pages(1, 0)
            .set_margins(0.4, 0.4, 0.4, 0.4, 0.2, 0.2);
        sheet.set_repeat_rows(0, 0)?.set_freeze_panes(1, 0)?;
        let plain = Format::new()
            .set_text_wrap()
            .set_align(FormatAlign::Top)
            .set_border(FormatBorder::Thin);
        // By row.
        let mut lines = vec![1; 1 + self.days];
        for (number, column) in (0..).zip(&self.columns) {
            let usual = match column.body {
                ColumnBody::Sums(_, decimals) => plain
                    .clone()
                    .set_num_format(["0", "0.0", "0.00", "0.000"][decimals])
                    .set_align(FormatAlign::Right),
                _ => plain.clone().set_align(FormatAlign::Left),
            };
            let first_of_week = usual.clone().set_border_top(FormatBorder::Medium);
            let width = column.width(self.days);
            let texts =
                once(column.title.clone()).chain((0..self.days).map(|day| column.text(day, "\n")));
            lines
                .iter_mut()
                .zip(texts)
                .for_each(|(most, text)| *most = wrapped_lines(&text, width).max(*most));
            sheet.set_column_width(number, width as f64 + 2.0)?;
            sheet.write_string_with_format(0, number, &column.title, &usual.clone().set_bold())?;
            for (row, day) in (1..).zip(0..self.days) {
                let format = if self.week.is_some_and(|length| day % length == 0) {
                    &first_of_week
                } else {
                    &usual
                };
                match &column.body {
                    ColumnBody::Counts(counts) => {
                        sheet.write_with_format(row, number, counts[day] as u32, format)
                    }
                    ColumnBody::Sums(sums, _) => sheet.write_with_format(
                        row,
                        number,
                        sums[day].map(|it| it as f64 / THOUSANDTHS as f64),
                        format,
                    ),
                    _ => {
                        sheet.write_string_with_format(row, number, column.text(day, "\n"), format)
                    }
                }?;
            }
        }
        for (row, lines) in (0..).zip(lines) {
            sheet.set_row_height(row, LINE_HEIGHT * lines as f64 + 3.0)?;
        }
        workbook.save_to_buffer()
    }
}

impl TableColumn {
    fn width(&self, days: usize) -> usize {
        let longest_line =
            |text: String| text.lines().map(UnicodeWidthStr::width).max().unwrap_or(0);
        let title = self.title.split(' ').map(UnicodeWidthStr::width);
        (0..days)
            .map(|day| longest_line(self.text(day, "\n")))
            .chain(title)
            .max()
            .unwrap_or(0)
            .min(WIDEST)
    }
}

/// How many lines a text takes in a column of this `width`.
fn wrapped_lines(text: &str, width: usize) -> usize {
    let width = width.max(1);
    let mut lines = 0;
    for line in text.lines() {
        let mut room = 0;
        for word in line.split(' ').map(UnicodeWidthStr::width) {
            if word < room {
                room -= word + 1;
            } else {
                lines += word.div_ceil(width).max(1);
                room = width.saturating_sub(word);
            }
        }
    }
    lines
}
