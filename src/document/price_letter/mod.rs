//! The letter that tells one customer of the new prices.

mod formula;
mod instalment;
mod note;
mod opening;
mod reasons;
mod supply;
mod table;
mod vat;

use indexmap::IndexSet;
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde_json::{Value as Json, json};

use super::facts::Facts;
use super::letter::{Letter, Recipient, Stationery};
use super::model::Block;
use super::placeholders::{self, merged};
use super::text::Text;
use super::{Disclosure, german, markdown, outline};
use crate::calc::{Calculator, Cause, Causes, PriceList, Quote, vat_in_force_since};
use crate::calendar::{add_months, day_before};
use crate::cost::{Comparison, Cost, Customer};
use crate::customers::Supply;
use crate::diagnostic::{Outcome, Report};
use crate::tariff::{Enclosure, Row};
use instalment::Instalment;

pub struct PriceLetters<'t> {
    facts: Facts<'t>,
    first_day: Date,
    stationery: Stationery<'t>,
    enclosure: Enclosure,
    /// The ids of the sheet's sections.
    sections: Vec<&'t str>,
}

/// What a list says of a contract, besides what it is priced by.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contract {
    pub instalment: Option<Decimal>,
    /// The billing system's own, which wins over ours.
    pub new_instalment: Option<Decimal>,
    pub instalment_from: Option<Date>,
    pub instalments_a_year: Option<u32>,
    pub supply: Supply,
}

/// What a letter says of money.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effect {
    pub old: Option<AnnualCost>,
    pub new: Option<AnnualCost>,
    pub lacks_quantity: bool,
    pub instalment: Option<Decimal>,
    pub instalments_a_year: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct AnnualCost {
    pub net: Decimal,
    pub gross: Decimal,
}

/// What one letter is written from.
struct Case<'a, 't> {
    facts: &'a Facts<'t>,
    /// At the VAT of `first_day`.
    list: &'a PriceList<'t>,
    customer: &'a Customer,
    comparison: Comparison<'t>,
    first_day: Date,
    /// Of a supply that ends before the period does.
    last_day: Option<Date>,
    /// The customer has paid earlier prices, and they are known.
    has_past: bool,
}

impl<'t> PriceLetters<'t> {
    /// After a change of VAT inside the period, the letters are about that change.
    pub fn new(calculator: &Calculator<'t>, on: Date, date: Date, enclosure: Enclosure) -> Outcome<Self> {
        let mut facts = Facts::new(calculator, on)?;
        let first_day = vat_in_force_since(facts.tariff, facts.list.period, on);
        if first_day != facts.list.from {
            facts.previous = Some(calculator.prices(day_before(first_day))?);
            facts.causes.clear();
        }
        let stationery = Stationery::new(&facts, date, enclosure)?;
        // Whoever makes the sheet reports its faults.
        let sections = outline::order(&facts, &mut Report::default());
        Ok(Self { facts, first_day, stationery, enclosure, sections })
    }

    pub fn concerns(&self, supply: Supply) -> bool {
        let start = supply.from.max(self.facts.tariff.contract_start);
        let starts_later = start.zip(self.facts.list.to).is_some_and(|(first, end)| first > end);
        !starts_later && supply.to.is_none_or(|last| last >= self.first_day)
    }

    /// The labels of the prices that began, ended or changed, where no clause, component or own text says why.
    pub fn unexplained(&self) -> Vec<String> {
        let Facts { list, previous, causes, under_clause, .. } = &self.facts;
        let has_own_text =
            self.stationery.keys.is_some_and(|keys| keys.intro.is_some() || keys.closing.is_some());
        if has_own_text || self.facts.occasion().is_some() {
            return Vec::new();
        }
        let remainder = |quote: &Quote| Some(quote.components.as_ref()?.remainder);
        let is_unexplained = |quote: &&Quote| {
            let id = quote.row.id.as_str();
            let mut parts = causes.get(id).into_iter().flat_map(|causes| &causes.parts);
            let is_set =
                parts.any(|part| !matches!(part.cause, Cause::VatInGross)) && !under_clause.contains(id);
            let before = previous.as_ref().and_then(|previous| previous.quote(id)).and_then(remainder);
            let is_passed_on = before.is_some() && before == remainder(quote);
            (is_set && !is_passed_on) || self.facts.is_new(quote)
        };
        let quotes = list.quotes.iter().filter(is_unexplained).chain(self.facts.ended());
        let labels: IndexSet<&String> =
            quotes.filter(|quote| quote.price.is_recurring()).map(|quote| &quote.price.label).collect();
        labels.into_iter().cloned().collect()
    }

