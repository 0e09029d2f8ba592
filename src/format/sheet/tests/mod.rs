mod habits;
mod workbooks;

use serde_json::{Value, json};

use super::*;
use crate::format::json::read_solve;

/// The answer of the route. A request must take its dishes and its courses.
fn try_read(table: impl AsRef<[u8]>, query: &str) -> Result<Value, String> {
    let mut choices = Choices::default();
    form_urlencoded::parse(query.as_bytes())
        .try_for_each(|(name, value)| choices.set(&name, &value))?;
    let mut json = Vec::new();
    let sheet = read(table.as_ref(), &choices, 1 << 20, &mut json).map_err(|it| it.to_string())?;
    let mut answer = json!(sheet);
    answer["dishes"] = serde_json::from_slice(&json).unwrap();
    assert_eq!(answer["dishes"].as_array().unwrap().len(), sheet.lines.len());
    let request = json!({"days": 1, "dishes": answer["dishes"], "courses": answer["courses"]});
    read_solve(request.to_string().as_bytes()).unwrap();
    Ok(answer)
}

fn dishes(table: impl AsRef<[u8]>) -> Value {
    try_read(table, "").unwrap()["dishes"].take()
}

fn each(list: &Value, field: &str) -> Value {
    list.as_array().into_iter().flatten().map(|entry| entry[field].clone()).collect()
}

fn column(table: &str, field: &str) -> Value {
    each(&dishes(table), field)
}

fn roles(table: &str, query: &str) -> String {
    let roles = each(&try_read(table, query).unwrap()["columns"], "read_as");
    serde_json::from_value::<Vec<String>>(roles).unwrap().join(" ")
}

fn warnings(table: &str, field: &str) -> Value {
    each(&try_read(table, "").unwrap()["warnings"], field)
}

#[test]
fn each_column_becomes_its_field() {
    let table = "SKU,Dish,Price (€),Rating,Course,Tags,Min servings,max_servings,min-gap,fade_percent,Salt\n\
                 007,Dal,1.5004,6,main,veg|pulse; main,1,4,3,25%,1.0006\n\
                 x,Pie,,,sweet,,,0,,,\n";
    let dal = json!({"id": "007", "name": "Dal", "cost": 1.5, "benefit": 6, "tags": ["main", "veg", "pulse"],
        "min_servings": 1, "max_servings": 4, "min_gap": 3, "fade_percent": 25, "amounts": {"Salt": 1.001}});
    let answer = try_read(table, "").unwrap();
    assert_eq!(
        answer["dishes"],
        json!([dal, {"id": "x", "name": "Pie", "max_servings": 0, "tags": ["sweet"]}])
    );
    assert_eq!(answer["courses"], json!([{"tag": "main"}, {"tag": "sweet"}]));
    assert_eq!(answer["columns"][2], json!({"title": "Price (€)", "read_as": "cost"}));
    assert_eq!(answer["warnings"], Value::Null);
}

#[test]
fn titles_are_known_in_thirteen_languages() {
    for header in [
        "Recipe title,Cost per serving,Average rating,Type of meal,Food group",
        "itemname,unitprice,STARS,MealTime,diet_type",
        "Speise,Verkaufspreis,Beliebtheit,Gang,Ernährungsform",
        "Nom du plat,Coût,Note,Type de repas,CATEGORIE",
        "Platillo,Precio unitario,Calificación,Tipo de comida,Alérgenos",
        "Prato,Preço (R$),Avaliação,Tipo de refeição,Ingredientes",
        "NomePiatto,Prezzo,Voto,Portata,Allergeni",
        "Gerecht,Kostprijs,Beoordeling,Gang,Soort",
        "Nazwa dania,Cena [zł],Ocena,Typ posiłku,Składniki",
        "Название блюда,\"Цена, руб.\",Рейтинг,Прием пищи,Состав",
        "nama_makanan,harga,rating,waktu makan,jenis",
        "料理名,税込価格,評価,コース,ｼﾞｬﾝﾙ",
        "메뉴명,판매가격,별점,끼니,분류",
        "菜品名称,单价（元）,评分,餐次,菜品分类",
    ] {
        let table = format!("{header}\nLeek soup,2.5,4,lunch,green\nPie,3,5,supper,brown");
        assert_eq!(roles(&table, ""), "name cost benefit course tags", "{header}");
    }
}

#[test]
fn a_title_that_only_mentions_a_role_does_not_get_it() {
    for (table, expected) in [
        ("Restaurant name,Item,Category name\nInn,Pie,a\nInn,Dal,b", "tags name tags"),
        ("Name,Dish\nInn,Pie\nInn,Dal", "tags name"),
        ("No.,Item no,restaurant_id,Name\n1,5,7,Pie\n2,6,7,Dal", "nothing amount nothing name"),
        ("Name,Rating count,Rating,Spice rating\nPie,120,4,2", "name amount benefit amount"),
        ("Name,Old price,Price,Food cost\nPie,3,2,30%", "name amount cost amount"),
        ("Name,Price\nPie,low\nDal,low\nTart,high", "name tags"),
        ("Name,Note,Dietary fibre\nPie,Bake it well,3", "name nothing amount"),
        ("Item,Description,Each\n1,Pie,$2\n2,Dal,$3", "amount name cost"),
        ("Menu,Dish\nLunch,Pie\nSupper,Dal", "course name"),
        ("Menu,Harga\nSoto,2\nSate,3", "name cost"),
        ("id,cost\nPie,2", "id cost"),
        ("Dinner,Total cost,Cost per serving\nPie,8,2", "name amount cost"),
        (",kcal,fat\nPie,300,5\nDal,380,6", "name amount amount"),
    ] {
        assert_eq!(roles(table, ""), expected, "{table}");
    }
}

