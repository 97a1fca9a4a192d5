//! Every key of the tariff format. The descriptions also go into the JSON Schema.

use std::sync::Arc;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::read::{ByPrice, Either, Named, OneOrMore, Whole, Word, table, words};
use super::{Hours, Schedule, Times, Unit, Vat};
use crate::diagnostic::Placed;
use crate::formula::Formula;
use crate::number::{MOST_PLACES, Mode};
use crate::series::Window;

pub type Places = Whole<0, { MOST_PLACES as i32 }>;
/// Markdown with Tera placeholders.
pub type Prose = Placed<String>;
pub type WhenKeys = Named<OneOrMore<Placed<Word>>>;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    Heat,
    Water,
    GasSupply,
    GasNetwork,
    PowerSupply,
    PowerNetwork,
    #[default]
    Other,
}
words!(Kind {
    "heat" => Self::Heat,
    "water" => Self::Water,
    "gas-supply" => Self::GasSupply,
    "gas-network" => Self::GasNetwork,
    "power-supply" => Self::PowerSupply,
    "power-network" => Self::PowerNetwork,
    "other" => Self::Other,
});

words!(Mode { "half-up" => Self::HalfUp, "half-even" => Self::HalfEven, "down" => Self::Down, "up" => Self::Up });

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum GrossFrom {
    #[default]
    RoundedNet,
    ExactNet,
    /// For a price that adds up other prices: the sum of their rounded gross prices.
    GrossParts,
}
words!(GrossFrom { "rounded-net" => Self::RoundedNet, "exact-net" => Self::ExactNet, "gross-parts" => Self::GrossParts });

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TierMethod {
    Steps,
    Zones,
    /// Only the part above the row's lower bound, at that row's price.
    Excess,
}
words!(TierMethod { "steps" => Self::Steps, "zones" => Self::Zones, "excess" => Self::Excess });

/// A tier method, or Bestabrechnung, where no quantity chooses the row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowChoice {
    Steps,
    Zones,
    Excess,
    Best,
}
words!(RowChoice { "steps" => Self::Steps, "zones" => Self::Zones, "excess" => Self::Excess, "best" => Self::Best });

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum PrevFrom {
    #[default]
    Applied,
    Clause,
}
words!(PrevFrom { "applied" => Self::Applied, "clause" => Self::Clause });

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Provisional,
    Final,
}
words!(Status { "provisional" => Self::Provisional, "final" => Self::Final });

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Layout {
    #[default]
    Notice,
    Worked,
    Info,
    Network,
}
words!(Layout { "notice" => Self::Notice, "worked" => Self::Worked, "info" => Self::Info, "network" => Self::Network });

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum GrossTotal {
    #[default]
    VatOnNet,
    SumOfGross,
    /// Each line is worked from the printed gross unit price.
    GrossPrices,
}
words!(GrossTotal {
    "vat-on-net" => Self::VatOnNet,
    "sum-of-gross" => Self::SumOfGross,
    "gross-prices" => Self::GrossPrices,
});

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum AnnualSplit {
    #[default]
    Days,
    Twelfths,
}
words!(AnnualSplit { "days" => Self::Days, "twelfths" => Self::Twelfths });

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ConsumptionSplit {
    #[default]
    Days,
    DegreeDays,
}
words!(ConsumptionSplit { "days" => Self::Days, "degree-days" => Self::DegreeDays });

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum VatChange {
    #[default]
    Split,
    AtEnd,
}
words!(VatChange { "split" => Self::Split, "at-end" => Self::AtEnd });

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RebaseMethod {
    LongSeries,
    Link,
}
words!(RebaseMethod { "long-series" => Self::LongSeries, "link" => Self::Link });

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Element {
    Cost,
    /// A cost element that stands for fuel.
    Fuel,
    Market,
}
words!(Element { "cost" => Self::Cost, "fuel" => Self::Fuel, "market" => Self::Market });

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LevyClass {
    Cooking,
    OffPeak,
    Other,
    Special,
}
words!(LevyClass {
    "cooking" => Self::Cooking,
    "off-peak" => Self::OffPeak,
    "other" => Self::Other,
    "special" => Self::Special,
});

