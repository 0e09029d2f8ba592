//! The words of titles, in English, German, French, Spanish, Portuguese, Italian, Dutch, Polish, Russian,
//! Indonesian, Japanese, Korean and Chinese.

use std::collections::HashMap;
use std::sync::LazyLock;

use icu_normalizer::DecomposingNormalizerBorrowed;
use icu_properties::props::{CanonicalCombiningClass, EnumeratedProperty};

/// What a word in a title says of its column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sense {
    Name,
    Dish,
    /// A dish, or the course.
    Meal,
    Description,
    Id,
    /// The number of a row.
    Counter,
    Cost,
    Benefit,
    Course,
    Tags,
    Allergens,
    /// The column is about a price, a rating or a dish, and is not one.
    Aside,
    Sum,
    /// It says nothing.
    Filler,
}

/// A star stands for any letters. A phrase is written as one word, and must be the whole title.
const WORDS: [(Sense, &str); 14] = [
    (
        Sense::Name,
        "name* *name title titel bezeichnung nom titre intitulé libellé désignation nombre nome titulo titolo \
        denominazione naam *naam nazwa tytuł название наименование имя nama judul *名 *名称* *名前* *名稱* *名字* タイトル *명 \
        *이름* *명칭* 제목",
    ),
    (
        Sense::Dish,
        "dish dishes item items food foods recipe recipes product products article entree dinner dinners beverage drink gericht gerichte speise \
        speisen rezept produkt artikel lebensmittel plat plats mets recette produit aliment plato platos platillo receta \
        producto alimento articulo prato pratos receita produto piatto piatti pietanza ricetta prodotto gerecht gerechten \
        recept danie dania potrawa potrawy przepis produktu блюдо блюда продукт продукта продукты товар товара рецепт \
        рецепта makanan masakan minuman hidangan resep produk *料理 *食品 *商品 *レシピ 品目 おかず *음식 *요리 *식품 *상품 *菜品 \
        *食物 菜 菜肴 菜谱 餐點 餐点 品項 品项",
    ),
    (
        Sense::Meal,
        "meal meals menu menü essen mahlzeit repas comida refeição cardápio pasto maaltijd posiłek меню メニュー \
        献立 메뉴 식단 菜单 菜單",
    ),
    (
        Sense::Description,
        "description desc beschreibung descripción descrição descrizione omschrijving beschrijving opis \
        описание deskripsi *説明* *설명* *描述* *简介*",
    ),
    (
        Sense::Id,
        "id sku code plu artikelnummer artnr código codice kod код артикул kode *コード *코드 *编号 *编码 *編號",
    ),
    (
        Sense::Counter,
        "no nr num number nummer numéro lp sno srno slno index unnamed0 номер пп nomor 番号 번호 순번 연번 序号",
    ),
    (
        Sense::Cost,
        "cost costs *price prices rate mrp *preis preise *kosten prix coût tarif precio precios costo coste pvp preço \
        custo valor prezzo prezzi *prijs cena ceny koszt цена цены *стоимость harga biaya *価格* *値段* *金額* *単価* *原価* \
        *料金* *가격* *단가* *금액* *원가* *价格* *单价* *售价* *成本* *金额* *價格* *單價* *售價* *價錢* 价",
    ),
    (
        Sense::Benefit,
        "benefit *rating ratings star stars score popularity liking preference bewertung* beliebtheit sterne \
        note notation évaluation étoiles popularité valoración calificación puntuación estrellas popularidad nota \
        avaliação estrelas voto valutazione gradimento stelle punteggio beoordeling waardering sterren ocena рейтинг \
        оценка популярность penilaian *評価* *人気* *評点* *평점* *별점* *선호도* *评分* *評分* *星级* *人气*",
    ),
    (
        Sense::Course,
        "course courses mealtype typeofmeal mealtime mealperiod mealslot gang menügang typederepas typedeplat \
        tipodecomida tipodeplato tipoderefeição portata tipodipasto typposiłku приёмпищи waktumakan コース 食事区分 끼니 \
        식사구분 코스 餐次 餐别",
    ),
    (
        Sense::Tags,
        "tag tags label labels keyword keywords *category categories type types kind group section cuisine diet* \
        ingredient* *kategorie kategorien art typ *gruppe küche ernährung* zutat* catégorie* régime categoría* tipo grupo \
        etiqueta* cocina cozinha tipologia cucina soort groep keuken kategoria rodzaj składnik* категория тип вид группа \
        раздел кухня состав ингредиент* теги kategori jenis tipe bahan* *カテゴリ* *分類* *種類* *ジャンル* *区分* *タグ* \
        *材料* *食材* *카테고리* *분류* *종류* *구분* *태그* *재료* *分类* *类别* *类型* *類別* *标签* *菜系* *原料* *配料*",
    ),
    (
        Sense::Allergens,
        "allerg* alérg* alerg* contains zusatzstoff* kennzeichnung* аллерг* *アレル* *알레르* *알러지* *过敏* *過敏*",
    ),
    (
        Sense::Aside,
        "count counts aver discount votes reviews url link image img photo picture file filename date time level range rank \
        spice spiciness difficulty health nutri* energ* calor* kcal restaurant store shop vendor brand author user \
        username anzahl bild foto imagen imagem restaurante ресторан gambar *画像* *店* *이미지* *식당* *图片* *人数* 설명",
    ),
    (
        Sense::Sum,
        "total totals subtotal sum average avg mean summe gesamt gesamtsumme zwischensumme durchschnitt mittelwert \
        somme moyenne suma promedio soma média totale somma totaal gemiddelde razem średnia итого всего сумма среднее \
        jumlah 合計 小計 平均 합계 총계 소계 평균 合计 总计 小计 總計",
    ),
    (
        Sense::Filler,
        "per of the in a each unit portion serving person head plate grand sub pro je des der de du la le par del \
        por do da di van za за porción porção porzione portie porcja порцию porsi unitario unitaire",
    ),
];

