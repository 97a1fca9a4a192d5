//! The form of the cost calculator, and the data that its script works from.

use serde_json::json;

use super::facts::Facts;
use super::german;
use super::model::{Calculator, Field, Section};
use crate::cost::billing_json;

impl Calculator {
    pub(super) fn new(facts: &Facts, sections: &[Section]) -> Option<Self> {
        let tariff = facts.tariff;
        let example = facts
            .examples
            .iter()
            .find(|example| !example.is_one_off)
            .map(|example| example.customer.clone())
            .unwrap_or_default();
        let categories = tariff.categories.iter().map(|(name, category)| Field {
            name: name.clone(),
            label: category.label.clone(),
            unit: None,
            value: example.option(tariff, name).cloned().unwrap_or_default(),
            default: category.default.clone(),
            options: category.options.iter().map(|(id, label)| [id.clone(), label.clone()]).collect(),
        });
        let quantities = tariff.given_quantities().map(|(name, quantity)| Field {
            name: name.clone(),
            label: quantity.label.clone(),
            unit: quantity.unit.clone(),
            value: example.quantity(tariff, name).map(german::decimal).unwrap_or_default(),
            default: quantity.default.map(german::decimal),
            options: Vec::new(),
        });
        let fields: Vec<Field> = quantities.chain(categories).collect();
        let is_wanted = !fields.is_empty() && facts.keys().and_then(|keys| keys.calculator) != Some(false);
        let new = billing_json(&facts.list).filter(|_| is_wanted)?;
        let is_about_cost = |section: &&Section| {
            section.id.starts_with("prices")
                || ["discounts", "changes", "components", "households"].contains(&section.id.as_str())
        };
        let last_shown = sections.iter().rfind(|section| !section.is_redundant);
        let after = sections.iter().rfind(is_about_cost).or(last_shown)?.id.clone();
        Some(Self {
            after,
            fields,
            model: json!({ "new": new, "old": facts.previous.as_ref().and_then(billing_json) }).to_string(),
        })
    }
}