table! {
    FileKeys {
        /// The version of the tariff format: 1.
        format: Option<Placed<Whole<1, { i32::MAX }>>>,
        /// The name of the product or network.
        title: Option<String>,
        /// A line under the title, such as the supply area.
        subtitle: Option<String>,
        /// The sector. Decides the statutory VAT rate, the provisions and the default wording.
        kind: Option<Kind>,
        /// With true, this supply of gas or electricity is Grundversorgung.
        basic_supply: Option<Placed<bool>>,
        /// With false, this supply of gas or electricity is not for households, and shorter notice will do.
        households: Option<Placed<bool>>,
        /// The VAT rate in per cent, where it is not the German statutory one, or "none".
        vat: Option<Placed<Vat>>,
        /// Paths of files with values that several tariffs share, such as levies.
        include: Option<OneOrMore<Placed<String>>>,
        /// The utility, or the path of a file with these keys that several tariffs share.
        issuer: Option<Either<Placed<String>, IssuerKeys>>,
        /// How prices are rounded.
        rounding: Option<RoundingKeys>,
        /// How a customer's cost is added up and split over time.
        billing: Option<BillingKeys>,
        /// Generates the periods.
        schedule: Option<Schedule>,
        /// Indices and other inputs of formulas, by symbol.
        values: Named<ValueKeys>,
        /// Numbers that a customer brings, such as consumption.
        quantities: Named<QuantityKeys>,
        /// Choices that a customer brings, such as product or meter size.
        categories: Named<CategoryKeys>,
        /// Price tables with a heading of their own.
        groups: Named<GroupKeys>,
        /// The prices, by symbol.
        prices: Named<PriceKeys>,
        /// Reductions in per cent on some prices.
        discounts: Named<DiscountKeys>,
        /// Additions in per cent on some prices.
        surcharges: Named<DiscountKeys>,
        /// Example customers, whose costs the documents show.
        examples: Named<ExampleKeys>,
        /// The times for which prices are set.
        periods: Vec<PeriodKeys>,
        /// Layout and contents of the price sheet.
        document: Option<DocumentKeys>,
        /// Own titles and text, for built-in sections or new ones.
        sections: Named<SectionKeys>,
        /// Figures on the network that a heat supplier must publish.
        disclosures: Option<DisclosureKeys>,
        /// Prints the mixed price of the heat industry's three comparison cases.
        comparison: Option<ComparisonKeys>,
        /// Wording and form of customer letters.
        letter: Option<LetterKeys>,
        /// Findings of `check` that are known and accepted.
        allow: Vec<AllowKeys>,
    }
}

table! {
    /// A file that tariffs name under `include`.
    SharedKeys {
        /// The version of the tariff format: 1.
        format: Option<Placed<Whole<1, { i32::MAX }>>>,
        /// Levies and other values, by symbol.
        values: Named<ValueKeys>,
    }
}

table! {
    IssuerKeys {
        /// The company's name.
        name: String,
        /// Street and number.
        street: Option<String>,
        /// The postcode, in quotes.
        postcode: Option<String>,
        /// The town.
        city: Option<String>,
        /// Its country, where that is not Germany: "AT". German VAT, provisions and postcode rules then do not apply.
        country: Option<String>,
        /// A telephone number for customers.
        phone: Option<String>,
        /// An e-mail address for customers.
        email: Option<String>,
        /// The web address.
        website: Option<String>,
        /// The path of a PNG, JPEG or SVG file.
        logo: Option<Placed<String>>,
        /// The accent colour, such as "#0b5c7a".
        accent: Option<Placed<String>>,
        /// Lines on register court, management and bank account.
        legal: Vec<String>,
    }
}

table! {
    RoundingKeys {
        /// Places of the net price. Default: 2.
        places: Option<Places>,
        /// Places of the gross price. Default: those of the net price.
        gross_places: Option<Places>,
        /// Default: half-up, where ties go away from zero.
        mode: Option<Mode>,
        /// What VAT is added to. Default: rounded-net.
        gross_from: Option<GrossFrom>,
    }
}