#[test]
fn the_caller_can_set_any_role() {
    let table =
        "Ruoka,Hinta,Price,Maku,Laji,Nro,Kuva,G\nKeitto,1,2,3,alku,4,5,x\nKala,1,2,3,pää,5,6,";
    let query = "name=RUOKA&cost=Hinta&benefit=Maku&course=Laji&id=Nro&ignore=Kuva&tags=G&sheet=";
    assert_eq!(roles(table, query), "name cost amount benefit course id nothing tag");
    for (query, words) in [
        ("", "the titles are \"Ruoka\", \"Hinta\", \"Price\""),
        ("", "?name=TITLE"),
        ("name=Nimi", "there is no column \"Nimi\"; the titles are \"Ruoka\""),
        ("name=Ruoka&name=Laji", "name is given twice"),
        ("name=Ruoka&tags=ruoka", "two roles"),
        ("price=Hinta", "there is no role \"price\""),
        ("encoding=finnish", "there is no encoding"),
    ] {
        let error = try_read(table, query).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn ticks_lists_and_labels_become_tags() {
    let table = "Name;Vegan;Hot;Allergens;Ingredients;Base;Nuts\n\
                 Dal;Ja;0;keine;['red lentils', 'oil'];rice;yes\n\
                 Pie;nein;1;Gluten (wheat)/Egg;-;rice;may contain\n\
                 Tart;;0;1.7, 9;flour;pastry;yes";
    let expected = json!([
        ["Vegan", "red lentils", "oil", "rice"],
        ["Hot", "Gluten", "wheat", "Egg", "rice"],
        ["1", "7", "9", "flour", "pastry"]
    ]);
    assert_eq!(column(table, "tags"), expected);
    assert_eq!(column(table, "amounts"), json!([{"Hot": 0}, {"Hot": 1}, {"Hot": 0}]));
    assert!(
        warnings(table, "detail")[0]
            .as_str()
            .unwrap()
            .contains("\"may contain\", which is neither yes nor no")
    );
}

#[test]
fn a_number_with_two_readings_follows_its_column_then_the_separator_then_the_others() {
    for (table, expected) in [
        ("name;price;kcal\nPie;1,250;2,5\nDal;2.5;1", 1250.0),
        ("name,price,kcal\nPie,\"1,250\",2", 1250.0),
        ("name;price;kcal\nPie;1,250;2,5", 1.25),
        ("name;price;kcal\nPie;1,250;1,000,000", 1250.0),
        ("name;price;allergens;kcal\nPie;1,250;1,7;2.5", 1250.0),
        ("name,price\nPie,Rp 15.000", 15_000.0),
        ("name,Harga (Rp)\nPie,15.000", 15_000.0),
    ] {
        assert_eq!(column(table, "cost")[0].as_f64(), Some(expected), "{table}");
    }
}

#[test]
fn prices_and_ratings_are_read_as_they_are_written() {
    for (text, expected) in [
        ("1,25,000.5", 125_000.5),
        ("CHF 1'250.50", 1250.5),
        ("kr. 12", 12.0),
        ("NZ$3.10", 3.1),
        ("3.– Fr.", 3.0),
        ("₹40/-", 40.0),
        ("3,500원", 3500.0),
        ("€ -", 0.0),
        (".5", 0.5),
        ("1,5E+02", 150.0),
    ] {
        assert_eq!(
            column(&format!("name;price\nPie;{text}"), "cost")[0].as_f64(),
            Some(expected),
            "{text}"
        );
    }
    let table = "name,rating\nPie,★★★☆☆\nDal,4/5\nTart,n/a";
    assert_eq!(column(table, "benefit"), json!([3, 4, 3.5]));
    assert_eq!(warnings(table, "code"), json!(["assumed_rating"]));
}

#[test]
fn rows_that_are_no_dish_are_left_out_with_a_warning() {
    let table = "Menu\nName,Week 3,\nName,Price,kcal\nMAINS\nDim sum,2,1\nNAME,price,\n,5,2\nSweets:\nTotal yoghurt,1,3\n\
                 Average price,1.5,2\nGRAND TOTAL:,n/a,1e9";
    assert_eq!(column(table, "name"), json!(["Dim sum", "Total yoghurt"]));
    assert_eq!(column(table, "tags"), json!([["MAINS"], ["Sweets"]]));
    assert_eq!(warnings(table, "line"), json!([1, 6, 10, 11, 4, 7, 8]));
}

#[test]
fn a_single_column_needs_no_header_and_may_have_commas() {
    for table in ["Fish, chips\nPie\nDal", "Dish name\nFish, chips\nPie\nDal"] {
        assert_eq!(column(table, "id"), json!(["Fish, chips", "Pie", "Dal"]));
    }
}

#[test]
fn rows_with_one_name_are_one_dish_unless_their_ids_differ() {
    let table = "id,name,course,kcal\n,Eggs,breakfast,\n7,EGGS,supper,90\n8,Eggs,lunch,120";
    assert_eq!(column(table, "id"), json!(["7", "8"]));
    assert_eq!(column(table, "tags"), json!([["breakfast", "supper"], ["lunch"]]));
    assert_eq!(column(table, "amounts"), json!([{"kcal": 90}, {"kcal": 120}]));
}

#[test]
fn a_column_that_is_read_as_nothing_says_why() {
    let table = ",name,notes,salt,barcode,rating,iron\n0,Pie,hot,2 g,4006381333931,,0.0004\n1,Dal,cold,9 mg";
    assert_eq!(column(table, "amounts"), json!([null, null]));
    let words = [
        "no title",
        "do not repeat",
        "line 3 has \"9 mg\", which is no number in g",
        "0 to 1000000",
        "it is empty",
        "a smaller unit",
    ];
    let details: Vec<String> = serde_json::from_value(warnings(table, "detail")).unwrap();
    assert!(
        details.len() == 6 && details.iter().zip(words).all(|(it, words)| it.contains(words)),
        "{details:?}"
    );
    let wide = format!("name{}\nPie{}", ",notes".repeat(30), ",hot".repeat(30));
    assert!(warnings(&wide, "detail")[20].as_str().unwrap().ends_with("10 in all"));
}

#[test]
fn an_error_names_the_line_the_column_and_the_cause() {
    let amounts = String::from_iter((0..65).map(|it| format!(",a{it}")));
    let rows =
        |count: u32, cells: &str| String::from_iter((0..count).map(|it| format!("\n{it}{cells}")));
    for (table, words) in [
        (
            "name,price\n\"Fish\npie\",2\nTart,cheap",
            "line 4, column 2: \"price\" is \"cheap\", but must be a number",
        ),
        ("name,price\rPie,2\r\rTart,", "line 4, column 2: \"price\" is empty"),
        (
            "name,Cost,PRICE\nPie,1,2",
            "line 1, column 3: both \"Cost\" and \"PRICE\" could be the cost",
        ),
        ("name,Small,Large\nPie,$1,$2", "could be the cost; choose the column with ?cost=TITLE"),
        ("name,kcal,KCAL\nPie,1,2", "line 1, column 3: \"KCAL\" is the title of column 2 too"),
        ("id,name\n7,Pie\n7,Tart", "line 3, column 1: the id \"7\" is on line 2 too"),
        (
            "name,price\nPie,2\nDal,1\npie,3",
            "line 4, column 2: \"Pie\" is on line 2 too, with another \"price\"",
        ),
        ("id,Ruoka\n1,Keitto\n2,Kala", "line 1: no column is known to hold the dishes' names"),
        ("Pie,2\nTart,3", "the titles are \"Pie\", \"2\""),
        ("", "line 1: the table is empty"),
        ("name,price", "line 1: there is no dish"),
        ("PK\u{3}\u{4}name", "save it as .xlsx or CSV"),
        (
            "name;price\nPie;1,250",
            "line 2, column 2: \"price\" is \"1,250\", which may be 1250 or 1.25",
        ),
        ("name;price;a;b\nPie;1.250;1,5;1.5", "which may be 1.25 or 1250"),
        ("name,price,kcal\nPie,\"2,49\",1.250", "which may be 1.25 or 1250"),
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
        ("name,min_gap\nPie,1.5", "must be a whole number"),
        (
            &format!("name{amounts}\nPie{}", ",2".repeat(65)),
            "column 66: \"a64\" is one column of numbers too many",
        ),
        (
            &format!("name{}", rows(10_001, "")),
            "line 10002: from this row on, the dishes are too many",
        ),
        (
            &format!("name{}", rows(30_000, "")),
            "line 20001, column 1: a table may have at most 20000 rows",
        ),
        (&format!("name{}x", ",".repeat(1024)), "at most 1024 columns"),
        (&format!("name,{}{}", "a".repeat(200), rows(6_000, ",2")), "at most 1048576 bytes"),
    ] {
        let error = try_read(table, "").unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn no_encoding_is_guessed() {
    let table = encoding_rs::EUC_KR.encode("메뉴\n비빔밥").0;
    let error = try_read(&table, "").unwrap_err();
    assert!(
        error.starts_with("line 1: the encoding is not UTF-8")
            && error.contains("name its encoding"),
        "{error}"
    );
    assert_eq!(try_read(&table, "encoding=euc-kr").unwrap()["dishes"][0]["name"], "비빔밥");
}

#[test]
fn full_width_digits_and_narrow_spaces_are_the_usual_ones() {
    let table = "料理名;価格\nカレー;５００円\nうどん;１，２５０円\nそば;2\u{202f}400円\n";
    assert_eq!(column(table, "cost"), json!([500, 1250, 2400]));
}
