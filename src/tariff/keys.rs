//! Every key of the tariff format. The descriptions also go into the JSON Schema, and `de` gives the label and
//! help of its field in the workbench.

use std::sync::Arc;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::read::{ByPrice, Either, Named, OneOrMore, Whole, Word, table, words};
use super::{Enclosure, Hours, Schedule, Times, Unit, Vat};
use crate::diagnostic::Placed;
use crate::formula::Formula;
use crate::number::{MOST_PLACES, Mode};
use crate::series::Window;

pub use super::paper::{Margins, PaperKeys};
pub use super::schedule::ScheduleKeys;
pub use super::window::WindowKeys;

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
words!(GrossFrom {
    "rounded-net" => Self::RoundedNet,
    "exact-net" => Self::ExactNet,
    "gross-parts" => Self::GrossParts,
});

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
        #[de("Name des Tarifs", "So steht er als Überschrift auf dem Preisblatt.")]
        title: Option<String>,
        /// A line under the title, such as the supply area.
        #[de("Untertitel", "Eine Zeile unter dem Namen, etwa das Versorgungsgebiet.")]
        subtitle: Option<String>,
        /// The sector. Decides the statutory VAT rate, the provisions and the default wording.
        #[de("Sparte", "Sie bestimmt Umsatzsteuer, Vorschriften und Wortwahl.")]
        kind: Option<Kind>,
        /// With true, this supply of gas or electricity is Grundversorgung.
        #[de("Grundversorgung")]
        basic_supply: Option<Placed<bool>>,
        /// With false, this supply of gas or electricity is not for households, and shorter notice will do.
        #[de("Für Haushaltskunden")]
        households: Option<Placed<bool>>,
        /// The VAT rate in per cent, where it is not the German statutory one, or "none".
        #[de("Umsatzsteuer in %", "Leer: der gesetzliche Satz des jeweiligen Tages.")]
        vat: Option<Placed<Vat>>,
        /// Paths of files with values that several tariffs share, such as levies.
        #[de("Gemeinsame Werte")]
        include: Option<OneOrMore<Placed<String>>>,
        /// The utility, or the path of a file with these keys that several tariffs share.
        #[de("Unternehmen")]
        issuer: Option<Either<Placed<String>, IssuerKeys>>,
        /// How prices are rounded.
        #[de("Rundung")]
        rounding: Option<RoundingKeys>,
        /// How a customer's cost is added up and split over time.
        #[de("Abrechnung")]
        billing: Option<BillingKeys>,
        /// Generates the periods.
        #[de("Anpassungstermine")]
        schedule: Option<Schedule>,
        /// Indices and other inputs of formulas, by symbol.
        #[de("Werte")]
        values: Named<ValueKeys>,
        /// Numbers that a customer brings, such as consumption.
        #[de("Mengen")]
        quantities: Named<QuantityKeys>,
        /// Choices that a customer brings, such as product or meter size.
        #[de("Merkmale")]
        categories: Named<CategoryKeys>,
        /// Price tables with a heading of their own.
        #[de("Preistabellen")]
        groups: Named<GroupKeys>,
        /// The prices, by symbol.
        #[de("Preise")]
        prices: Named<PriceKeys>,
        /// Reductions in per cent on some prices.
        #[de("Nachlässe")]
        discounts: Named<DiscountKeys>,
        /// Additions in per cent on some prices.
        #[de("Zuschläge")]
        surcharges: Named<DiscountKeys>,
        /// Example customers, whose costs the documents show.
        #[de("Beispielkunden")]
        examples: Named<ExampleKeys>,
        /// The times for which prices are set.
        #[de("Preiszeiträume")]
        periods: Vec<PeriodKeys>,
        /// Layout and contents of the price sheet.
        #[de("Preisblatt")]
        document: Option<DocumentKeys>,
        /// Own titles and text, for built-in sections or new ones.
        #[de("Abschnitte")]
        sections: Named<SectionKeys>,
        /// Figures on the network that a heat supplier must publish.
        #[de("Angaben zum Netz")]
        disclosures: Option<DisclosureKeys>,
        /// Prints the mixed price of the heat industry's three comparison cases.
        #[de("Vergleichsfälle")]
        comparison: Option<ComparisonKeys>,
        /// Wording and form of customer letters.
        #[de("Brief")]
        letter: Option<LetterKeys>,
        /// Findings of `check` that are known and accepted.
        #[de("Hingenommene Befunde")]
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
        #[de("Name des Unternehmens")]
        name: String,
        /// Street and number.
        #[de("Straße und Hausnummer")]
        street: Option<String>,
        /// The postcode, in quotes.
        #[de("Postleitzahl")]
        postcode: Option<String>,
        /// The town.
        #[de("Ort")]
        city: Option<String>,
        /// Its country, where that is not Germany: "AT". German VAT, provisions and postcode rules then do not apply.
        #[de("Land", "Nur außerhalb Deutschlands, etwa AT. Deutsche Vorschriften gelten dann nicht.")]
        country: Option<String>,
        /// A telephone number for customers.
        #[de("Telefon")]
        phone: Option<String>,
        /// An e-mail address for customers.
        #[de("E-Mail")]
        email: Option<String>,
        /// The web address.
        #[de("Internetadresse")]
        website: Option<String>,
        /// The path of a PNG, JPEG or SVG file.
        #[de("Logo", "PNG, JPEG oder SVG.")]
        logo: Option<Placed<String>>,
        /// The accent colour, such as "#0b5c7a".
        #[de("Farbe", "Für Überschriften und Tabellen.")]
        accent: Option<Placed<String>>,
        /// Lines on register court, management and bank account.
        #[de("Fußzeile", "Registergericht, Geschäftsführung, Bankverbindung: je eine Zeile.")]
        legal: Vec<String>,
        /// Its letterhead, margins and house font, and how its letters are printed.
        paper: Option<PaperKeys>,
    }
}

