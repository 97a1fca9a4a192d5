//! Which time of a series counts, with the months that this comes to.

use crate::app::pages::editor::fields::Table;
use crate::app::pages::editor::form::{Field, Part};
use crate::app::pages::editor::view::View;
use crate::calendar::{GERMAN_MONTHS, first_of_month};
use crate::document::german;
use crate::project::Format;
use crate::project::draft::{Edit, window_shape_of};
use crate::series::{Span, Window};
use crate::tariff::keys::WindowKeys;

/// `key` is `window`, or `base` or `overlap`, which name a fixed time. `read` is that window, if it is sound.
pub fn parts(view: &View, value: &Table, key: &str, read: Option<&Window>) -> Vec<Part> {
    let keys = value.inner(key, WindowKeys::LABELS);
    let shape = window_shape_of(keys.entry());
    let shapes = [
        ("", if key == "base" { "Eine feste Zahl" } else { "Keine Angabe" }),
        ("months", "Mittel mehrerer Monate"),
        ("quarters", "Mittel mehrerer Quartale"),
        ("year", "Ein Kalenderjahr"),
        ("quarter", "Ein Quartal"),
        ("month", "Ein Monat"),
        ("day", "Ein Stichtag"),
        ("in_force", "Der Tag der Anpassung"),
        ("from", "Eine feste Zeitspanne"),
    ];
    let choice = value.decision(key, value.label(key), shape, &Edit::WindowShape(keys.path.clone()));
    let mut fields = vec![Field { help: String::new(), ..choice }.among(shapes).third()];
    let count = |key: &str| keys.required(key, Format::Number).third();
    let year = || if key == "window" { count("year").among(relative_years()) } else { count("year") };
    let month = || count("month").among((1..).map(|number: u8| number.to_string()).zip(GERMAN_MONTHS));
    match shape {
        "months" | "quarters" => fields.extend([count(shape), keys.number("lag").with_placeholder("0")]),
        "year" => fields.push(year()),
        "quarter" => fields.extend([count("quarter"), year()]),
        "month" => fields.extend([month(), year()]),
        "day" => fields.extend([count("day"), month(), year()]),
        "from" => fields.extend(["from", "to"].map(|end| keys.required(end, Format::Interval).third())),
        _ => {}
    }
    let mut parts = Part::fields(fields);
    if let Some((window, period)) = read.zip(view.period()) {
        let time = in_words(window.span(period.from));
        let text = match key {
            "base" => format!("Basiswert aus der Indexreihe: {time}"),
            _ => format!("Für die Preise ab {} zählt: {time}", german::date(period.from)),
        };
        parts.push(Part::Result { text, link: None });
    }
    parts
}

fn relative_years() -> [(&'static str, &'static str); 4] {
    [("0", "Jahr der Anpassung"), ("-1", "Vorjahr"), ("-2", "Vorletztes Jahr"), ("-3", "Drittletztes Jahr")]
}

fn in_words(span: Span) -> String {
    let month = |number: i32| {
        let first = first_of_month(number);
        format!("{} {}", GERMAN_MONTHS[first.month() as usize - 1], first.year())
    };
    match span {
        Span::KeyDate(day) => format!("der {}", german::long_date(day)),
        Span::Months { first, last } if first == last => month(first),
        Span::Months { first, last } => format!("{} bis {}", month(first), month(last)),
    }
}
