//! All that differs by sector: VAT, provisions, concession levies, default words and BO4E types.

use jiff::civil::{Date, date};
use rust_decimal::Decimal;

use super::keys::{ConcessionKeys, Kind, LevyClass};
use super::{Row, Tariff};
use crate::calendar::add_months;

#[derive(Debug)]
pub struct Sector {
    /// What is supplied, where the name of the document does not say it: "Strom".
    pub product: Option<&'static str>,
    /// Completes "Ab dem … gelten".
    pub prices_phrase: &'static str,
    /// What is left of a net price without its components.
    pub remainder: &'static str,
    /// Heads the figures under `[disclosures]`.
    pub disclosures_title: &'static str,
    pub is_network: bool,
    /// The `_typ` and `sparte` of a BO4E price sheet.
    pub bo4e_type: &'static str,
    pub bo4e_division: Option<&'static str>,
    /// Whose concession levies it has.
    pub levies: Option<Levies>,
    /// Each rate with its first day.
    vat: &'static [(Date, u8)],
    provisions: Provisions,
    basic_supply: Option<Provisions>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Levies {
    Gas,
    Power,
}

/// The German rules that documents and findings cite. `None` where the sector has no such rule.
#[derive(Clone, Copy, Debug)]
pub struct Provisions {
    /// A price-change clause shows all its factors.
    pub clause: Option<&'static str>,
    /// The share of fuel costs in a change is shown.
    pub fuel_share: Option<&'static str>,
    pub network_losses: Option<&'static str>,
    /// The primary energy factor and the renewable share are shown.
    pub energy_mix: Option<&'static str>,
    pub emission_factor: Option<&'static str>,
    /// Prices apply only once they are announced.
    pub publication: Option<&'static str>,
    /// Next year's fees are published by 15 October.
    pub publication_in_october: Option<&'static str>,
    /// The gross price for each kWh or m³ is shown.
    pub unit_price: Option<&'static str>,
    /// Consumption is split at a price change with regard to the seasons.
    pub seasonal_split: Option<&'static str>,
    /// Claims from a wrong bill reach back two years at most.
    pub claims_lapse: Option<&'static str>,
    /// The components of a price are shown.
    pub components: Option<&'static str>,
    /// Where the levies are published, which the sheet must name.
    pub levy_source: Option<&'static str>,
    pub notice: Option<Notice>,
    /// The customer may leave when a change takes effect.
    pub right_to_leave: Option<&'static str>,
}

/// How customers are told of a price change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Notice {
    pub provision: &'static str,
    pub lead: Lead,
    /// Prices change only on the first of a month.
    pub first_of_month: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lead {
    TwoWeeks,
    OneMonth,
    SixWeeks,
}

/// Above this consumption in a year, no concession levy is due (§ 2 Abs. 5 Nr. 1 KAV).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exemption {
    pub above_kwh: Decimal,
}

// §§ 12 and 28 UStG. The cut of 2022 named the supply of gas and heat, not the use of a gas network.
const STANDARD_VAT: &[(Date, u8)] = &[
    (date(1983, 7, 1), 14),
    (date(1993, 1, 1), 15),
    (date(1998, 4, 1), 16),
    (date(2007, 1, 1), 19),
    (date(2020, 7, 1), 16),
    (date(2021, 1, 1), 19),
];
const GAS_AND_HEAT_VAT: &[(Date, u8)] = &[
    (date(1983, 7, 1), 14),
    (date(1993, 1, 1), 15),
    (date(1998, 4, 1), 16),
    (date(2007, 1, 1), 19),
    (date(2020, 7, 1), 16),
    (date(2021, 1, 1), 19),
    (date(2022, 10, 1), 7),
    (date(2024, 4, 1), 19),
];
const REDUCED_VAT: &[(Date, u8)] = &[(date(1983, 7, 1), 7), (date(2020, 7, 1), 5), (date(2021, 1, 1), 7)];

const NO_PROVISIONS: Provisions = Provisions {
    clause: None,
    fuel_share: None,
    network_losses: None,
    energy_mix: None,
    emission_factor: None,
    publication: None,
    publication_in_october: None,
    unit_price: None,
    seasonal_split: None,
    claims_lapse: None,
    components: None,
    levy_source: None,
    notice: None,
    right_to_leave: None,
};

