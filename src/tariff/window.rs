//! The keys of a window, and which of them go together.

use jiff::civil::Date;
use num_traits::Signed;
use rust_decimal::Decimal;

use super::read::{FromToml, Node, Reader, Whole, Word, table};
use crate::calendar::{FIRST_YEAR, LAST_YEAR};
use crate::message::{Message, messages};
use crate::series::{Interval, Length, Weighting, Window, Year};

table! {
    WindowKeys {
        /// The mean of this many months.
        #[de("Anzahl Monate")]
        months: Option<Whole<1, 120>>,
        /// The mean of this many quarters.
        #[de("Anzahl Quartale")]
        quarters: Option<Whole<1, 40>>,
        /// Whole months, or quarters, between the window and the adjustment. Below 0, it reaches into the period.
        #[de("Abstand zur Anpassung", "Volle Monate oder Quartale dazwischen.")]
        lag: Option<Whole<-120, 120>>,
        /// A calendar year: -1 is the year before the adjustment, 2021 is that year.
        #[de("Jahr")]
        year: Option<Whole<-50, { LAST_YEAR as i32 }>>,
        /// With `year`: the published annual value instead of a mean.
        #[de("Amtlicher Jahreswert statt Mittel")]
        official: Option<bool>,
        /// With `year`: one quarter of it.
        #[de("Quartal")]
        quarter: Option<Whole<1, 4>>,
        /// With `year`: one month of it.
        #[de("Monat")]
        month: Option<Whole<1, 12>>,
        /// With `year` and `month`: the value in force on that day.
        #[de("Tag")]
        day: Option<Whole<1, 31>>,
        /// The value in force on the adjustment date.
        in_force: Option<bool>,
        /// The first month, quarter or year of a fixed mean: "2020-10".
        #[de("Von", "Etwa: 10/2020")]
        from: Option<Word>,
        /// The last month, quarter or year of a fixed mean.
        #[de("Bis", "Etwa: 09/2021")]
        to: Option<Word>,
        /// One weight for each value of the mean, oldest first.
        #[de("Gewichte")]
        weights: Option<Vec<Decimal>>,
        /// Twelve weights, January to December.
        month_weights: Option<Vec<Decimal>>,
    }
}

impl FromToml for Window {
    fn read(node: &Node, reader: &mut Reader) -> Option<Self> {
        let keys = WindowKeys::read(node, reader).filter(|keys| keys.faulty.is_empty())?;
        let given: Vec<&str> = reader.table(node)?.keys().map(|key| key.get_ref().as_ref()).collect();
        window(&keys, &given)
            .map_or_else(|cause| reader.fail(reader.error(node, cause).hint(WindowShapes {})), Some)
    }

    fn schema() -> serde_json::Value {
        WindowKeys::schema()
    }
}