table! {
    RoundingKeys {
        /// Places of the net price. Default: 2.
        #[de("Nachkommastellen", "Des Nettopreises. Üblich sind 2.")]
        places: Option<Places>,
        /// Places of the gross price. Default: those of the net price.
        #[de("Nachkommastellen brutto", "Leer: wie beim Nettopreis.")]
        gross_places: Option<Places>,
        /// Default: half-up, where ties go away from zero.
        #[de("Rundungsart")]
        mode: Option<Mode>,
        /// What VAT is added to. Default: rounded-net.
        #[de("Bruttopreis")]
        gross_from: Option<GrossFrom>,
    }
}

table! {
    BillingKeys {
        /// VAT on the net sum of each rate (default), the sum of the lines' gross amounts, or from gross unit prices.
        #[de("Bruttosumme")]
        gross_total: Option<GrossTotal>,
        /// What part of an annual price a shorter time costs: by days (default), or a twelfth for each calendar month.
        #[de("Jahrespreise im Teiljahr")]
        annual: Option<AnnualSplit>,
        /// How consumption is split at a price change. Default: days.
        #[de("Verbrauch bei Preisänderung")]
        consumption: Option<ConsumptionSplit>,
        /// Own weights for that split, January to December.
        #[de("Monatsgewichte")]
        month_weights: Option<Placed<Vec<Decimal>>>,
        /// Split at a VAT change (default), or tax everything at the rate of the last day.
        #[de("Bei neuem Steuersatz")]
        vat_change: Option<VatChange>,
    }
}