table! {
    BillingKeys {
        /// VAT on the net sum of each rate (default), the sum of the lines' gross amounts, or from gross unit prices.
        gross_total: Option<GrossTotal>,
        /// What part of an annual price a shorter time costs: by days (default), or a twelfth for each calendar month.
        annual: Option<AnnualSplit>,
        /// How consumption is split at a price change. Default: days.
        consumption: Option<ConsumptionSplit>,
        /// Own weights for that split, January to December.
        month_weights: Option<Placed<Vec<Decimal>>>,
        /// Split at a VAT change (default), or tax everything at the rate of the last day.
        vat_change: Option<VatChange>,
    }
}

table! {
    ValueKeys {
        /// The name in documents. Default: the symbol.
        label: Option<String>,
        /// What exactly it measures.
        description: Option<Prose>,
        /// Its unit, where it is no index.
        unit: Option<String>,
        /// Who publishes it, with table and code.
        source: Option<String>,
        /// Its part in an energy price: cost, fuel (a cost that is fuel) or market.
        element: Option<Element>,
        /// Where customers can look it up.
        link: Option<Placed<String>>,
        /// The base value, or the window of the series that gives it. Defines the symbol with 0 appended.
        base: Option<Placed<Either<Decimal, Window>>>,
        /// What the base value refers to, such as "Jahresmittel 2017".
        base_note: Option<String>,
        /// The base year of the typed numbers, such as "2020=100".
        index_base: Option<Placed<String>>,
        /// Rounds the value half-up. Without it, the value stays exact.
        places: Option<Places>,
        /// A constant.
        value: Option<Placed<Decimal>>,
        /// Computes it from other values.
        formula: Option<Arc<Formula>>,
        /// A table by the year of the adjustment: { 2025 = 55, 2026 = 65 }.
        by_year: Option<Placed<Named<Decimal>>>,
        /// Counts the dates of this schedule, up to and including the adjustment.
        count: Option<Schedule>,
        /// The path of a series file.
        series: Option<Placed<String>>,
        /// Which part of the series counts. Without a series, it describes the typed value.
        window: Option<Placed<Window>>,
        /// What `index fetch` asks for.
        genesis: Option<GenesisKeys>,
        /// In a change: the first adjustment date that uses it.
        from: Option<Placed<Date>>,
        /// In a change: how the base value gets onto the new index base.
        rebase: Option<RebaseKeys>,
        /// Replaces keys from a date on. Earlier periods stay as they were.
        changes: Vec<ValueKeys>,
    }
}

table! {
    GenesisKeys {
        /// The table's number, such as "61111-0006".
        table: String,
        /// The series' code, such as "CC13-77".
        code: Option<String>,
        /// The variable that the code belongs to, such as "CC13B1". Keeps the download small.
        variable: Option<String>,
    }
}

table! {
    RebaseKeys {
        /// Take the base value again from the new long series, or convert it by a link factor.
        method: RebaseMethod,
        /// For a link: a time that both series cover. New over old gives the factor.
        overlap: Option<Placed<Window>>,
        /// For a link: the factor itself, new over old.
        factor: Option<Placed<Decimal>>,
        /// For a link: rounds the converted value. Without it, the value stays exact.
        places: Option<Places>,
    }
}

table! {
    QuantityKeys {
        /// The name in documents. Default: the id.
        label: Option<String>,
        /// Such as kWh, kW or m². A plain count has none.
        unit: Option<String>,
        /// Stands in when a customer does not give it.
        default: Option<Placed<Decimal>>,
        /// Works it out from other quantities: "energy / power".
        formula: Option<Arc<Formula>>,
    }
}

table! {
    CategoryKeys {
        /// The name in documents. Default: the id.
        label: Option<String>,
        /// A list of ids, or a table of ids with labels. Without it: yes or no, and no by default.
        options: Option<Either<OneOrMore<Word>, Named<String>>>,
        /// Names for several options at once, to use in `when`.
        sets: Named<OneOrMore<Placed<Word>>>,
        /// Stands in when a customer does not give it.
        default: Option<Placed<Word>>,
    }
}

table! {
    GroupKeys {
        /// The heading. Default: the id.
        title: Option<String>,
        /// Text above the table.
        text: Option<Prose>,
        /// Small print under the table.
        note: Option<Prose>,
        /// A category whose options stand side by side.
        columns: Option<Placed<String>>,
    }
}