    pub fn letter(
        &self,
        recipient: &Recipient,
        customer: &Customer,
        contract: Contract,
    ) -> Outcome<(Letter, Effect)> {
        let start = contract
            .supply
            .from
            .max(self.facts.tariff.contract_start)
            .filter(|start| *start >= self.first_day);
        let mut case = self.case(customer, start, contract.supply.to)?;
        let mut instalment = Instalment::new(&case, &contract, &self.stationery);
        let Comparison { old, new, .. } = &case.comparison;
        // The issuer's own text may name these figures even where ours does not.
        let figures = json!({
            "cost": new.as_ref().map(|new| placeholders::totals(new, old.as_ref())),
            "instalment": instalment.placeholders(),
            "columns": self.stationery.columns(recipient),
        });
        let data = Stationery::customer_data(recipient, figures);
        if case.last_day.is_some() {
            instalment.new = None;
        }
        if case.last_day.is_some() || new.as_ref().is_some_and(|cost| cost.gross < Decimal::ZERO) {
            case.comparison = case.comparison.without_costs();
        }

        let own_data = self.at_vat_of(case.list, &data);
        let mut blocks = self.prices(&case, &own_data)?;
        blocks.extend(formula::own_formulas(&case));
        blocks.extend(self.reasons(&case, &own_data)?);
        blocks.extend(supply::rights(&case));
        blocks.extend(instalment.paragraph());
        if start.is_none() {
            blocks.extend(self.meter_reading());
        }
        blocks.extend(supply::components(&case));
        match self.stationery.own(|keys| &keys.closing, &own_data)? {
            Some(own) => blocks.extend(own),
            None => blocks.push(self.closing(&case)),
        }

        let annual = |cost: &Cost| AnnualCost { net: cost.net, gross: cost.gross };
        let effect = Effect {
            old: case.comparison.old.as_ref().map(annual),
            new: case.comparison.new.as_ref().map(annual),
            lacks_quantity: case.comparison.lacks_quantity && case.last_day.is_none(),
            instalment: instalment.new,
            instalments_a_year: instalment.times_a_year,
        };
        Ok((self.stationery.letter(recipient, self.subject(&case, &own_data)?, blocks, data), effect))
    }