table! {
    ValueKeys {
        /// The name in documents. Default: the symbol.
        #[de("Bezeichnung")]
        label: Option<String>,
        /// What exactly it measures.
        #[de("Beschreibung", "Was genau der Wert misst.")]
        description: Option<Prose>,
        /// Its unit, where it is no index.
        #[de("Einheit", "Nur wenn es kein Index ist, etwa €/t.")]
        unit: Option<String>,
        /// Who publishes it, with table and code.
        #[de("Quelle", "Wer ihn veröffentlicht, mit Tabelle und Code.")]
        source: Option<String>,
        /// Its part in an energy price: cost, fuel (a cost that is fuel) or market.
        #[de("Rolle in der Klausel", "Ein Wärmepreis muss Kosten und Markt berücksichtigen.")]
        element: Option<Element>,
        /// Where customers can look it up.
        #[de("Internetadresse", "Wo Kunden ihn nachschlagen können.")]
        link: Option<Placed<String>>,
        /// The base value, or the window of the series that gives it. Defines the symbol with 0 appended.
        #[de("Basiswert", "Die feste Zahl aus dem Vertrag.")]
        base: Option<Placed<Either<Decimal, Window>>>,
        /// What the base value refers to, such as "Jahresmittel 2017".
        #[de("Stand des Basiswerts", "Etwa: Jahresmittel 2017")]
        base_note: Option<String>,
        /// The base year of the typed numbers, such as "2020=100".
        #[de("Basisjahr des Index", "Etwa: 2020=100")]
        index_base: Option<Placed<String>>,
        /// Rounds the value half-up. Without it, the value stays exact.
        #[de("Nachkommastellen", "Rundet den Wert kaufmännisch. Leer: ungerundet.")]
        places: Option<Places>,
        /// A constant.
        #[de("Fester Wert")]
        value: Option<Placed<Decimal>>,
        /// Computes it from other values.
        #[de("Formel", "Berechnet ihn aus anderen Werten.")]
        formula: Option<Arc<Formula>>,
        /// A table by the year of the adjustment: { 2025 = 55, 2026 = 65 }.
        #[de("Werte je Jahr")]
        by_year: Option<Placed<Named<Decimal>>>,
        /// Counts the dates of this schedule, up to and including the adjustment.
        #[de("Zählung")]
        count: Option<Schedule>,
        /// The path of a series file.
        #[de("Indexreihe")]
        series: Option<Placed<String>>,
        /// Which part of the series counts. Without a series, it describes the typed value.
        #[de("Maßgebliche Zeit")]
        window: Option<Placed<Window>>,
        /// What `index fetch` asks for.
        #[de("Abruf bei Destatis")]
        genesis: Option<GenesisKeys>,
        /// In a change: the first adjustment date that uses it.
        #[de("Gilt ab")]
        from: Option<Placed<Date>>,
        /// In a change: how the base value gets onto the new index base.
        #[de("Umbasierung")]
        rebase: Option<RebaseKeys>,
        /// Replaces keys from a date on. Earlier periods stay as they were.
        #[de("Änderungen")]
        changes: Vec<ValueKeys>,
    }
}

table! {
    GenesisKeys {
        /// The table's number, such as "61111-0006".
        #[de("Tabelle bei Destatis", "Etwa: 61111-0006")]
        table: String,
        /// The series' code, such as "CC13-77".
        #[de("Code der Reihe", "Etwa: CC13-77")]
        code: Option<String>,
        /// The variable that the code belongs to, such as "CC13B1". Keeps the download small.
        variable: Option<String>,
    }
}

table! {
    RebaseKeys {
        /// Take the base value again from the new long series, or convert it by a link factor.
        #[de("Umrechnung des Basiswerts")]
        method: RebaseMethod,
        /// For a link: a time that both series cover. New over old gives the factor.
        #[de("Gemeinsame Zeit", "Die alte und die neue Reihe müssen sie enthalten.")]
        overlap: Option<Placed<Window>>,
        /// For a link: the factor itself, new over old.
        #[de("Verkettungsfaktor", "Neuer Indexstand geteilt durch den alten.")]
        factor: Option<Placed<Decimal>>,
        /// For a link: rounds the converted value. Without it, the value stays exact.
        #[de("Nachkommastellen danach", "Leer: ungerundet.")]
        places: Option<Places>,
    }
}

table! {
    QuantityKeys {
        /// The name in documents. Default: the id.
        #[de("Bezeichnung")]
        label: Option<String>,
        /// Such as kWh, kW or m². A plain count has none.
        #[de("Einheit", "Etwa kWh, kW oder m². Eine Anzahl hat keine.")]
        unit: Option<String>,
        /// Stands in when a customer does not give it.
        #[de("Vorgabe", "Gilt, wenn beim Kunden nichts angegeben ist.")]
        default: Option<Placed<Decimal>>,
        /// Works it out from other quantities: "energy / power".
        #[de("Formel", "Berechnet sie aus anderen Mengen.")]
        formula: Option<Arc<Formula>>,
    }
}

