use super::*;

fn draft(text: &str, is_saved: bool) -> Draft {
    let stored = Stored { bytes: is_saved.then(|| text.into()) };
    let tariff = OpenFile { file: "tariffs/t.toml".into(), stored, text: text.into() };
    let levies = "values.ST.value = 2.05\n";
    let stored = Stored { bytes: Some(levies.into()) };
    let open = OpenFile { file: "tariffs/l.toml".into(), stored, text: levies.into() };
    Draft { tariff, issuer: None, value_files: vec![SharedFile { named: "l.toml".into(), open }] }
}

fn formula(price: &str) -> Edit {
    Edit::Formula(KeyPath::of("prices").key(price).key("formula"))
}

#[track_caller]
fn assert_edits(mut draft: Draft, edits: &[(Edit, &str)], expected: &str) {
    for (edit, typed) in edits {
        draft = draft.edited(edit, typed).unwrap();
    }
    assert_eq!(draft.entries(), Entry::read(expected), "{}", draft.text());
}

#[test]
fn a_formula_names_its_price_and_declares_its_values_above_it() {
    let edited = draft("include = 'l.toml'\n[issuer]\n\n[prices.P]\nnet = 5.0\n", false)
        .edited(&formula("P"), "WP₀ × (0,5 L/L₀ + 0,5 CO₂/CO₂₀) + ST")
        .unwrap();
    let price = "[prices.WP]\nbase = 5.0\nformula = \"WP₀ × (0,5 L/L₀ + 0,5 CO₂/CO₂₀) + ST\"\n";
    assert_eq!(
        edited.text(),
        format!("include = 'l.toml'\n[issuer]\n\n[values.L]\n\n[values.CO2]\n\n{price}")
    );
}

#[test]
fn a_second_price_called_p_does_not_take_the_first_ones_base() {
    let first = "values.L.base = 1\nprices.P = { base = 1, formula = 'P0 × L/L0' }\n";
    assert_edits(
        draft(&format!("{first}prices.GP = {{ label = 'Grundpreis' }}\n"), false),
        &[(formula("GP"), "P0 × L/L0")],
        &format!("{first}prices.GP = {{ label = 'Grundpreis', formula = 'GP0 × L/L0' }}\n"),
    );
}

#[test]
fn old_and_new_become_a_chain() {
    assert_edits(
        draft("[prices.P]\n", false),
        &[(formula("P"), "AP_alt × H_neu/H_alt")],
        "values.H = {}\nprices.AP.formula = 'prev(AP) × H/prev(H)'",
    );
}

#[test]
fn a_saved_price_keeps_its_name_and_its_figure() {
    assert_edits(
        draft("[prices.X]\nnet = 5\n", true),
        &[(Edit::PriceLabel("X".into()), "Arbeitspreis"), (formula("X"), "2 × 3")],
        "prices.X = { net = 5, label = 'Arbeitspreis', formula = '2 × 3' }",
    );
}

#[test]
fn a_unit_brings_its_quantity_and_takes_it_away_again() {
    let unit = |typed| (Edit::PriceUnit("P".into()), typed);
    assert_edits(
        draft("[prices.P]\n", false),
        &[unit("€/kW/Jahr"), unit("€/MWh")],
        "quantities.energy = { label = 'Jahresverbrauch', unit = 'kWh' }\n\
         prices.P = { unit = 'EUR/MWh', per = 'energy' }",
    );
}

#[test]
fn the_figures_of_periods_follow_rows_that_move_up() {
    assert_edits(
        draft(
            "prices.G.rows = [{}, {}, {}]\n[[periods]]\nprices = { G.1 = 10, G.2 = 20, 'G.3' = 30 }\n",
            true,
        ),
        &[(Edit::RemoveRow(KeyPath::of("prices").key("G"), 0), "")],
        "prices.G.rows = [{}, {}]\n[[periods]]\nprices = { G.1 = 20, 'G.2' = 30 }\n",
    );
}

