//! Which of the things that the law asks for a sheet really prints. `check` judges this, not the tariff's keys.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Disclosure {
    Prices,
    GrossPrices,
    Formulas,
    Values,
    Sources,
    FuelShare,
    NetworkLosses,
    PrimaryEnergyFactor,
    RenewableShare,
    EmissionFactor,
    Components,
}

impl Disclosure {
    /// The ids of the sections that print it, the usual one first.
    pub fn sections(self) -> &'static [&'static str] {
        match self {
            Self::Prices | Self::GrossPrices => &["prices"],
            Self::Formulas => &["formulas", "worked"],
            Self::Values => &["data", "worked"],
            Self::Sources => &["sources", "worked"],
            Self::FuelShare => &["causes"],
            Self::NetworkLosses | Self::PrimaryEnergyFactor | Self::RenewableShare | Self::EmissionFactor => {
                &["disclosures"]
            }
            Self::Components => &["components"],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Printed {
    pub(super) left_out: Vec<Disclosure>,
}

impl Printed {
    /// The tariff gives it, but the sheet leaves its section out.
    pub fn lacks(&self, disclosure: Disclosure) -> bool {
        self.left_out.contains(&disclosure)
    }
}