table! {
    CategoryKeys {
        /// The name in documents. Default: the id.
        #[de("Bezeichnung")]
        label: Option<String>,
        /// A list of ids, or a table of ids with labels. Without it: yes or no, and no by default.
        #[de("Auswahl")]
        options: Option<Either<OneOrMore<Word>, Named<String>>>,
        /// Names for several options at once, to use in `when`.
        #[de("Gruppen")]
        sets: Named<OneOrMore<Placed<Word>>>,
        /// Stands in when a customer does not give it.
        #[de("Vorgabe", "Gilt, wenn beim Kunden nichts angegeben ist.")]
        default: Option<Placed<Word>>,
    }
}

table! {
    GroupKeys {
        /// The heading. Default: the id.
        #[de("Überschrift")]
        title: Option<String>,
        /// Text above the table.
        #[de("Text über der Tabelle")]
        text: Option<Prose>,
        /// Small print under the table.
        #[de("Text unter der Tabelle")]
        note: Option<Prose>,
        /// A category whose options stand side by side.
        #[de("Nebeneinander")]
        columns: Option<Placed<String>>,
    }
}

table! {
    PriceKeys {
        /// The name in documents. Default: the symbol.
        #[de("Bezeichnung")]
        label: Option<String>,
        /// EUR or ct, per quantity and/or time: ct/kWh, EUR/kW/a, EUR/month.
        #[de("Einheit")]
        unit: Option<Placed<Unit>>,
        /// A second unit to print it in.
        #[de("Zweite Einheit", "Wird zusätzlich gedruckt.")]
        also_in: Option<Placed<Unit>>,
        /// Rounds the figures in the second unit half-up. Default: exact where that is possible, else 2.
        also_places: Option<Placed<Places>>,
        /// The quantity that it is charged on.
        #[de("Berechnet je")]
        per: Option<Placed<String>>,
        /// A fixed net price.
        #[de("Nettopreis")]
        net: Option<Placed<Decimal>>,
        /// A fixed gross price, in place of `net`.
        #[de("Bruttopreis", "Statt des Nettopreises, wenn brutto festgelegt ist.")]
        gross: Option<Placed<Decimal>>,
        /// Words in place of a price, such as "auf Anfrage".
        #[de("Text statt Preis", "Etwa: auf Anfrage")]
        text: Option<Placed<String>>,
        /// With true, its base price, its clause and what periods set for it are gross.
        #[de("Basispreis und Formel sind brutto")]
        includes_vat: Option<bool>,
        /// Values, each with a unit, that the net price contains: taxes, levies and network fees.
        #[de("Bestandteile", "Steuern, Umlagen und Entgelte, die im Nettopreis enthalten sind.")]
        components: Option<Vec<Placed<String>>>,
        /// With true it is charged once, and is no part of annual costs.
        #[de("Einmaliges Entgelt", "Zählt nicht zu den Jahreskosten.")]
        once: Option<bool>,
        /// The base price. Defines the symbol with 0 appended.
        #[de("Basispreis", "Netto, wie im Vertrag.")]
        base: Option<Placed<Decimal>>,
        /// What the base price refers to, such as "Stand 01.01.2021".
        #[de("Stand des Basispreises", "Etwa: Stand 01.01.2021")]
        base_note: Option<String>,
        /// The price-change clause.
        #[de("Preisformel", "Wie im Vertrag, etwa AP0 × (0,4 + 0,6 L/L0). Leer bei einem festen Preis.")]
        formula: Option<Arc<Formula>>,
        /// Whether `prev` continues from a price that was held down (default) or from the clause's full result.
        #[de("Fortschreibung")]
        prev_from: Option<PrevFrom>,
        /// The price stays while the clause's result differs from it by less than this many per cent.
        #[de("Schwelle in %", "Der Preis bleibt, solange die Formel weniger abweicht.")]
        threshold: Option<Placed<Decimal>>,
        /// Its own adjustment dates. Between them it stays as it is.
        #[de("Anpassungstermine")]
        schedule: Option<Schedule>,
        /// Overrides the tariff's rounding key by key.
        #[de("Rundung")]
        rounding: Option<RoundingKeys>,
        /// Its own VAT rate in per cent, or "none" where no VAT applies.
        #[de("Umsatzsteuer in %", "Leer: wie im Tarif. „keine“, wenn keine anfällt.")]
        vat: Option<Placed<Vat>>,
        /// Lets a quantity choose among the rows.
        #[de("Staffel")]
        tiers: Option<TierKeys>,
        /// A category whose options are the rows' ids.
        #[de("Merkmal")]
        by: Option<Placed<String>>,
        /// Several prices under one name and clause.
        #[de("Zeilen")]
        rows: Option<OneOrMore<RowKeys>>,
        /// The customers it applies to: { category = "option" }, or a list of options.
        #[de("Gilt für")]
        when: Option<WhenKeys>,
        /// Charged for each started block of this size.
        #[de("Je angefangene", "Berechnet jeden angefangenen Block dieser Größe.")]
        started: Option<Placed<Decimal>>,
        /// At least this much of the quantity is charged.
        #[de("Mindestmenge")]
        min_quantity: Option<Placed<Decimal>>,
        /// At least this many euros a year are charged, net.
        #[de("Mindestbetrag", "Euro im Jahr, netto.")]
        min_amount: Option<Placed<Decimal>>,
        /// Makes it a floor: these prices together cost at least what this one comes to.
        #[de("Mindestbetrag für andere Preise")]
        floor_of: Option<OneOrMore<Placed<String>>>,
        /// Makes it a cap: these prices together cost at most what this one comes to.
        #[de("Höchstbetrag für andere Preise")]
        cap_of: Option<OneOrMore<Placed<String>>>,
        /// For a negative price: it takes the sum of these prices down to zero at most.
        #[de("Mindert andere Preise, höchstens bis null")]
        reduces: Option<OneOrMore<Placed<String>>>,
        /// The times of day at which it applies, or "other" for those that the prices beside it leave.
        #[de("Tageszeiten")]
        times: Option<Placed<Times>>,
        /// With false it is printed, but is no part of a customer's cost.
        #[de("Zählt zu den Kosten der Kunden", "Sonst wird der Preis nur gedruckt.")]
        billed: Option<bool>,
        /// The table that it is printed in.
        #[de("Preistabelle")]
        group: Option<Placed<String>>,
        /// Marks it as a concession levy, so that `check` knows its cap.
        #[de("Konzessionsabgabe")]
        concession: Option<ConcessionKeys>,
        /// A footnote.
        #[de("Fußnote")]
        note: Option<Prose>,
        /// The first day of the price, or of a change.
        #[de("Gilt ab")]
        from: Option<Placed<Date>>,
        /// The last day of the price.
        #[de("Gilt bis")]
        to: Option<Placed<Date>>,
        /// Replaces keys from a date on. Earlier periods stay as they were.
        #[de("Änderungen")]
        changes: Vec<PriceKeys>,
    }
}