table! {
    PriceKeys {
        /// The name in documents. Default: the symbol.
        label: Option<String>,
        /// EUR or ct, per quantity and/or time: ct/kWh, EUR/kW/a, EUR/month.
        unit: Option<Placed<Unit>>,
        /// A second unit to print it in.
        also_in: Option<Placed<Unit>>,
        /// Rounds the figures in the second unit half-up. Default: exact where that is possible, else 2.
        also_places: Option<Placed<Places>>,
        /// The quantity that it is charged on.
        per: Option<Placed<String>>,
        /// A fixed net price.
        net: Option<Placed<Decimal>>,
        /// A fixed gross price, in place of `net`.
        gross: Option<Placed<Decimal>>,
        /// Words in place of a price, such as "auf Anfrage".
        text: Option<Placed<String>>,
        /// With true, its base price, its clause and what periods set for it are gross.
        includes_vat: Option<bool>,
        /// Values, each with a unit, that the net price contains: taxes, levies and network fees.
        components: Option<Vec<Placed<String>>>,
        /// With true it is charged once, and is no part of annual costs.
        once: Option<bool>,
        /// The base price. Defines the symbol with 0 appended.
        base: Option<Placed<Decimal>>,
        /// What the base price refers to, such as "Stand 01.01.2021".
        base_note: Option<String>,
        /// The price-change clause.
        formula: Option<Arc<Formula>>,
        /// Whether `prev` continues from a price that was held down (default) or from the clause's full result.
        prev_from: Option<PrevFrom>,
        /// The price stays while the clause's result differs from it by less than this many per cent.
        threshold: Option<Placed<Decimal>>,
        /// Its own adjustment dates. Between them it stays as it is.
        schedule: Option<Schedule>,
        /// Overrides the tariff's rounding key by key.
        rounding: Option<RoundingKeys>,
        /// Its own VAT rate in per cent, or "none" where no VAT applies.
        vat: Option<Placed<Vat>>,
        /// Lets a quantity choose among the rows.
        tiers: Option<TierKeys>,
        /// A category whose options are the rows' ids.
        by: Option<Placed<String>>,
        /// Several prices under one name and clause.
        rows: Option<OneOrMore<RowKeys>>,
        /// The customers it applies to: { category = "option" }, or a list of options.
        when: Option<WhenKeys>,
        /// Charged for each started block of this size.
        started: Option<Placed<Decimal>>,
        /// At least this much of the quantity is charged.
        min_quantity: Option<Placed<Decimal>>,
        /// At least this many euros a year are charged, net.
        min_amount: Option<Placed<Decimal>>,
        /// Makes it a floor: these prices together cost at least what this one comes to.
        floor_of: Option<OneOrMore<Placed<String>>>,
        /// Makes it a cap: these prices together cost at most what this one comes to.
        cap_of: Option<OneOrMore<Placed<String>>>,
        /// For a negative price: it takes the sum of these prices down to zero at most.
        reduces: Option<OneOrMore<Placed<String>>>,
        /// The times of day at which it applies, or "other" for those that the prices beside it leave.
        times: Option<Placed<Times>>,
        /// With false it is printed, but is no part of a customer's cost.
        billed: Option<bool>,
        /// The table that it is printed in.
        group: Option<Placed<String>>,
        /// Marks it as a concession levy, so that `check` knows its cap.
        concession: Option<ConcessionKeys>,
        /// A footnote.
        note: Option<Prose>,
        /// The first day of the price, or of a change.
        from: Option<Placed<Date>>,
        /// The last day of the price.
        to: Option<Placed<Date>>,
        /// Replaces keys from a date on. Earlier periods stay as they were.
        changes: Vec<PriceKeys>,
    }
}

table! {
    TierKeys {
        /// The quantity that `up_to` and `below` refer to. Only the method best can do without.
        by: Option<Placed<String>>,
        /// steps: all at one row. zones: each slice at its row. excess: the part above the row's start. best: cheapest.
        method: RowChoice,
    }
}