/// A word of the table, with whether any letters may come before it and after it.
struct Pattern {
    stem: String,
    open_ends: [bool; 2],
    sense: Sense,
}

/// The whole words, and the patterns with a star.
static TABLE: LazyLock<(HashMap<String, Sense>, Vec<Pattern>)> = LazyLock::new(|| {
    let mut whole = HashMap::new();
    let mut patterns = Vec::new();
    for (sense, word) in
        WORDS.iter().flat_map(|&(sense, all)| all.split(' ').map(move |it| (sense, it)))
    {
        let stem = words(word).concat();
        let open_ends = [word.starts_with('*'), word.ends_with('*')];
        whole.entry(stem.clone()).or_insert(sense);
        if open_ends.contains(&true) {
            patterns.push(Pattern { stem, open_ends, sense });
        }
    }
    (whole, patterns)
});

/// In small letters, without accents. A capital after a small letter begins a word, as in `DishName`.
pub(super) fn words(text: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut previous = ' ';
    let letters = DecomposingNormalizerBorrowed::new_nfkd().normalize_iter(text.chars());
    for letter in letters.filter(|&it| {
        CanonicalCombiningClass::for_char(it) == CanonicalCombiningClass::NotReordered
    }) {
        if !previous.is_alphanumeric() || previous.is_lowercase() && letter.is_uppercase() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| letter.is_alphanumeric()) {
            word.extend(letter.to_lowercase());
        }
        previous = letter;
    }
    words.retain(|word| !word.is_empty());
    words
}

/// Of a word or a phrase that the table has as it is.
pub(super) fn exact_sense(word: &str) -> Option<Sense> {
    TABLE.0.get(word).copied()
}

/// A compound can have several.
pub(super) fn senses(word: &str) -> Vec<Sense> {
    let fits = |Pattern { stem, open_ends, .. }: &&Pattern| match open_ends {
        [true, true] => word.contains(stem),
        [true, false] => word.ends_with(stem),
        _ => word.starts_with(stem),
    };
    match exact_sense(word) {
        Some(sense) => vec![sense],
        None => TABLE.1.iter().filter(fits).map(|it| it.sense).collect(),
    }
}