table! {
    TierKeys {
        /// The quantity that `up_to` and `below` refer to. Only the method best can do without.
        #[de("Gestaffelt nach")]
        by: Option<Placed<String>>,
        /// steps: all at one row. zones: each slice at its row. excess: the part above the row's start. best: cheapest.
        #[de("Art der Staffel")]
        method: RowChoice,
    }
}

table! {
    TimeKeys {
        /// Default: all four.
        #[de("Quartale")]
        quarters: Option<OneOrMore<Whole<1, 4>>>,
        /// Such as "17:00-19:00", or a list of such times.
        #[de("Uhrzeiten")]
        hours: OneOrMore<Hours>,
    }
}

table! {
    RowKeys {
        /// Completes the price id: GP.small. Default: the row's number.
        #[de("Kürzel")]
        id: Option<Placed<Word>>,
        /// The name in documents. Default: the row's range or options.
        #[de("Bezeichnung")]
        label: Option<String>,
        /// The upper bound of the tier, included.
        #[de("Bis einschließlich")]
        up_to: Option<Placed<Decimal>>,
        /// In place of `up_to`: the bound itself belongs to the next row.
        #[de("Bis unter")]
        below: Option<Placed<Decimal>>,
        /// A fixed net price.
        #[de("Nettopreis")]
        net: Option<Placed<Decimal>>,
        /// A fixed gross price, in place of `net`.
        #[de("Bruttopreis")]
        gross: Option<Placed<Decimal>>,
        /// Words in place of a price, such as "auf Anfrage".
        #[de("Text statt Preis")]
        text: Option<Placed<String>>,
        /// What the net price of this row contains, in place of the price's components.
        components: Option<Vec<Placed<String>>>,
        /// The base price of this row.
        #[de("Basispreis")]
        base: Option<Placed<Decimal>>,
        /// A clause for this row alone.
        #[de("Eigene Formel")]
        formula: Option<Arc<Formula>>,
        /// Its own unit. One per time alone makes a tier a flat amount.
        #[de("Eigene Einheit")]
        unit: Option<Placed<Unit>>,
        /// The quantity that this row is charged on.
        #[de("Berechnet je")]
        per: Option<Placed<String>>,
        /// Its own VAT rate in per cent, or "none" where no VAT applies.
        #[de("Umsatzsteuer in %")]
        vat: Option<Placed<Vat>>,
        /// The customers it applies to.
        #[de("Gilt für")]
        when: Option<WhenKeys>,
        /// Marks it as a concession levy, so that `check` knows its cap.
        concession: Option<ConcessionKeys>,
        /// A footnote.
        #[de("Fußnote")]
        note: Option<Prose>,
    }
}