    /// `start` is that of a customer who has never paid the earlier prices.
    fn case<'a>(
        &'a self,
        customer: &'a Customer,
        start: Option<Date>,
        end: Option<Date>,
    ) -> Outcome<Case<'a, 't>> {
        let facts = &self.facts;
        let first_day = start.unwrap_or(self.first_day);
        let later = facts.by_vat.iter().rfind(|list| self.first_day < list.on && list.on <= first_day);
        let list = later.unwrap_or(&facts.list);
        let previous = facts.previous.as_ref().filter(|_| start.is_none());
        let period_end = list.to.unwrap_or_else(|| day_before(add_months(first_day, 12)));
        Ok(Case {
            facts,
            list,
            customer,
            comparison: Comparison::new(list, previous, customer)?,
            first_day,
            last_day: end.filter(|end| *end < period_end),
            has_past: previous.is_some(),
        })
    }

    /// The placeholders of one customer, whose supply may start at another VAT than the period.
    fn at_vat_of(&self, list: &PriceList<'t>, data: &Json) -> Json {
        if list.on == self.facts.list.on {
            return data.clone();
        }
        merged(placeholders::data(&Facts { list: list.clone(), ..self.facts.clone() }), data.clone())
    }

    /// The first paragraph, the table, and what the annual cost rests on.
    fn prices(&self, case: &Case, data: &Json) -> Outcome<Vec<Block>> {
        let table = table::prices(case);
        let mut blocks = match self.stationery.own(|keys| &keys.intro, data)? {
            Some(mut own) => {
                own.extend(table);
                own.extend(opening::outcome(case).map(Block::paragraph));
                own
            }
            None => [opening::paragraph(case)].into_iter().chain(table).collect(),
        };
        blocks.extend(note::block(case));
        blocks.extend(vat::changes(case));
        Ok(blocks)
    }

    /// The issuer's occasion, what the clause has done, and what is waived.
    fn reasons(&self, case: &Case, data: &Json) -> Outcome<Vec<Block>> {
        let is_about_vat = self.first_day != case.list.from;
        if is_about_vat {
            return Ok(Vec::new());
        }
        let is_concerned = case.has_past && case.comparison.has_price_change();
        let mut blocks = match self.facts.occasion() {
            _ if !is_concerned => Vec::new(),
            Some(occasion) => self.stationery.filled(occasion, data)?,
            None => supply::occasion(case).into_iter().collect(),
        };
        blocks.extend(reasons::by_clause(case));
        if let Some(Block::Paragraph { text }) = blocks.first_mut() {
            let head =
                if self.facts.tariff.provisions().notice.is_some() { "Der Anlass: " } else { "Der Grund: " };
            *text = Text::from(head).bold().and(std::mem::take(text));
        }
        blocks.extend(reasons::held_back(case));
        Ok(blocks)
    }

    fn meter_reading(&self) -> Option<Block> {
        let key_date = day_before(self.first_day);
        let days = jiff::Span::new().days(self.stationery.keys?.reading_days?.0);
        let words = format!(
            "vom {} können Sie uns bis zum {} mitteilen. Sonst errechnen wir ihn.",
            german::date(key_date),
            german::date(key_date.max(self.stationery.date).saturating_add(days))
        );
        Some(Block::paragraph(Text::from("Ihren Zählerstand ").bold().and(words)))
    }

    fn closing(&self, case: &Case) -> Block {
        // The sheet does not have the prices of a contract with its own terms.
        if case.quotes().any(|quote| case.has_own_terms(quote.row)) {
            return self.stationery.questions();
        }
        let prints = |disclosure: Disclosure| disclosure.is_in(&self.sections);
        let what =
            if prints(Disclosure::Formulas) && case.quotes().any(|quote| case.is_under_clause(quote.row)) {
                "Der ganze Rechenweg steht"
            } else if prints(Disclosure::Prices) {
                "Alle Preise stehen"
            } else {
                "Mehr dazu steht"
            };
        let pointer = match (self.enclosure, self.stationery.sheet_address()) {
            (Enclosure::Whole, _) => Text::from(format!("{what} im beiliegenden Preisblatt.")),
            (_, Some(address)) => {
                Text::from(format!("{what} in unserem Preisblatt unter ")).and(address).and(".")
            }
            (_, None) => Text::default(),
        };
        Block::paragraph(Text::join([pointer, self.stationery.contact_sentence()], " "))
    }

    fn subject(&self, case: &Case, data: &Json) -> Outcome<String> {
        let own = self.stationery.own(|keys| &keys.subject, data)?.map(|own| markdown::line(&own).plain());
        Ok(own.filter(|own| !own.is_empty()).unwrap_or_else(|| {
            let prices = if case.list.is_provisional() { "vorläufigen Preise" } else { "Preise" };
            format!("{}: Ihre {prices} ab dem {}", self.facts.tariff.title, german::long_date(case.first_day))
        }))
    }
}

impl<'a, 't> Case<'a, 't> {
    /// The customer's rows that have one price for all.
    fn quotes(&self) -> impl Iterator<Item = &'a Quote<'t>> {
        self.comparison.positions.iter().filter_map(|position| self.list.quote(&position.row.id))
    }

    fn causes(&self, row: &Row) -> Option<&'a Causes<'t>> {
        self.facts.causes.get(row.id.as_str()).filter(|_| self.has_past)
    }

    fn is_under_clause(&self, row: &Row) -> bool {
        self.facts.under_clause.contains(row.id.as_str())
    }

    fn has_own_terms(&self, row: &Row) -> bool {
        self.facts.tariff.own_rows.contains(&row.id)
    }

    /// Bestabrechnung has moved the customer to another tier.
    fn has_changed_tier(&self) -> bool {
        let (Some(old), Some(new)) = (&self.comparison.old, &self.comparison.new) else { return false };
        let mut best = new.slices().filter(|(price, _)| price.is_best);
        best.any(|(price, now)| {
            old.slices().any(|(other, was)| other.name == price.name && was.row.id != now.row.id)
        })
    }

    /// Some price bears VAT, so that net and gross must be told apart.
    fn is_taxed(&self) -> bool {
        let mut prices =
            self.comparison.positions.iter().flat_map(|position| [position.old, position.new]).flatten();
        prices.any(|price| price.vat.is_some())
    }
}
