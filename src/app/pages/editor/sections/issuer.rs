//! The utility.

use crate::app::pages::editor::fields::Table;
use crate::app::pages::editor::form::{Control, Field, Group, Part};
use crate::app::pages::editor::view::View;
use crate::project::{Format, KeyPath};
use crate::tariff::keys::{IssuerKeys, Margins, PaperKeys};

pub fn groups(view: &View) -> Vec<Group> {
    let keys = view.table(KeyPath::of("issuer"), IssuerKeys::LABELS);
    let mut group = keys.group("", Vec::new());
    if view.draft.shared_issuer_file().is_some() {
        group.add(Part::text(
            "Sie stehen in einer gemeinsamen Datei und gelten für alle Tarife, die sie nutzen.",
        ));
    }
    group.parts.extend(Part::fields([
        keys.required("name", Format::Text),
        keys.text("street"),
        keys.text("postcode").third(),
        keys.text("city").wide(),
        keys.text("phone").third(),
        keys.text("email").third(),
        keys.text("website").third(),
        view.image(&keys, "logo").wide(),
        Field { control: Control::Colour, ..keys.text("accent") }.with_placeholder("#0b5c7a").third(),
        keys.field("legal", Format::Lines),
    ]));
    group.add(Part::more("Eigenes Briefpapier", paper(&keys.inner("paper", PaperKeys::LABELS))));
    group.add(Part::more("Weitere Angaben", Part::fields([keys.text("country")])));
    vec![group]
}

fn paper(keys: &Table) -> Vec<Part> {
    let mut fields = vec![
        Field { control: Control::File, ..keys.text("letterhead") },
        keys.tick("preprinted", false),
        keys.tick("fold_marks", true),
    ];
    let margins = keys.inner("margins", Margins::LABELS);
    fields.extend(["left", "right", "bottom"].map(|key| margins.number(key)));
    fields.extend(["first_top", "top"].map(|key| margins.number(key).half()));
    Part::fields(fields)
}