table! {
    DiscountKeys {
        /// The name in documents. Default: the id.
        #[de("Bezeichnung")]
        label: Option<String>,
        /// Its size in per cent.
        #[de("Prozent")]
        percent: Placed<Decimal>,
        /// The prices that it is a percentage of.
        #[de("Auf diese Preise")]
        prices: OneOrMore<Placed<String>>,
        /// The customers it applies to.
        #[de("Gilt für")]
        when: Option<WhenKeys>,
        /// Its conditions, in words.
        #[de("Bedingungen")]
        text: Option<Prose>,
    }
}

table! {
    ExampleKeys {
        /// The name in documents. Default: the id.
        #[de("Bezeichnung")]
        label: Option<String>,
        /// Quantities and categories, as `cost` takes them.
        #[de("Angaben des Kunden")]
        customer: Named<Placed<Word>>,
        /// With true it shows the one-off charges, not a year. Default: true if the tariff has only those.
        #[de("Einmalige Entgelte statt Jahreskosten")]
        once: Option<bool>,
    }
}

table! {
    PeriodKeys {
        /// The first day.
        #[de("Gültig ab")]
        from: Placed<Date>,
        /// The last day. Default: until the next period, or open.
        #[de("Gültig bis", "Leer: bis zum nächsten Zeitraum.")]
        to: Option<Placed<Date>>,
        /// The VAT rate in per cent. Default: the statutory rate of the day.
        #[de("Umsatzsteuer in %", "Leer: wie im Tarif.")]
        vat: Option<Placed<Decimal>>,
        /// Marks the documents as provisional or final.
        #[de("Stand der Preise")]
        status: Option<Status>,
        /// The date on the documents.
        #[de("Datum des Preisblatts")]
        published: Option<Placed<Date>>,
        /// Values for this period: { L = 112.9 }.
        #[de("Werte")]
        values: Named<Placed<Either<Decimal, GivenKeys>>>,
        /// Net prices set outright. Their formula is not evaluated.
        #[de("Festgesetzt", "Dieser Nettopreis gilt, ohne dass die Formel gerechnet wird.")]
        prices: ByPrice<Decimal>,
        /// Net prices charged instead of the clause's result. Documents show both.
        #[de("Ermäßigt", "Dieser Nettopreis gilt statt des Formelpreises. Das Preisblatt zeigt beide.")]
        applied: ByPrice<Decimal>,
        /// Keeps indices at an earlier period's value. Documents show both results.
        #[de("Eingefrorene Werte")]
        hold: Option<HoldKeys>,
        /// Why a price stays below its clause.
        #[de("Grund der Ermäßigung", "Warum ein Preis unter dem Ergebnis seiner Formel bleibt.")]
        reason: Option<Prose>,
        /// With false, what stays below the clause is waived for good, and no right to catch up is reserved.
        #[de("Nachholen vorbehalten")]
        catch_up: Option<bool>,
        /// Why prices change with this period, for the letter.
        #[de("Anlass der Änderung", "Für den Brief, wenn keine Formel die Änderung erklärt.")]
        occasion: Option<Prose>,
        /// For a period known only in part: the prices that are known.
        #[de("Nur diese Preise sind bekannt")]
        only: Option<OneOrMore<Placed<String>>>,
        /// Replaces the tariff's disclosures from this period on.
        #[de("Angaben zum Netz")]
        disclosures: Option<DisclosureKeys>,
        /// Figures as published elsewhere, to compare: net, [net, gross], { gross = … }, or that of a value.
        #[de("Veröffentlichte Preise")]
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
        #[de("Diese Werte")]
        values: OneOrMore<Placed<String>>,
        /// A day of the period whose values stay in use.
        #[de("Werte einfrieren", "Das Preisblatt zeigt dann beide Ergebnisse.")]
        at: Placed<Date>,
        /// The prices it affects. Default: all.
        #[de("Nur für diese Preise")]
        prices: Option<OneOrMore<Placed<String>>>,
    }
}

