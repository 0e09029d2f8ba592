use std::io::{Cursor, Write, read_to_string};

use rust_xlsxwriter::{Format, Formula, Workbook};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::*;

/// Each sheet is a list of rows. A cell is a text, a number, a flag, or a number with its format.
pub(super) fn workbook(sheets: &[Value]) -> Vec<u8> {
    let mut book = Workbook::new();
    for rows in sheets {
        let sheet = book.add_worksheet();
        for (row, cells) in (0..).zip(rows.as_array().unwrap()) {
            for (column, cell) in (0..).zip(cells.as_array().unwrap()) {
                let written = match cell {
                    Value::String(text) => sheet.write(row, column, text),
                    Value::Bool(flag) => sheet.write(row, column, *flag),
                    Value::Array(both) => {
                        let formula = Formula::new("1+1").set_result(both[0].to_string());
                        let format = Format::new().set_num_format(both[1].as_str().unwrap());
                        sheet.write_with_format(row, column, formula, &format)
                    }
                    number => sheet.write(row, column, number.as_f64()),
                };
                written.unwrap();
            }
        }
    }
    book.save_to_buffer().unwrap()
}

/// The same workbook with another text for the part whose name has this ending.
pub(super) fn with_part(
    book: &[u8],
    ending: &str,
    mut change: impl FnMut(&str) -> Vec<u8>,
) -> Vec<u8> {
    let mut old = ZipArchive::new(Cursor::new(book)).unwrap();
    let mut new = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..old.len() {
        let part = old.by_index(index).unwrap();
        let name = String::from_utf8(part.name_raw().to_vec()).unwrap();
        if name.ends_with(ending) {
            let stored =
                SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
            new.start_file(name, stored).unwrap();
            new.write_all(&change(&read_to_string(part).unwrap())).unwrap();
        } else {
            new.raw_copy_file(part).unwrap();
        }
    }
    new.finish().unwrap().into_inner()
}

#[test]
fn a_cell_is_read_as_the_sheet_shows_it() {
    let rows = json!([
        ["Dish", "Each", "Fat", "Vegan", "Allergens", "Added", "Salt"],
        [
            "Pie",
            [0.8333333, "#,##0.00\\ [$€-407]"],
            [0.07, "0%"],
            true,
            1.7,
            [45000, "dd.mm.yyyy"],
            1.125
        ],
        ["Dal", [2, "\"€\"0.00"], [0.5, "0.0%"], false, 9, [45000, "dd.mm.yyyy"], "2,5"]
    ]);
    let pie = json!({"id": "Pie", "name": "Pie", "cost": 0.833, "tags": ["Vegan", "1", "7"], "amounts": {"Fat": 7, "Salt": 1.125}});
    let dal = json!({"id": "Dal", "name": "Dal", "cost": 2, "tags": ["9"], "amounts": {"Fat": 50, "Salt": 2.5}});
    assert_eq!(dishes(workbook(&[rows])), json!([pie, dal]));
}

#[test]
fn the_sheet_is_the_first_with_cells_unless_one_is_named() {
    let book = workbook(&[json!([]), json!([["Pie"]]), json!([[], ["", "Dal"]])]);
    let first = |query| try_read(&book, query).map(|it| it["dishes"][0]["name"].clone());
    assert_eq!([first(""), first("sheet=sheet3")], [Ok(json!("Pie")), Ok(json!("Dal"))]);
    assert!(
        first("sheet=May")
            .unwrap_err()
            .ends_with("the sheets are \"Sheet1\", \"Sheet2\", \"Sheet3\"")
    );
}

#[test]
fn a_workbook_that_would_unpack_to_too_much_is_refused() {
    let book = workbook(&[json!([["Pie"]])]);
    let long_format =
        format!("<numFmt formatCode=\"{}\"/>{}", "0".repeat(50_000), "<xf/>".repeat(1_000));
    for (part, text, words) in [
        ("sharedStrings.xml", " ".repeat(9 << 20), "texts may unpack to at most 8 MiB"),
        ("sheet1.xml", " ".repeat(33 << 20), "at most 32 MiB"),
        ("styles.xml", long_format, "at most 32 MiB"),
    ] {
        let error = try_read(with_part(&book, part, |_| text.clone().into()), "").unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}
