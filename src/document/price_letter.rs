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
use crate::calc::{Calculator, Quote, vat_in_force_since};
use crate::calendar::day_before;
use crate::cost::{Cost, Customer, applicable_rows};
use crate::diagnostic::Outcome;
use crate::number::{Mode, exact, round};

/// One letter has room for this many explanations. The price sheet has them all.
const MOST_REASONS: usize = 3;

pub struct PriceLetters<'t> {
    facts: Facts<'t>,
    /// The same without earlier prices, for customers who never paid them.
    newcomers_facts: Facts<'t>,
    first_day: Date,
    stationery: Stationery<'t>,
    /// Why each row's price changed, by id.
    reasons: HashMap<&'t str, String>,
}

/// What a list says of a contract, besides what it is priced by.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contract {
    pub instalment: Option<Decimal>,
    pub supply_from: Option<Date>,
}

/// Net and gross for a year, where they can be worked out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effect {
    pub old: Option<(Decimal, Decimal)>,
    pub new: Option<(Decimal, Decimal)>,
    pub instalment: Option<Decimal>,
}

impl<'t> PriceLetters<'t> {
    /// After a change of VAT inside the period, the letters are about that change.
    pub fn new(calculator: &Calculator<'t>, on: Date, date: Date, has_enclosure: bool) -> Outcome<Self> {
        let mut facts = Facts::new(calculator, on)?;
        let first_day = vat_in_force_since(facts.tariff, facts.list.period, on);
        let reason = |quote: &Quote<'t>| {
            Some((
                quote.row.id.as_str(),
                sections::reason(&facts, quote, &calculator.causes(&facts.list, quote)?)?,
            ))
        };
        let reasons = if first_day == facts.list.from {
            facts.list.quotes.iter().filter_map(reason).collect()
        } else {
            facts.previous = Some(calculator.prices(day_before(first_day))?);
            HashMap::new()
        };
        Ok(Self {
            reasons,
            stationery: Stationery::new(&facts, date, has_enclosure)?,
            newcomers_facts: Facts { previous: None, ..facts.clone() },
            first_day,
            facts,
        })
    }

    pub fn concerns(&self, supply_from: Option<Date>, supply_to: Option<Date>) -> bool {
        let starts_later = supply_from.zip(self.facts.list.to).is_some_and(|(first, end)| first > end);
        !starts_later && supply_to.is_none_or(|last| last >= self.first_day)
    }

    /// A price changed, and neither a clause nor the issuer's own words say why.
    pub fn lacks_reason(&self) -> bool {
        let has_own_words =
            self.stationery.keys.is_some_and(|keys| keys.intro.is_some() || keys.closing.is_some());
        let changed = || self.facts.list.quotes.iter().filter(|quote| has_changed(&self.facts, quote));
        !has_own_words && changed().next().is_some() && changed().all(|quote| quote.row.formula.is_none())
    }

    pub fn letter(
        &self,
        recipient: &Recipient,
        customer: &Customer,
        contract: Contract,
    ) -> Outcome<(Letter, Effect)> {
        let start = contract.supply_from.filter(|start| *start >= self.first_day);
        let facts = if start.is_some() { &self.newcomers_facts } else { &self.facts };
        let (Facts { list, previous, tariff, .. }, day) = (facts, start.unwrap_or(self.first_day));
        let instalment = contract.instalment;
        let cost = match Cost::of_year(list, customer) {
            Err(faults) if faults.only_lacks_data() => None,
            result => Some(result?),
        };
        let old_cost = cost.as_ref().and(previous.as_ref()).and_then(|previous| {
            Cost::of_year(previous, &customer.seen_by(list.tariff, previous.tariff)).ok()
        });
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
                "instalment": instalment.map(|old| json!({ "old": euros(old), "new": new_instalment.map(euros) })),
            }),
        );

        let is_unchanged = facts.ended().is_empty()
            && quotes
                .iter()
                .all(|quote| gross_change(facts, quote).is_some_and(|change| change.old == change.new))
            && change.is_none_or(|change| change.old == change.new);
        let mut blocks = self
            .stationery
            .own(|keys| &keys.intro, &data)?
            .unwrap_or_else(|| vec![opening(facts, day, cost.as_ref(), change, is_unchanged)]);
        blocks.push(own_prices(facts, &rows, customer, cost.as_ref(), old_cost.as_ref()));
        blocks.extend(self.explanation(facts, &quotes));
        blocks.extend(instalment.zip(new_instalment).map(|(old, new)| instalment_words(old, new)));
        blocks.extend(self.meter_reading().filter(|_| start.is_none()));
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
                german::long_date(day)
            )
        });
        let totals = |cost: Option<Cost>| cost.map(|cost| (cost.net, cost.gross));
        let effect = Effect { old: totals(old_cost), new: totals(cost), instalment: new_instalment };
        Ok((self.stationery.letter(recipient, subject, blocks, data), effect))
    }

    fn explanation(&self, facts: &Facts, quotes: &[&Quote]) -> Vec<Block> {
        let by_price = quotes
            .chunk_by(|a, b| a.price.name == b.price.name)
            .filter(|_| facts.previous.is_some())
            .filter_map(|rows| self.reasons.get(rows[0].row.id.as_str()));
        let mut sentences: Vec<String> = by_price.take(MOST_REASONS).cloned().collect();
        if sentences.is_empty()
            && quotes.iter().any(|quote| has_changed(facts, quote) && quote.row.formula.is_some())
        {
            sentences.push("Die Änderung folgt aus der Preisänderungsklausel Ihres Vertrags.".into());
        }
        if quotes.iter().any(|quote| quote.in_full.is_some_and(|(in_full, _)| quote.net.decimal < in_full)) {
            sentences.push("Wir berechnen weniger, als die Klausel ergibt, und behalten uns vor, sie später voll auszuschöpfen.".into());
        }
        if !sentences.is_empty() && self.stationery.has_enclosure() {
            sentences.push("Die ganze Rechnung steht im beiliegenden Preisblatt.".into());
        }
        sentences.extend(vat_words(facts));
        (!sentences.is_empty())
            .then(|| Block::paragraph(Text::from("Zur Berechnung: ").bold().and(sentences.join(" "))))
            .into_iter()
            .collect()
    }

    /// An instalment may move by the percentage of the price change (§ 25 Abs. 2 AVBFernwärmeV).
    fn instalment(&self, old: Decimal, change: Change) -> Option<Decimal> {
        let places =
            self.stationery.keys.and_then(|keys| keys.instalment_places).map_or(0, |places| places.0 as u32);
        let step = exact(old) * change.share()?;
        // Rounding alone must not move an instalment, nor turn the direction round.
        if round(&step, places, Mode::HalfUp)?.is_zero() {
            return Some(old);
        }
        let new = round(&(step + exact(old)), places, Mode::HalfUp)?;
        Some(change.pick(new.max(old), new.min(old), old))
    }

    fn meter_reading(&self) -> Option<Block> {
        let key_date = day_before(self.first_day);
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

fn gross_change(facts: &Facts, quote: &Quote) -> Option<Change> {
    Some(Change { old: facts.previous.as_ref()?.comparable(quote)?.1, new: quote.gross })
}

fn opening(
    facts: &Facts,
    day: Date,
    cost: Option<&Cost>,
    change: Option<Change>,
    is_unchanged: bool,
) -> Block {
    let day = german::long_date(day);
    let first = match &facts.previous {
        None => format!("ab dem {day} gelten für Sie die folgenden Preise."),
        Some(_) if is_unchanged => format!("Ihre Preise bleiben ab dem {day} unverändert."),
        Some(_) => format!("zum {day} ändern sich Ihre Preise."),
    };
    let second = match (cost, change.filter(|change| change.old != change.new)) {
            (_, Some(change)) => Text::from("Bei gleichem Verbrauch ")
                .and(Text::from(format!("{} Ihre Jahreskosten um {}", change.pick("steigen", "sinken", ""), change.extent("€"))).bold())
                .and(format!(" auf {} brutto.", german::euros(change.new))),
            (Some(cost), None) => Text::from(if change.is_some() { "Bei gleichem Verbrauch zahlen Sie wie bisher " } else { "Beim unten genannten Verbrauch zahlen Sie " })
                .and(Text::from(format!("{} brutto im Jahr", german::euros(cost.gross))).bold())
                .and("."),
            (None, None) => "Ihre Jahreskosten können wir hier nicht nennen, weil uns dafür Angaben zu Ihrem Verbrauch oder Anschluss fehlen.".into(),
        };
    let provisional =
        facts.list.is_provisional().then_some("Die Preise sind vorläufig und können sich noch ändern.");
    Block::paragraph(Text::join([first.into(), second, provisional.into()], " "))
}

fn has_changed(facts: &Facts, quote: &Quote) -> bool {
    facts.net_change(quote).is_some_and(|change| change.old != change.new)
}

/// The change of VAT that the new prices hold, and those still to come in the period.
fn vat_words(facts: &Facts) -> Vec<String> {
    let Facts { list, previous, by_vat, .. } = facts;
    let change = previous.as_ref().map(|previous| Change { old: previous.vat, new: list.vat });
    let now = change.filter(|change| change.old != change.new).map(|change| {
        let (old, new) = (german::rate(change.old), german::rate(change.new));
        format!("Die Umsatzsteuer {} von {old} auf {new}.", change.pick("steigt", "sinkt", ""))
    });
    let later = by_vat.iter().filter(|later| later.on > list.on).map(|later| {
        format!(
            "Ab dem {} beträgt die Umsatzsteuer {}; das ist in den Bruttobeträgen oben nicht enthalten.",
            german::long_date(later.on),
            german::rate(later.vat)
        )
    });
    now.into_iter().chain(later).collect()
}

fn instalment_words(old: Decimal, new: Decimal) -> Block {
    let rest = if new == old {
        format!("bleibt bei {}.", euros(old)).into()
    } else {
        let verb = if new > old { "steigt" } else { "sinkt" };
        Text::from(format!("{verb} im selben Verhältnis von {} auf ", euros(old)))
            .and(Text::from(euros(new)).bold())
            .and(".")
    };
    Block::paragraph(Text::from("Ihr Abschlag ").bold().and(rest))
}

fn euros(amount: Decimal) -> String {
    german::with_unit(german::fixed(&exact(amount), 2), "€")
}
