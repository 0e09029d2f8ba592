//! Random dishes, saved in the many ways that people save them.

use fastrand::Rng;

use super::workbooks::{with_part, workbook};
use super::*;
use crate::support::{damage, for_seeds};

/// One way in which people save a table.
struct Habit {
    separator: char,
    mark: char,
    thousands: &'static str,
    currency: [&'static str; 2],
    line_end: &'static str,
}

impl Habit {
    fn draw(rng: &mut Rng) -> Self {
        let (mark, other) = if rng.bool() { ('.', ",") } else { (',', ".") };
        Self {
            separator: rng.choice([',', ';', '\t']).unwrap(),
            mark,
            thousands: rng.choice(["", other, " ", "\u{a0}", "'"]).unwrap(),
            currency: rng.choice([["", ""], ["$", ""], ["", "\u{a0}€"], ["£ ", ""]]).unwrap(),
            line_end: rng.choice(["\n", "\r\n", "\r"]).unwrap(),
        }
    }

    fn whole(&self, number: u32) -> String {
        match number {
            ..1000 => number.to_string(),
            _ => format!("{}{}{:03}", number / 1000, self.thousands, number % 1000),
        }
    }

    fn price(&self, cents: u32) -> String {
        let [before, after] = self.currency;
        format!("{before}{}{}{:02}{after}", self.whole(cents / 100), self.mark, cents % 100)
    }