table! {
    DocumentKeys {
        /// The default sections and their form. Default: network for the kinds of network, else notice.
        #[de("Aufbau")]
        layout: Option<Layout>,
        /// The kind of document, above the title.
        #[de("Zeile über dem Namen", "Leer: Preisblatt")]
        kicker: Option<String>,
        /// A remark in a box under the title.
        #[de("Hinweis im Kasten", "Steht unter der Überschrift.")]
        banner: Option<Prose>,
        /// The sections to print, in this order.
        #[de("Abschnitte")]
        sections: Option<OneOrMore<Placed<String>>>,
        /// Sections to leave out.
        #[de("Diese Abschnitte weglassen")]
        omit: Vec<Placed<String>>,
        /// Up to four price or example ids for the top of page one.
        #[de("Hervorgehobene Preise")]
        highlights: Option<Vec<Placed<String>>>,
        /// Price and value ids for a chart and table over the periods. Default: the first computed prices and their
        /// indices.
        #[de("Preisverlauf")]
        history: Option<Vec<Placed<String>>>,
        /// With false, the HTML has no cost calculator.
        #[de("Kostenrechner auf der Webseite")]
        calculator: Option<bool>,
        /// With false, price tables are net only. Default: false with layout = "network".
        #[de("Bruttopreise zeigen")]
        gross: Option<bool>,
    }
}

table! {
    SectionKeys {
        /// The heading.
        #[de("Überschrift")]
        title: Option<String>,
        /// Markdown with placeholders. In a built-in section it replaces the opening words.
        #[de("Text")]
        text: Option<Prose>,
        /// The path of a Markdown file, instead of `text`.
        #[de("Textdatei")]
        file: Option<Placed<String>>,
    }
}