const SUPPLY_CONTRACT: Provisions = Provisions {
    unit_price: Some("§ 14 PAngV"),
    notice: Some(Notice { provision: "§ 41 Abs. 5 EnWG", lead: Lead::OneMonth, first_of_month: false }),
    right_to_leave: Some("§ 41 Abs. 5 EnWG"),
    ..NO_PROVISIONS
};

const OTHER: Sector = Sector {
    product: None,
    prices_phrase: "die folgenden Preise",
    remainder: "Übriger Anteil",
    disclosures_title: "Weitere Angaben",
    is_network: false,
    bo4e_type: "PREISBLATT",
    bo4e_division: None,
    levies: None,
    vat: STANDARD_VAT,
    provisions: NO_PROVISIONS,
    basic_supply: None,
};

const HEAT: Sector = Sector {
    prices_phrase: "die folgenden Preise für Ihre Wärmeversorgung",
    disclosures_title: "Angaben zum Wärmenetz",
    bo4e_division: Some("FERNWAERME"),
    vat: GAS_AND_HEAT_VAT,
    provisions: Provisions {
        clause: Some("§ 24 Abs. 4 AVBFernwärmeV"),
        fuel_share: Some("§ 24 Abs. 4 AVBFernwärmeV"),
        network_losses: Some("§ 1a Abs. 2 AVBFernwärmeV"),
        energy_mix: Some("§ 5 Abs. 3 FFVAV"),
        emission_factor: Some("§ 3 CO2KostAufG"),
        publication: Some("§ 4 Abs. 2 AVBFernwärmeV"),
        unit_price: Some("§ 14 PAngV"),
        seasonal_split: Some("§ 24 Abs. 3 AVBFernwärmeV"),
        claims_lapse: Some("§ 21 Abs. 2 AVBFernwärmeV"),
        ..NO_PROVISIONS
    },
    ..OTHER
};

const WATER: Sector = Sector {
    product: Some("Wasser"),
    prices_phrase: "die folgenden Preise für Ihre Wasserversorgung",
    bo4e_division: Some("WASSER"),
    vat: REDUCED_VAT,
    provisions: Provisions {
        clause: Some("§ 24 Abs. 3 AVBWasserV"),
        publication: Some("§ 4 Abs. 2 AVBWasserV"),
        unit_price: Some("§ 14 PAngV"),
        claims_lapse: Some("§ 21 Abs. 2 AVBWasserV"),
        ..NO_PROVISIONS
    },
    ..OTHER
};

const GAS_SUPPLY: Sector = Sector {
    product: Some("Gas"),
    prices_phrase: "die folgenden Preise für Ihre Gasversorgung",
    bo4e_division: Some("GAS"),
    levies: Some(Levies::Gas),
    vat: GAS_AND_HEAT_VAT,
    provisions: SUPPLY_CONTRACT,
    basic_supply: Some(Provisions {
        components: Some("§ 2 Abs. 3 GasGVV"),
        notice: Some(Notice { provision: "§ 5 Abs. 2 GasGVV", lead: Lead::SixWeeks, first_of_month: true }),
        right_to_leave: Some("§ 5 Abs. 3 GasGVV"),
        ..SUPPLY_CONTRACT
    }),
    ..OTHER
};

const POWER_SUPPLY: Sector = Sector {
    product: Some("Strom"),
    prices_phrase: "die folgenden Preise für Ihre Stromversorgung",
    remainder: "Anteil des Versorgers",
    bo4e_division: Some("STROM"),
    levies: Some(Levies::Power),
    provisions: SUPPLY_CONTRACT,
    basic_supply: Some(Provisions {
        components: Some("§ 2 Abs. 3 StromGVV"),
        levy_source: Some("https://www.netztransparenz.de"),
        notice: Some(Notice {
            provision: "§ 5 Abs. 2 StromGVV", lead: Lead::SixWeeks, first_of_month: true
        }),
        right_to_leave: Some("§ 5 Abs. 3 StromGVV"),
        ..SUPPLY_CONTRACT
    }),
    ..OTHER
};

