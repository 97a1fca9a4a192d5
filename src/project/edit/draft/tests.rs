use super::*;

fn draft(text: &str, is_saved: bool) -> Draft {
    let stored = Stored { bytes: is_saved.then(|| text.into()) };
    let tariff = OpenFile { file: "tariffs/t.toml".into(), stored, text: text.into() };
    Draft { tariff, issuer: None, shared_values: vec!["ST".into()] }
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
    let edited = draft("[issuer]\n\n[prices.P]\nnet = 5.0\n", false)
        .edited(&formula("P"), "WP₀ × (0,5 L/L₀ + 0,5 CO₂/CO₂₀) + ST")
        .unwrap();
    let price = "[prices.WP]\nbase = 5.0\nformula = \"WP₀ × (0,5 L/L₀ + 0,5 CO₂/CO₂₀) + ST\"\n";
    assert_eq!(edited.text(), format!("[issuer]\n\n[values.L]\n\n[values.CO2]\n\n{price}"));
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