#[test]
fn rows_by_category_are_its_options_and_only_unsaved_ids_follow_labels() {
    let option = |row, typed| (Edit::RowOption { price: "M".into(), row }, typed);
    let rows = |ids: [&str; 2]| {
        format!(
            "prices.M = {{ by = 'merkmal', rows = [{{ id = '{}', net = 1 }}, {{ id = '{}' }}] }}\n",
            ids[0], ids[1]
        )
    };
    let made =
        rows(["qn-2-5", "gross"]) + "categories.merkmal.options = { qn-2-5 = 'Qn 2,5', gross = 'groß' }\n";
    let edits = [(Edit::Shape("M".into()), "category"), option(0, "Qn 2,5"), option(1, "groß")];
    assert_edits(draft("[prices.M]\nnet = 1\n", false), &edits, &made);
    assert_edits(draft(&made, true), &[option(1, "Qn 6")], &made.replace("groß", "Qn 6"));
}

#[test]
fn a_shared_value_changes_in_its_own_file_and_from_its_day() {
    let tariff = "include = 'l.toml'\n";
    let change = Edit::AddValueChange { value: "ST".into(), from: Some(jiff::civil::date(2027, 1, 1)) };
    let figure = KeyPath::of("values").key("ST").key("changes").index(0).key("value");
    let changed = draft(tariff, true).edited(&change, "").unwrap();
    let typed = changed.edited(&Edit::Required(figure, Format::Number), "1,5").unwrap();
    assert_eq!(typed.text(), tariff);
    let levies = "values.ST = { value = 2.05, changes = [{ from = 2027-01-01, value = 1.5 }] }";
    assert_eq!(Entry::read(&typed.value_files[0].open.text), Entry::read(levies));
}

#[test]
fn a_new_index_base_gets_a_series_file_of_its_own_and_one_method() {
    let change = KeyPath::of("values").key("I").key("changes").index(0);
    let start = (Edit::AddRebasing { value: "I".into(), from: Some(jiff::civil::date(2027, 1, 1)) }, "");
    let method = |word| (Edit::Rebasing(change.clone()), word);
    let base = (Edit::Field(change.key("base"), Format::Number), "98,2");
    assert_edits(
        draft("[values.I]\nseries = 'indices/i.csv'\n", true),
        &[start, method("long-series"), base, method("factor")],
        "values.I.series = 'indices/i.csv'\n[[values.I.changes]]\nfrom = 2027-01-01\n\
         series = 'indices/t-i.csv'\nrebase = { method = 'link', factor = '' }",
    );
}

#[test]
fn a_single_time_window_becomes_a_list_when_another_is_added() {
    let times = KeyPath::of("prices").key("HT").key("times");
    let hours = (Edit::Required(times.index(1).key("hours"), Format::Words), "06:00-07:00, 17:00-19:00");
    let quarters = (Edit::Field(times.index(1).key("quarters"), Format::Words), "1 und 4");
    assert_edits(
        draft("[prices.HT]\ntimes = { hours = '11:00-12:00' }\n", true),
        &[(Edit::AddTimeWindow(times), ""), hours, quarters],
        "prices.HT.times = [{ hours = '11:00-12:00' }, { hours = ['06:00-07:00', '17:00-19:00'], quarters = [1, 4] }]",
    );
}

#[test]
fn the_letter_x_multiplies_only_where_it_cannot_be_a_name() {
    let typed = |text: &str, expected: &str| {
        assert_edits(draft("[prices.P]\n", false), &[(formula("P"), text)], expected)
    };
    typed("P0 x (0,4 + 0,6 x L/L0)", "values.L = {}\nprices.P.formula = 'P0 × (0,4 + 0,6 × L/L0)'");
    typed("2 x + 1", "values.x = {}\nprices.P.formula = '2 x + 1'");
}

#[test]
fn a_proposed_change_is_written_once_and_leaves_the_earlier_figures() {
    let in_row = |row: usize| {
        let path = KeyPath::of("prices").key("G").key("changes").index(0).key("rows").index(row).key("net");
        let edit = Box::new(Edit::Field(path, Format::Number));
        Edit::InPriceChange { price: "G".into(), from: jiff::civil::date(2027, 1, 1), edit }
    };
    let before = "[prices.G]\nrows = [{ net = 1 }, { net = 2 }, { net = 3 }]\n";
    assert_edits(
        draft(before, true),
        &[(in_row(0), "10"), (in_row(1), "20")],
        &format!(
            "{before}changes = [{{ from = 2027-01-01, rows = [{{ net = 10 }}, {{ net = 20 }}, {{ net = 3 }}] }}]"
        ),
    );
}