table! {
    TimeKeys {
        /// Default: all four.
        quarters: Option<OneOrMore<Whole<1, 4>>>,
        /// Such as "17:00-19:00", or a list of such times.
        hours: OneOrMore<Hours>,
    }
}

table! {
    RowKeys {
        /// Completes the price id: GP.small. Default: the row's number.
        id: Option<Placed<Word>>,
        /// The name in documents. Default: the row's range or options.
        label: Option<String>,
        /// The upper bound of the tier, included.
        up_to: Option<Placed<Decimal>>,
        /// In place of `up_to`: the bound itself belongs to the next row.
        below: Option<Placed<Decimal>>,
        /// A fixed net price.
        net: Option<Placed<Decimal>>,
        /// A fixed gross price, in place of `net`.
        gross: Option<Placed<Decimal>>,
        /// Words in place of a price, such as "auf Anfrage".
        text: Option<Placed<String>>,
        /// What the net price of this row contains, in place of the price's components.
        components: Option<Vec<Placed<String>>>,
        /// The base price of this row.
        base: Option<Placed<Decimal>>,
        /// A clause for this row alone.
        formula: Option<Arc<Formula>>,
        /// Its own unit. One per time alone makes a tier a flat amount.
        unit: Option<Placed<Unit>>,
        /// The quantity that this row is charged on.
        per: Option<Placed<String>>,
        /// Its own VAT rate in per cent, or "none" where no VAT applies.
        vat: Option<Placed<Vat>>,
        /// The customers it applies to.
        when: Option<WhenKeys>,
        /// Marks it as a concession levy, so that `check` knows its cap.
        concession: Option<ConcessionKeys>,
        /// A footnote.
        note: Option<Prose>,
    }
}

table! {
    DiscountKeys {
        /// The name in documents. Default: the id.
        label: Option<String>,
        /// Its size in per cent.
        percent: Placed<Decimal>,
        /// The prices that it is a percentage of.
        prices: OneOrMore<Placed<String>>,
        /// The customers it applies to.
        when: Option<WhenKeys>,
        /// Its conditions, in words.
        text: Option<Prose>,
    }
}

table! {
    ExampleKeys {
        /// The name in documents. Default: the id.
        label: Option<String>,
        /// Quantities and categories, as `cost` takes them.
        customer: Named<Placed<Word>>,
        /// With true it shows the one-off charges, not a year. Default: true if the tariff has only those.
        once: Option<bool>,
    }
}

table! {
    PeriodKeys {
        /// The first day.
        from: Placed<Date>,
        /// The last day. Default: until the next period, or open.
        to: Option<Placed<Date>>,
        /// The VAT rate in per cent. Default: the statutory rate of the day.
        vat: Option<Placed<Decimal>>,
        /// Marks the documents as provisional or final.
        status: Option<Status>,
        /// The date on the documents.
        published: Option<Placed<Date>>,
        /// Values for this period: { L = 112.9 }.
        values: Named<Placed<Either<Decimal, GivenKeys>>>,
        /// Net prices set outright. Their formula is not evaluated.
        prices: ByPrice<Decimal>,
        /// Net prices charged instead of the clause's result. Documents show both.
        applied: ByPrice<Decimal>,
        /// Keeps indices at an earlier period's value. Documents show both results.
        hold: Option<HoldKeys>,
        /// Why a price stays below its clause.
        reason: Option<Prose>,
        /// With false, what stays below the clause is waived for good, and no right to catch up is reserved.
        catch_up: Option<bool>,
        /// Why prices change with this period, for the letter.
        occasion: Option<Prose>,
        /// For a period known only in part: the prices that are known.
        only: Option<OneOrMore<Placed<String>>>,
        /// Replaces the tariff's disclosures from this period on.
        disclosures: Option<DisclosureKeys>,
        /// Figures as published elsewhere, to compare: net, [net, gross], { gross = … }, or that of a value.
        printed: ByPrice<OneOrMore<Decimal>>,
    }
}

table! {
    GivenKeys {
        /// The number.
        value: Decimal,
        /// With true, it marks the documents as provisional.
        provisional: Option<bool>,
    }
}

