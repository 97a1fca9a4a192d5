//! The letter that tells one customer of the new prices.

use std::collections::HashMap;

use jiff::civil::Date;
use rust_decimal::Decimal;
use serde_json::json;

use super::facts::Facts;
use super::german::{self, Change};
use super::letter::{Letter, Recipient, Stationery};
use super::model::Block;
use super::own_prices::own_prices;
use super::text::Text;
use super::{markdown, placeholders, sections};
use crate::calc::{Calculator, Quote};
use crate::calendar::day_before;
use crate::cost::{Cost, Customer, applicable_rows};
use crate::diagnostic::Outcome;
use crate::number::{Mode, exact, round};

/// One letter has room for this many explanations. The price sheet has them all.
const MOST_REASONS: usize = 3;

pub struct PriceLetters<'t> {
    facts: Facts<'t>,
    stationery: Stationery<'t>,
    /// Why each row's price changed, by id.
    reasons: HashMap<&'t str, String>,
}

/// Net and gross for a year, where they can be worked out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effect {
    pub old: Option<(Decimal, Decimal)>,
    pub new: Option<(Decimal, Decimal)>,
    pub instalment: Option<Decimal>,
}

impl<'t> PriceLetters<'t> {
    pub fn new(calculator: &Calculator<'t>, on: Date, date: Date, has_enclosure: bool) -> Outcome<Self> {
        let facts = Facts::new(calculator, on)?;
        let reason = |quote: &Quote<'t>| {
            Some((
                quote.row.id.as_str(),
                sections::reason(&facts, quote, &calculator.causes(&facts.list, quote)?)?,
            ))
        };
        Ok(Self {
            reasons: facts.list.quotes.iter().filter_map(reason).collect(),
            stationery: Stationery::new(&facts, date, has_enclosure)?,
            facts,
        })
    }

    pub fn first_day(&self) -> Date {
        self.facts.list.from
    }

    pub fn letter(
        &self,
        recipient: &Recipient,
        customer: &Customer,
        instalment: Option<Decimal>,
    ) -> Outcome<(Letter, Effect)> {
        let Facts { list, previous, tariff, .. } = &self.facts;
        let cost = match Cost::of_year(list, customer) {
            Err(faults) if faults.only_lacks_data() => None,
            result => Some(result?),
        };
        let old_cost =
            cost.as_ref().and(previous.as_ref()).and_then(|previous| Cost::of_year(previous, customer).ok());
        let rows = match &cost {
            Some(cost) => cost.slices().map(|(_, slice)| slice.row).collect(),
            None => applicable_rows(list, customer)?,
        };
        let quotes: Vec<&Quote> = rows.iter().filter_map(|row| list.quote(&row.id)).collect();
        let change =
            old_cost.as_ref().zip(cost.as_ref()).map(|(old, new)| Change { old: old.gross, new: new.gross });
        let new_instalment = instalment.zip(change).and_then(|(old, change)| self.instalment(old, change));
        let data = Stationery::customer_data(
            recipient,
            json!({
                "cost": cost.as_ref().map(|cost| placeholders::totals(cost, old_cost.as_ref())),
                "instalment": instalment.map(|old| json!({ "old": euros(old), "new": euros(new_instalment.unwrap_or(old)) })),
            }),
        );

        let is_unchanged = self.facts.ended().is_empty()
            && quotes
                .iter()
                .all(|quote| self.gross_change(quote).is_some_and(|change| change.old == change.new))
            && change.is_none_or(|change| change.old == change.new);
        let mut blocks = self
            .stationery
            .own(|keys| &keys.intro, &data)?
            .unwrap_or_else(|| vec![self.opening(cost.as_ref(), change, is_unchanged)]);
        blocks.push(own_prices(&self.facts, &rows, customer, cost.as_ref(), old_cost.as_ref()));
        blocks.extend(self.explanation(&quotes));
        blocks.extend(instalment.map(|old| self.instalment_words(old, new_instalment)));
        blocks.extend(self.meter_reading());
        blocks.extend(
            self.stationery
                .own(|keys| &keys.closing, &data)?
                .unwrap_or_else(|| vec![self.stationery.questions()]),
        );
        let subject = self
            .stationery
            .own(|keys| &keys.subject, &data)?
            .map(|own| markdown::line(&own).plain())
            .filter(|own| !own.is_empty());
        let subject = subject.unwrap_or_else(|| {
            format!(
                "{}: Ihre {}Preise ab dem {}",
                tariff.title,
                if list.is_provisional() { "vorläufigen " } else { "" },
                german::long_date(list.from)
            )
        });
        let totals = |cost: Option<Cost>| cost.map(|cost| (cost.net, cost.gross));
        let effect =
            Effect { old: totals(old_cost), new: totals(cost), instalment: new_instalment.or(instalment) };
        Ok((self.stationery.letter(recipient, subject, blocks, data), effect))
    }

    fn gross_change(&self, quote: &Quote) -> Option<Change> {
        Some(Change { old: self.facts.previous.as_ref()?.comparable(quote)?.1, new: quote.gross })
    }

    fn opening(&self, cost: Option<&Cost>, change: Option<Change>, is_unchanged: bool) -> Block {
        let day = german::long_date(self.facts.list.from);
        let first = match &self.facts.previous {
            None => format!("ab dem {day} gelten für Sie die folgenden Preise."),
            Some(_) if is_unchanged => format!("Ihre Preise bleiben ab dem {day} unverändert."),
            Some(_) => format!("zum {day} ändern sich Ihre Preise."),
        };
        let second = match (cost, change.filter(|change| change.old != change.new)) {
            (_, Some(change)) => Text::from("Bei gleichem Verbrauch ")
                .and(Text::from(format!("{} Ihre Jahreskosten um {}", change.pick("steigen", "sinken", ""), change.extent("€"))).bold())
                .and(format!(" auf {} brutto.", german::euros(change.new))),
            (Some(cost), None) => Text::from("Bei gleichem Verbrauch zahlen Sie ")
                .and(change.map(|_| "wie bisher "))
                .and(Text::from(format!("{} brutto im Jahr", german::euros(cost.gross))).bold())
                .and("."),
            (None, None) => "Ihre Jahreskosten können wir hier nicht nennen, weil uns dafür Angaben zu Ihrem Verbrauch oder Anschluss fehlen.".into(),
        };
        let provisional = self
            .facts
            .list
            .is_provisional()
            .then_some("Die Preise sind vorläufig und können sich noch ändern.");
        Block::paragraph(Text::join([first.into(), second, provisional.into()], " "))
    }

    fn explanation(&self, quotes: &[&Quote]) -> Vec<Block> {
        let by_price = quotes
            .chunk_by(|a, b| a.price.name == b.price.name)
            .filter_map(|rows| self.reasons.get(rows[0].row.id.as_str()));
        let mut sentences: Vec<String> = by_price.take(MOST_REASONS).cloned().collect();
        let has_changed =
            |quote: &&&Quote| self.facts.net_change(quote).is_some_and(|change| change.old != change.new);
        if sentences.is_empty() && quotes.iter().filter(has_changed).any(|quote| quote.row.formula.is_some())
        {
            sentences.push("Die Änderung folgt aus der Preisänderungsklausel Ihres Vertrags.".into());
        }
        if quotes.iter().any(|quote| quote.in_full.is_some_and(|(in_full, _)| quote.net.decimal < in_full)) {
            sentences.push("Wir berechnen weniger, als die Klausel ergibt, und behalten uns vor, sie später voll auszuschöpfen.".into());
        }
        if !sentences.is_empty() && self.stationery.has_enclosure() {
            sentences.push("Die ganze Rechnung steht im beiliegenden Preisblatt.".into());
        }
        (!sentences.is_empty())
            .then(|| Block::paragraph(Text::from("Zur Berechnung: ").bold().and(sentences.join(" "))))
            .into_iter()
            .collect()
    }

    /// An instalment may move by the percentage of the price change (§ 25 Abs. 2 AVBFernwärmeV).
    fn instalment(&self, old: Decimal, change: Change) -> Option<Decimal> {
        let places =
            self.stationery.keys.and_then(|keys| keys.instalment_places).map_or(0, |places| places.0 as u32);
        let new = round(&(exact(old) * change.share()? + exact(old)), places, Mode::HalfUp)?;
        // Rounding must not turn the direction round.
        Some(change.pick(new.max(old), new.min(old), old))
    }

    fn instalment_words(&self, old: Decimal, new: Option<Decimal>) -> Block {
        Block::paragraph(
            Text::from("Ihr Abschlag ").bold().and(match new.filter(|new| *new != old) {
                Some(new) => Text::from(format!(
                    "{} im selben Verhältnis von {} auf ",
                    if new > old { "steigt" } else { "sinkt" },
                    euros(old)
                ))
                .and(Text::from(euros(new)).bold())
                .and("."),
                None => format!("bleibt bei {}.", euros(old)).into(),
            }),
        )
    }

    fn meter_reading(&self) -> Option<Block> {
        let key_date = day_before(self.facts.list.from);
        let deadline = key_date
            .max(self.stationery.date)
            .saturating_add(jiff::Span::new().days(self.stationery.keys?.reading_days?.0));
        let words = format!(
            "vom {} können Sie uns bis zum {} mitteilen. Sonst ermitteln wir ihn rechnerisch.",
            german::date(key_date),
            german::date(deadline)
        );
        Some(Block::paragraph(Text::from("Ihren Zählerstand ").bold().and(words)))
    }
}

fn euros(amount: Decimal) -> String {
    german::with_unit(german::fixed(&exact(amount), 2), "€")
}