fn window(keys: &WindowKeys, given: &[&str]) -> Result<Window, Message> {
    let weighting = weighting(keys)?;
    let shape: Vec<&str> = given.iter().copied().filter(|key| !key.ends_with("weights")).collect();
    let is = |wanted: &[&str]| shape.len() == wanted.len() && wanted.iter().all(|key| shape.contains(key));
    let year = match keys.year {
        Some(Whole(year)) if year >= FIRST_YEAR.into() => Year::Fixed(year as i16),
        Some(Whole(year @ 2..)) => {
            return Err(NeitherYearNorStep { year }.into());
        }
        other => Year::Relative(other.map_or(0, |year| year.0 as i16)),
    };
    let month = keys.month.map_or(1, |month| month.0 as i8);
    let calendar = |length: Length, first_month: i8| Window::Calendar {
        year,
        length,
        first_month,
        official: keys.official == Some(true),
        weighting: weighting.clone(),
    };
    let trailing = |length: Length, count: i32, lag: i32| Window::Trailing {
        length,
        count,
        lag,
        weighting: weighting.clone(),
    };
    Ok(match keys {
        WindowKeys { months: Some(count), lag: Some(lag), .. } if is(&["months", "lag"]) => {
            trailing(Length::Month, count.0, lag.0)
        }
        WindowKeys { months: Some(count), .. } if is(&["months"]) => trailing(Length::Month, count.0, 0),
        WindowKeys { quarters: Some(count), lag, .. } if is(&["quarters", "lag"]) || is(&["quarters"]) => {
            trailing(Length::Quarter, count.0, lag.map_or(0, |lag| lag.0))
        }
        _ if is(&["year"]) || is(&["year", "official"]) => calendar(Length::Year, 1),
        WindowKeys { quarter: Some(quarter), .. } if is(&["year", "quarter"]) => {
            calendar(Length::Quarter, quarter.0 as i8 * 3 - 2)
        }
        _ if is(&["year", "month"]) => calendar(Length::Month, month),
        WindowKeys { day: Some(day), .. }
            if is(&["year", "month", "day"]) && weighting == Weighting::Equal =>
        {
            const LEAP_YEAR: i16 = 2024;
            let date = Date::new(LEAP_YEAR, month, day.0 as i8).map_err(|_| NoSuchDay {})?;
            Window::InForce { year, month, day: date.day() }
        }
        WindowKeys { in_force: Some(true), .. } if given.len() == 1 => Window::InForceAtAdjustment,
        WindowKeys { from: Some(from), to: Some(to), .. } if is(&["from", "to"]) => {
            let (from, to) = (Interval::parse(&from.text)?, Interval::parse(&to.text)?);
            if from > to || from.length != to.length || from.length == Length::Day {
                return Err(UnevenWindowEnds {}.into());
            }
            Window::Between { from, to, weighting }
        }
        _ => return Err(NoWindow {}.into()),
    })
}

fn weighting(keys: &WindowKeys) -> Result<Weighting, Message> {
    match (&keys.weights, &keys.month_weights) {
        (None, None) => Ok(Weighting::Equal),
        (Some(weights), None) if !weights.iter().any(Signed::is_negative) => {
            Ok(Weighting::InOrder(weights.clone()))
        }
        (None, Some(weights)) if weights.len() == 12 && !weights.iter().any(Signed::is_negative) => {
            Ok(Weighting::ByMonth(weights.clone()))
        }
        _ => Err(UnusableWeights {}.into()),
    }
}

messages! {
    WindowShapes {} {
        en: "windows look like {{ months = 12, lag = 3 }}, {{ quarters = 4, lag = 1 }}, {{ year = -1 }}, {{ year = \
            -1, month = 9 }}, {{ year = -1, month = 10, day = 1 }}, {{ in_force = true }} or {{ from = \
            \"2020-10\", to = \"2021-09\" }}";
        de: "Zeitfenster sehen so aus: {{ months = 12, lag = 3 }}, {{ quarters = 4, lag = 1 }}, {{ year = -1 }}, {{ \
            year = -1, month = 9 }}, {{ year = -1, month = 10, day = 1 }}, {{ in_force = true }} oder {{ from = \
            \"2020-10\", to = \"2021-09\" }}";
        form: "";
    }
    NeitherYearNorStep { year: i32 } {
        en: "`year = {year}` is neither a four-digit year nor a step back like -1";
        de: "`year = {year}` ist weder eine vierstellige Jahreszahl noch ein Schritt zurück wie -1";
        form: "{year} ist weder eine vierstellige Jahreszahl noch ein Schritt zurück wie -1";
    }
    NoSuchDay {} {
        en: "that month has no such day";
        de: "Diesen Tag hat der Monat nicht";
    }
    UnevenWindowEnds {} {
        en: "`from` and `to` must be two months, quarters or years, the earlier first";
        de: "`from` und `to` müssen zwei Monate, Quartale oder Jahre sein, das frühere zuerst";
    }
    NoWindow {} {
        en: "these keys do not make a window";
        de: "Diese Schlüssel ergeben kein Zeitfenster";
    }
    UnusableWeights {} {
        en: "give either `weights` or twelve `month_weights`, none of them negative";
        de: "Möglich sind entweder `weights` oder zwölf `month_weights`, und kein Gewicht darf negativ sein";
    }
}