table! {
    DisclosureKeys {
        /// The year that the figures are for.
        #[de("Jahr der Angaben")]
        year: Option<Whole<1900, 2099>>,
        /// Heat fed in less heat delivered, in MWh a year.
        #[de("Netzverluste in MWh", "Eingespeiste abzüglich gelieferter Wärme im Jahr.")]
        network_losses: Option<Decimal>,
        /// The network's primary energy factor.
        #[de("Primärenergiefaktor")]
        primary_energy_factor: Option<Decimal>,
        /// The share of renewable energy, in per cent.
        #[de("Erneuerbare Energien in %")]
        renewable_share: Option<Decimal>,
        /// Kilograms of CO2 for each kWh.
        #[de("Emissionsfaktor", "Kilogramm CO2 je kWh.")]
        emission_factor: Option<Decimal>,
        /// Net euros for a tonne of CO2. Default: the national price of the period's year, known from 2021 to 2026.
        #[de("CO2-Preis", "Euro je Tonne, netto. Leer: der gesetzliche Preis.")]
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
        #[de("Einfamilienhaus mit 15 kW")]
        house: Named<Placed<Word>>,
        /// The same for 160 kW and 288,000 kWh.
        #[de("Mehrfamilienhaus mit 160 kW")]
        flats: Named<Placed<Word>>,
        /// The same for 600 kW and 1,080,000 kWh.
        #[de("Gewerbe mit 600 kW")]
        industry: Named<Placed<Word>>,
    }
}

table! {
    AllowKeys {
        /// The finding's name.
        #[de("Befund")]
        finding: Placed<String>,
        /// Only for these prices or values. Default: all.
        about: Option<OneOrMore<String>>,
        /// Only in the periods that start on these days. Default: all.
        periods: Option<OneOrMore<Date>>,
        /// Why it is accepted.
        #[de("Begründung", "Warum der Befund vertretbar ist.")]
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
        #[de("Briefbogen", "Nach DIN 5008.")]
        form: Option<LetterForm>,
        /// The subject line.
        #[de("Betreff")]
        subject: Option<Prose>,
        /// Replaces the first paragraph.
        #[de("Erster Absatz", "Ersetzt den vorgegebenen Text.")]
        intro: Option<Prose>,
        /// Replaces the last paragraph.
        #[de("Letzter Absatz", "Ersetzt den vorgegebenen Text.")]
        closing: Option<Prose>,
        /// Who signs, a line each. Default: the issuer.
        #[de("Unterzeichnet von", "Je eine Zeile. Leer: das Unternehmen.")]
        signers: Vec<String>,
        /// The path of a signature as PNG, JPEG or SVG.
        #[de("Unterschrift", "PNG, JPEG oder SVG.")]
        signature: Option<Placed<String>>,
        /// The whole price sheet (default), a short form of at most two pages, or none.
        #[de("Anlage", "Das ganze Preisblatt, eine Kurzfassung von höchstens zwei Seiten oder keine.")]
        enclosure: Option<Enclosure>,
        /// Where the whole sheet is on the web, for letters that do not enclose it.
        #[de("Internetadresse des Preisblatts", "Steht in Briefen, denen nicht das ganze Preisblatt beiliegt.")]
        sheet_address: Option<Placed<String>>,
        /// With true, letters show `sheet_address` as a QR code.
        #[de("QR-Code", "Führt zur Internetadresse des Preisblatts.")]
        qr_code: Option<Placed<bool>>,
        /// Headers of the customer list whose cells go into the information block: ["Zählernummer"].
        #[de("Weitere Angaben im Briefkopf", "Spalten der Kundenliste, etwa Zählernummer.")]
        information: Vec<String>,
        /// Asks for a meter reading within this many days of the period's start.
        #[de("Zählerstand erbitten", "Frist in Tagen ab Beginn der neuen Preise. Leer: keine Bitte.")]
        reading_days: Option<Whole<1, 365>>,
        /// Places of the new instalment. Default: 0, whole euros.
        #[de("Nachkommastellen des Abschlags", "Leer: volle Euro.")]
        instalment_places: Option<Whole<0, 2>>,
        /// The rows of a customer list that belong to this tariff, by their values: { Tarif = "Wärme Nord" }.
        #[de("Zeilen dieses Tarifs", "Für eine Kundenliste mit mehreren Tarifen: je Spalte die Werte, die zählen.")]
        select: WhenKeys,
        /// Instalments a year, where the list does not say. Default: 12.
        #[de("Abschläge im Jahr", "Leer: zwölf.")]
        instalments: Option<Whole<1, 12>>,
        /// Headers of the customer list, by field: { energy = "Verbrauch kWh" }.
        #[de("Spalten der Kundenliste")]
        columns: Named<Placed<String>>,
    }
}
