//! The built-in sections, one function each.

mod applied;
mod causes;
mod changes;
mod components;
mod data;
mod disclosures;
mod examples;
mod formulas;
mod history;
mod opening;
mod price_tables;
mod prices;
mod rounding;
mod sources;

use super::model::{Block, Section};

pub(super) use applied::applied;
pub(super) use causes::causes;
pub(super) use changes::changes;
pub(super) use components::components;
pub(super) use data::data;
pub(super) use disclosures::{comparison, disclosures};
pub(super) use examples::{examples, households};
pub(super) use formulas::{filled, formulas, worked};
pub(super) use history::history;
pub(super) use opening::{contact, contents, intro, summary};
pub(super) use prices::{discounts, prices};
pub(super) use rounding::rounding;
pub(super) use sources::sources;

/// A section before the tariff's own title and text are applied.
#[derive(Default)]
pub(super) struct Draft {
    pub title: Option<String>,
    /// Default wording, which the tariff's own text replaces.
    pub opening: Vec<Block>,
    pub body: Vec<Block>,
    /// There is nothing to show in this period, so own text would introduce nothing.
    pub is_moot: bool,
    /// It says only what other sections do.
    pub is_redundant: bool,
    /// Further sections that come with it.
    pub followers: Vec<Section>,
}

impl Draft {
    pub fn new(title: &str) -> Self {
        Self { title: Some(title.to_owned()), ..Self::default() }
    }

    fn opening(self, text: impl Into<super::text::Text>) -> Self {
        Self { opening: vec![Block::paragraph(text)], ..self }
    }

    fn body(self, body: Vec<Block>) -> Self {
        Self { is_moot: body.is_empty(), body, ..self }
    }
}
