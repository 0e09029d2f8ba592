use fastrand::Rng;
use serde_json::{Value, json};

use super::*;
use crate::format::json::read_with_dishes;
use crate::support::{damage, for_seeds};

/// The dishes, which a request must take, and the warnings.
fn try_read(table: impl AsRef<[u8]>) -> Result<(Value, Vec<Notice>), InputError> {
    let mut json = Vec::new();
    let sheet = read(table.as_ref(), 1 << 20, &mut json)?;
    let dishes: Value = serde_json::from_slice(&json).unwrap();
    assert_eq!(dishes.as_array().unwrap().len(), sheet.lines.len());
    read_with_dishes(br#"{"days": 1}"#, json).unwrap();
    Ok((dishes, sheet.warnings))
}

fn dishes(table: &str) -> Value {
    try_read(table).unwrap().0
}

fn column(table: &str, field: &str) -> Value {
    dishes(table).as_array().unwrap().iter().map(|dish| dish[field].clone()).collect()
}

fn warnings(table: &str) -> Vec<String> {
    try_read(table).unwrap().1.into_iter().map(|it| format!("{}: {}", it.code, it.detail)).collect()
}

#[test]
fn each_column_becomes_its_field() {
    let table = "SKU,Dish,Price (€),Rating,Course,Tags,Min servings,max_servings,min-gap,fade_percent,Salt\n\
                 007,Dal,1.5,6,main,veg|pulse; main,1,4,3,25%,1.0004\n\
                 x,Pie,,,,,,0,,,\n";
    let dal = json!({"id": "007", "name": "Dal", "cost": 1.5, "benefit": 6, "tags": ["main", "veg", "pulse"],
        "min_servings": 1, "max_servings": 4, "min_gap": 3, "fade_percent": 25, "amounts": {"Salt": 1.0004}});
    assert_eq!(dishes(table), json!([dal, {"id": "x", "name": "Pie", "max_servings": 0}]));
    assert_eq!(warnings(table), [""; 0]);
}

#[test]
fn names_are_the_ids_unless_they_repeat() {
    assert_eq!(column("name\nFish, chips\nPie", "id"), json!(["Fish, chips", "Pie"]));
    assert_eq!(dishes("name\nPie\nPie"), json!([{"name": "Pie"}, {"name": "Pie"}]));
    assert!(warnings("name\nPie\nPie")[0].starts_with("no_ids: line 3, column 1"));
}

#[test]
fn the_rest_of_the_table_settles_a_number_with_two_readings() {
    for (other, expected) in
        [("2,5", 1.25), ("2.5", 1250.0), ("0,250", 1.25), ("1,000,000", 1250.0)]
    {
        let table = format!("name;price;kcal\nPie;1,250;{other}");
        assert_eq!(column(&table, "cost")[0].as_f64(), Some(expected), "{other}");
    }
    for (text, expected) in [
        ("1,25,000.5", 125_000.5),
        ("CHF 1'250.50", 1250.5),
        ("kr. 12", 12.0),
        (".5", 0.5),
        ("1,5E+02", 150.0),
    ] {
        assert_eq!(column(&format!("name;price\nPie;{text}"), "cost")[0].as_f64(), Some(expected));
    }
}

#[test]
fn a_total_is_told_from_a_dish_by_its_label_or_its_sum() {
    let table = "name,price\nDim sum,2\nPie,3\nMains total,5\nTotal yoghurt,1\nTart,4\n,5\nTotal cost,10\nGRAND TOTAL:,n/a";
    assert_eq!(column(table, "name"), json!(["Dim sum", "Pie", "Total yoghurt", "Tart"]));
    let lines = [4, 7, 8, 9]
        .map(|line| format!("total_row: line {line}: this row is a total, and is left out"));
    assert_eq!(warnings(table), lines);
}

#[test]
fn all_that_is_left_out_gets_a_warning() {
    let table = "Autumn\n\n,name,notes,kcal,barcode,rating,iron\n0,Pie,hot,n/a,4006381333931,,0.0004\n,,cold\n";
    assert_eq!(dishes(table), json!([{"id": "Pie", "name": "Pie"}]));
    let warnings = warnings(table);
    let words = [
        "line 1: all",
        "no title",
        "\"hot\"",
        "line 4 has \"n/a\"",
        "0 to 1000000",
        "it is empty",
        "a smaller unit",
    ];
    assert!(
        warnings.len() == 7 && warnings.iter().zip(words).all(|(it, words)| it.contains(words)),
        "{warnings:?}"
    );
    let wide = format!("name{}\nPie{}", ",notes".repeat(30), ",x".repeat(30));
    assert!(self::warnings(&wide)[20].ends_with("10 in all"));
}

#[test]
fn an_error_names_the_line_the_column_and_the_cause() {
    let amounts = String::from_iter((0..65).map(|it| format!(",a{it}")));
    let long = String::from_iter((0..=10_000).map(|it| format!("\n{it}")));
    let wordy = String::from_iter((0..6_000).map(|it| format!("\n{it},1")));
    for (table, words) in [
        (
            "name,price\n\"Fish\npie\",2\nTart,cheap",
            "line 4, column 2: \"price\" is \"cheap\", but must be a number",
        ),
        ("name,price\rPie,2\r\rTart,", "line 4, column 2: \"price\" is empty"),
        ("name,price\nPie,2\n,3", "line 3, column 1: \"name\" is empty"),
        (
            "name,Cost,PRICE\nPie,1,2",
            "line 1, column 3: \"PRICE\" gives the cost, and so does \"Cost\" in column 2",
        ),
        ("name,kcal,KCAL\nPie,1,2", "line 1, column 3: \"KCAL\" is the title of column 2 too"),
        ("id,name\n7,Pie\n7,Tart", "line 3, column 1: the id \"7\" is on line 2 too"),
        ("Pie,2\nTart,3", "line 1: there is no header"),
        ("", "line 1: there is no header"),
        ("name,price", "line 1: there is no dish"),
        ("PK\u{3}\u{4}name", ".xlsx"),
        (
            "name;price\nPie;1,250",
            "line 2, column 2: \"price\" is \"1,250\", which may be 1250 or 1.25",
        ),
        ("name;price;a;b\nPie;1.250;1,5;1.5", "which may be 1.25 or 1250"),
        ("name,price\nPie,2,49", "line 2, column 3: this row has 3 cells"),
        ("name,price,tags\nTart,2,\nPie,2,49,", "line 3, column 4: this row has 4 cells"),
        (
            "name,price\n\"Pie,2\nTart,3\n\"Fish, chips\",4",
            "line 2, column 1: its quotes do not match",
        ),
        ("name,price\nPie,\"2\nTart,3", "line 2, column 2: its quotes do not match"),
        (
            "name,price\nPie,€2\nTart,$3",
            "line 3, column 2: \"price\" is \"$3\", but an earlier row is in €",
        ),
        ("name,price\nPie,99¢", "must be a number"),
        ("name,price\nPie,-€2", "must be from 0 to"),
        ("name,price\nPie,0.3333", "at most 3 decimals"),
        ("name,min_gap\nPie,1.5", "must be a whole number"),
        (
            &format!("name{amounts}\nPie{}", ",1".repeat(65)),
            "column 66: \"a64\" is one column of numbers too many",
        ),
        (&format!("name{long}"), "line 10002: from this row on, the dishes are too many"),
        (&format!("name,{}{wordy}", "a".repeat(200)), "at most 1048576 bytes"),
    ] {
        let error = try_read(table).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn damaged_utf_8_is_not_taken_for_windows_1252() {
    assert_eq!(try_read(b"name\nCr\xE8me \x80").unwrap().0[0]["name"], "Crème €");
    let error = try_read(b"name\nCr\xC3\xA8me br\xC3\xBBl\xC3").unwrap_err().to_string();
    assert!(error.starts_with("line 2: the text encoding"), "{error}");
}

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

/// Random dishes, and a table of them as someone might save it.
fn saved(rng: &mut Rng) -> (Value, String) {
    let habit = Habit::draw(rng);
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
    let declared = rng.bool().then(|| format!("sep={}{}", habit.separator, habit.line_end));
    let rows = rows.iter().map(|row| habit.row(&order.map(|it| row[it].clone()), rng));
    (dishes.into(), declared.into_iter().chain(rows).collect())
}

#[test]
fn a_table_as_people_save_it_gives_the_dishes_that_were_written() {
    for_seeds(3_000, |rng| {
        let (dishes, text) = saved(rng);
        let marked = format!("\u{feff}{text}");
        let bytes: Vec<u8> = match rng.u8(..5) {
            0 => text.clone().into(),
            1 => marked.into(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => encoding_rs::WINDOWS_1252.encode(&text).0.into(),
        };
        assert_eq!(try_read(bytes).map(|it| it.0), Ok(dishes), "{text}");
    });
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
        counts[usize::from(try_read(bytes).is_ok())] += 1;
    });
    assert!(counts.iter().all(|&count| count > 2_000), "{counts:?}");
}