const GAS_NETWORK: Sector = Sector {
    prices_phrase: "die folgenden Entgelte für die Nutzung unseres Gasnetzes",
    is_network: true,
    bo4e_type: "PREISBLATTNETZNUTZUNG",
    bo4e_division: Some("GAS"),
    levies: Some(Levies::Gas),
    provisions: Provisions { publication_in_october: Some("§ 20 Abs. 1 EnWG"), ..NO_PROVISIONS },
    ..OTHER
};

const POWER_NETWORK: Sector = Sector {
    prices_phrase: "die folgenden Entgelte für die Nutzung unseres Stromnetzes",
    bo4e_division: Some("STROM"),
    levies: Some(Levies::Power),
    ..GAS_NETWORK
};

impl Kind {
    pub fn sector(self) -> &'static Sector {
        match self {
            Self::Heat => &HEAT,
            Self::Water => &WATER,
            Self::GasSupply => &GAS_SUPPLY,
            Self::GasNetwork => &GAS_NETWORK,
            Self::PowerSupply => &POWER_SUPPLY,
            Self::PowerNetwork => &POWER_NETWORK,
            Self::Other => &OTHER,
        }
    }
}

impl Sector {
    /// The German statutory rate, in per cent.
    pub fn vat_on(&self, day: Date) -> Option<Decimal> {
        self.vat.iter().rfind(|(from, _)| *from <= day).map(|(_, rate)| Decimal::from(*rate))
    }

    /// The days on which that rate changed.
    pub fn vat_days(&self) -> impl Iterator<Item = Date> {
        self.vat.iter().map(|(from, _)| *from)
    }

    pub fn has_basic_supply(&self) -> bool {
        self.basic_supply.is_some()
    }

    /// The cap of § 2 KAV in ct/kWh. A sector that is neither gas nor electricity is held to the higher of the two.
    pub fn levy_cap(&self, concession: &ConcessionKeys) -> Decimal {
        match self.levies {
            Some(levies) => levies.cap(concession),
            None => Levies::Gas.cap(concession).max(Levies::Power.cap(concession)),
        }
    }
}

impl Levies {
    fn cap(self, concession: &ConcessionKeys) -> Decimal {
        const MOST_INHABITANTS: [i32; 3] = [25_000, 100_000, 500_000];
        let size = MOST_INHABITANTS.iter().filter(|most| concession.inhabitants.0 > **most).count();
        let hundredths = match (self, concession.supply) {
            (Self::Gas, LevyClass::Cooking) => [51, 61, 77, 93][size],
            (Self::Gas, LevyClass::Other | LevyClass::OffPeak) => [22, 27, 33, 40][size],
            (Self::Gas, LevyClass::Special) => 3,
            (Self::Power, LevyClass::Other | LevyClass::Cooking) => [132, 159, 199, 239][size],
            (Self::Power, LevyClass::OffPeak) => 61,
            (Self::Power, LevyClass::Special) => 11,
        };
        Decimal::new(hundredths, 2)
    }
}

impl Notice {
    /// The last day of notice for a change on `from`. The whole lead lies between the two days.
    pub fn last_day(self, from: Date) -> Date {
        let lead_starts = match self.lead {
            Lead::TwoWeeks => from.saturating_sub(jiff::Span::new().weeks(2)),
            Lead::OneMonth => add_months(from, -1),
            Lead::SixWeeks => from.saturating_sub(jiff::Span::new().weeks(6)),
        };
        crate::calendar::day_before(lead_starts)
    }
}

impl Tariff {
    pub fn sector(&self) -> &'static Sector {
        self.kind.sector()
    }

    /// None binds an issuer abroad.
    pub fn provisions(&self) -> Provisions {
        let sector = self.sector();
        if !self.is_german() {
            return NO_PROVISIONS;
        }
        if let Some(provisions) = sector.basic_supply.filter(|_| self.basic_supply) {
            return provisions;
        }
        let mut provisions = sector.provisions;
        if let Some(notice) = provisions.notice.as_mut().filter(|_| !self.is_for_households) {
            notice.lead = Lead::TwoWeeks;
        }
        provisions
    }

    /// For the concession levy on special contracts for gas.
    pub fn levy_exemption(&self, row: &Row) -> Option<Exemption> {
        let is_special = row.concession.as_ref()?.supply == LevyClass::Special;
        let applies = is_special && self.sector().levies == Some(Levies::Gas) && self.is_german();
        applies.then(|| Exemption { above_kwh: 5_000_000.into() })
    }
}