table! {
    HoldKeys {
        /// The values to hold.
        values: OneOrMore<Placed<String>>,
        /// A day of the period whose values stay in use.
        at: Placed<Date>,
        /// The prices it affects. Default: all.
        prices: Option<OneOrMore<Placed<String>>>,
    }
}

table! {
    DocumentKeys {
        /// The default sections and their form. Default: network for the kinds of network, else notice.
        layout: Option<Layout>,
        /// The kind of document, above the title.
        kicker: Option<String>,
        /// A remark in a box under the title.
        banner: Option<Prose>,
        /// The sections to print, in this order.
        sections: Option<OneOrMore<Placed<String>>>,
        /// Sections to leave out.
        omit: Vec<Placed<String>>,
        /// Up to four price or example ids for the top of page one.
        highlights: Option<Vec<Placed<String>>>,
        /// Price and value ids for a chart and table over the periods. Default: the first computed prices and their indices.
        history: Option<Vec<Placed<String>>>,
        /// With false, the HTML has no cost calculator.
        calculator: Option<bool>,
        /// With false, price tables are net only. Default: false with layout = "network".
        gross: Option<bool>,
    }
}

table! {
    SectionKeys {
        /// The heading.
        title: Option<String>,
        /// Markdown with placeholders. In a built-in section it replaces the opening words.
        text: Option<Prose>,
        /// The path of a Markdown file, instead of `text`.
        file: Option<Placed<String>>,
    }
}

table! {
    DisclosureKeys {
        /// The year that the figures are for.
        year: Option<Whole<1900, 2099>>,
        /// Heat fed in less heat delivered, in MWh a year.
        network_losses: Option<Decimal>,
        /// The network's primary energy factor.
        primary_energy_factor: Option<Decimal>,
        /// The share of renewable energy, in per cent.
        renewable_share: Option<Decimal>,
        /// Kilograms of CO2 for each kWh.
        emission_factor: Option<Decimal>,
        /// Net euros for a tonne of CO2. Default: the national price of the period's year, known from 2021 to 2026.
        co2_price: Option<Decimal>,
    }
}

table! {
    ConcessionKeys {
        /// The inhabitants of the municipality, or the upper bound of its size class.
        inhabitants: Whole<1, 10_000_000>,
        /// cooking (gas for that and hot water only), off-peak (electricity), other, or special (contract).
        supply: LevyClass,
    }
}

table! {
    ComparisonKeys {
        /// What the case of 15 kW and 27,000 kWh needs besides these two, such as the meter.
        house: Named<Placed<Word>>,
        /// The same for 160 kW and 288,000 kWh.
        flats: Named<Placed<Word>>,
        /// The same for 600 kW and 1,080,000 kWh.
        industry: Named<Placed<Word>>,
    }
}

table! {
    AllowKeys {
        /// The finding's name.
        finding: Placed<String>,
        /// Only for these prices or values. Default: all.
        about: Option<OneOrMore<String>>,
        /// Only in the periods that start on these days. Default: all.
        periods: Option<OneOrMore<Date>>,
        /// Why it is accepted.
        reason: Placed<String>,
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum LetterForm {
    A,
    #[default]
    B,
}
words!(LetterForm { "A" => Self::A, "B" => Self::B });

table! {
    LetterKeys {
        /// The form of DIN 5008. Default: B, with the taller letterhead.
        form: Option<LetterForm>,
        /// The subject line.
        subject: Option<Prose>,
        /// Replaces the first paragraph.
        intro: Option<Prose>,
        /// Replaces the last paragraph.
        closing: Option<Prose>,
        /// Who signs, a line each. Default: the issuer.
        signers: Vec<String>,
        /// The path of a signature as PNG, JPEG or SVG.
        signature: Option<Placed<String>>,
        /// With false, the price sheet is not enclosed.
        enclosure: Option<bool>,
        /// Asks for a meter reading within this many days of the period's start.
        reading_days: Option<Whole<1, 365>>,
        /// Places of the new instalment. Default: 0, whole euros.
        instalment_places: Option<Whole<0, 2>>,
        /// Headers of the customer list, by field: { energy = "Verbrauch kWh" }.
        columns: Named<Placed<String>>,
    }
}
