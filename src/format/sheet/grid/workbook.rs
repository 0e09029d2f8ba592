//! Reads one sheet of an `.xlsx` workbook, cell by cell.

use std::error::Error;
use std::io::{self, BufReader, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use quick_xml::events::Event;
use zip::ZipArchive;

use super::{CellGrid, GridCell};
use crate::format::sheet::numbers::is_currency;
use crate::format::text::TextError;
use crate::model::{Excerpt, is_same_tag, quoted_list};

/// What all parts of a workbook may unpack to, and the same for its texts, which are loaded whole.
const MAX_MIB: u64 = 32;
const MAX_SHARED_MIB: u64 = 8;
/// What an element of the styles takes in memory, beside its texts.
const STYLE_BYTES: u64 = 256;
/// The sheets in which cells are looked for, where the caller names none.
const FIRST_SHEETS: usize = 8;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn read(bytes: &[u8], sheet: Option<&str>) -> Result<CellGrid, TextError> {
    check_size(bytes)?;
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(unreadable)?;
    let all = workbook.sheets_metadata().to_vec();
    let mut sheets = all.iter().filter(|it| it.typ == SheetType::WorkSheet);
    if let Some(name) = sheet {
        let Some(sheet) = sheets.clone().find(|it| is_same_tag(&it.name, name)) else {
            let names = quoted_list(sheets.map(|it| &*it.name));
            return Err(TextError::new(format!(
                "there is no sheet \"{}\"; the sheets are {names}",
                Excerpt(name)
            )));
        };
        return cells(&mut workbook, &sheet.name);
    }
    for sheet in sheets.by_ref().filter(|it| it.visible == SheetVisible::Visible).take(FIRST_SHEETS)
    {
        let grid = cells(&mut workbook, &sheet.name)?;
        if !grid.cells.is_empty() {
            return Ok(grid);
        }
    }
    Err(unreadable("it has no sheet with cells"))
}

fn unreadable(cause: impl Into<Box<dyn Error>>) -> TextError {
    TextError::new(format!(
        "this is no .xlsx workbook that can be read ({}); if it is .xls or .ods, or has a password, save it as .xlsx or CSV",
        Excerpt(&cause.into().to_string())
    ))
}

/// An archive's own word on its sizes cannot be trusted, so this unpacks it.
fn check_size(bytes: &[u8]) -> Result<(), TextError> {
    let too_large = |what: &str, mib: u64| {
        TextError::new(format!(
            "{what} may unpack to at most {mib} MiB; copy the values of the dishes into a new one"
        ))
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut room = MAX_MIB << 20;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_ascii_lowercase();
        let mut part = part.take(room + 1);
        let size = match name.ends_with("styles.xml") {
            true => size_of_styles(part).map_err(unreadable)?,
            false => io::copy(&mut part, &mut io::sink()).map_err(unreadable)?,
        };
        if name.ends_with("sharedstrings.xml") && size > MAX_SHARED_MIB << 20 {
            return Err(too_large("a workbook's texts", MAX_SHARED_MIB));
        }
        room = room.checked_sub(size).ok_or_else(|| too_large("a workbook", MAX_MIB))?;
    }
    Ok(())
}

/// Each style gets its own copy of its font's name and its number format.
fn size_of_styles(part: impl Read) -> quick_xml::Result<u64> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(part));
    let mut buffer = Vec::new();
    let mut elements = 0;
    let mut styles = 0;
    let mut longest = 0;
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Start(element) | Event::Empty(element) => {
                elements += 1;
                let is_style = element.local_name().as_ref() == "xf";
                styles += u64::from(is_style);
                longest = longest.max(element.len() as u64);
            }
            Event::Eof => break,
            _ => {}
        }
        buffer.clear();
    }
    Ok(reader.buffer_position() + elements * STYLE_BYTES + 2 * styles * longest)
}

fn cells(workbook: &mut Workbook, sheet: &str) -> Result<CellGrid, TextError> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let codes = reader.styles().iter().map(|style| style.number_format.as_ref());
    let units =
        Vec::from_iter(codes.map(|it| it.map_or("", |it| unit(&it.format_code)).to_owned()));
    let mut grid = CellGrid::default();
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
        let unit = units.get(style).map_or("", String::as_str);
        let number = match *cell.get_value() {
            DataRef::Int(number) => Some(shown(number as f64, unit)),
            DataRef::Float(number) => Some(shown(number, unit)),
            _ => None,
        };
        let text = match cell.get_value() {
            DataRef::SharedString(text) => text,
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                &**text
            }
            DataRef::Bool(true) => "TRUE",
            DataRef::Bool(false) => "FALSE",
            DataRef::Error(error) => &error.to_string(),
            DataRef::DateTime(time) => {
                let (year, month, day, hour, minute, ..) = time.to_ymd_hms_milli();
                &format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
            }
            DataRef::Int(_) | DataRef::Float(_) | DataRef::Empty => {
                number.as_deref().unwrap_or_default()
            }
        };
        let [line, column] = <[u32; 2]>::from(cell.get_position()).map(|it| it as usize + 1);
        grid.push(GridCell { line, column, text, is_number: number.is_some() })?;
    }
    Ok(grid)
}

/// The percent sign or the currency of a number format such as `#,##0.00 [$€-407]`, or else nothing.
fn unit(code: &str) -> &str {
    let first = code.split(';').next().unwrap_or_default();
    if first.ends_with('%') && !first.ends_with("\\%") {
        return "%";
    }
    let pieces = first.split("[$").flat_map(|it| it.split(|it| "[]\"\\-_*(#,.0? ".contains(it)));
    pieces.into_iter().find(|piece| is_currency(piece)).unwrap_or_default()
}

fn shown(number: f64, unit: &str) -> String {
    let number = if unit == "%" { 100.0 * number } else { number };
    // A spreadsheet shows fifteen digits, which hides the noise of its arithmetic.
    let number = format!("{number:.14e}").parse().unwrap_or(number);
    format!("{number} {unit}")
}