    fn row(&self, cells: &[String], rng: &mut Rng) -> String {
        let spelled =
            |cell: &String| match rng.u8(..4) == 0 || cell.contains([self.separator, '"', '\n']) {
                true => format!("\"{}\"", cell.replace('"', "\"\"").replace('\n', self.line_end)),
                false => format!("{cell}{}", " ".repeat(rng.usize(..2))),
            };
        Vec::from_iter(cells.iter().map(spelled)).join(&self.separator.to_string()) + self.line_end
    }
}

/// Random dishes, and the rows of a table of them.
fn table(habit: &Habit, rng: &mut Rng) -> (Value, Vec<Vec<String>>) {
    let titles = ["Name", "Price", "Tags", ""]
        .map(|it| if rng.bool() { it.to_uppercase() } else { it.to_owned() });
    let mut rows = vec![[&titles[..], &["kcal".to_owned()]].concat()];
    let mut dishes = Vec::new();
    for number in 0..rng.u32(1..8) {
        let name = rng
            .choice(["Crème brûlée", "Fish, chips", "Pie; hot", "12\" pizza", "Dim sum"])
            .unwrap();
        let name = format!("{name} {number}");
        let cents = rng.u32(..300_000);
        let kcal = (number == 0 || rng.bool()).then(|| rng.u32(..3_000));
        let tags = &["main", "oily fish", "süß"][..rng.usize(1..=3)];
        rows.push(vec![
            name.replace(' ', if rng.u8(..4) == 0 { "\n" } else { " " }),
            habit.price(cents),
            tags.join(rng.choice([",", "; ", " | ", "\n"]).unwrap()),
            String::new(),
            kcal.map_or(String::new(), |it| habit.whole(it)),
        ]);
        let cost = if cents.is_multiple_of(100) {
            json!(cents / 100)
        } else {
            json!(f64::from(cents) / 100.0)
        };
        let dish = dishes.push_mut(json!({"id": name, "name": name, "cost": cost, "tags": tags}));
        kcal.into_iter().for_each(|it| dish["amounts"] = json!({"kcal": it}));
    }
    for (first, position) in
        [("Total", rows.len()), ("", rng.usize(..rows.len())), ("Menu, autumn", 0)]
    {
        if rng.bool() {
            rows.insert(position, [first, "", "", "", ""].map(String::from).into());
        }
    }
    let mut order = [0, 1, 2, 3, 4];
    rng.shuffle(&mut order);
    let reordered = |row: &Vec<String>| order.map(|it| row[it].clone()).into();
    (dishes.into(), rows.iter().map(reordered).collect())
}

fn saved(rng: &mut Rng) -> (Value, String) {
    let habit = Habit::draw(rng);
    let (dishes, rows) = table(&habit, rng);
    let declared = rng.bool().then(|| format!("sep={}{}", habit.separator, habit.line_end));
    let rows = rows.iter().map(|row| habit.row(row, rng));
    (dishes, declared.into_iter().chain(rows).collect())
}

#[test]
fn a_table_as_people_save_it_gives_the_dishes_that_were_written() {
    for_seeds(3_000, |rng| {
        let (dishes, text) = saved(rng);
        let marked = format!("\u{feff}{text}");
        let form = rng.u8(..5);
        let bytes: Vec<u8> = match form {
            0 => text.clone().into(),
            1 => marked.into(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => encoding_rs::WINDOWS_1252.encode(&text).0.into(),
        };
        let query = if form > 0 { "encoding=latin1" } else { "" };
        match try_read(bytes, query) {
            Ok(answer) => assert_eq!(answer["dishes"], dishes, "{text}"),
            // Commas between the cells say decimal points, and the prices say decimal commas.
            Err(error) => assert!(
                error.contains("do not settle it") && !text.contains('\t'),
                "{error}: {text}"
            ),
        }
    });
}

/// Its numbers are numbers, or by chance texts.
fn saved_as_workbook(rng: &mut Rng) -> (Value, Vec<u8>) {
    let habit = Habit { mark: '.', thousands: "", ..Habit::draw(rng) };
    let (dishes, rows) = table(&habit, rng);
    let mut typed = |text: &String| match text.parse::<f64>() {
        Ok(number) if rng.u8(..4) > 0 => json!(number),
        _ => json!(text),
    };
    let rows =
        Value::from_iter(rows.iter().map(|row| Value::from_iter(row.iter().map(&mut typed))));
    (dishes, workbook(&[json!([]), rows]))
}

#[test]
fn a_workbook_gives_the_dishes_that_were_written() {
    for_seeds(200, |rng| {
        let (written, bytes) = saved_as_workbook(rng);
        assert_eq!(dishes(bytes), written);
    });
}

#[test]
fn a_damaged_workbook_gives_an_error_or_dishes_that_a_request_takes() {
    let fragments = [
        "",
        "<",
        ">",
        "\"",
        "0",
        "-1",
        "A",
        "ZZZZZZZZ",
        "99999999999999999999",
        "<c>",
        "</row>",
        "e",
        "&",
    ];
    let mut counts = [0; 2];
    for_seeds(40, |rng| {
        let whole = saved_as_workbook(rng).1;
        for _ in 0..20 {
            let part =
                ["sheet2.xml", "sharedStrings.xml", "styles.xml", "workbook.xml"][rng.usize(..4)];
            let mut bytes = with_part(&whole, part, |xml| damage(xml, &fragments, rng));
            if rng.u8(..4) == 0 {
                let position = rng.usize(..bytes.len());
                bytes[position] = rng.u8(..);
            }
            counts[usize::from(try_read(bytes, "").is_ok())] += 1;
        }
    });
    assert!(counts.iter().all(|&count| count > 80), "{counts:?}");
}

#[test]
fn a_damaged_table_gives_an_error_or_dishes_that_a_request_takes() {
    let fragments = [
        "",
        "\"",
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        "-",
        ".",
        "e9",
        "e",
        "€",
        "%",
        "total",
        "id",
        "\u{feff}",
        "\u{ad}",
        "99999999999999999999",
    ];
    let mut counts = [0; 2];
    for_seeds(20_000, |rng| {
        let bytes = damage(&saved(rng).1, &fragments, rng);
        counts[usize::from(try_read(bytes, "").is_ok())] += 1;
    });
    assert!(counts.iter().all(|&count| count > 2_000), "{counts:?}");
}
