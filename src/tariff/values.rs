//! Values: indices and other inputs of formulas, each in its versions over time.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::keys::{Element, Prose, RebaseKeys, RebaseMethod, ValueKeys};
use super::read::{Either, FromToml};
use super::{Schedule, later_version};
use crate::calendar::parse_year;
use crate::diagnostic::{Diagnostic, Outcome, Place, Placed, Report};
use crate::files::{Project, read_source};
use crate::formula::Formula;
use crate::series::fetch::Request;
use crate::series::{Series, Window, index_base_in};

#[derive(Clone, Debug)]
pub struct Value {
    pub name: String,
    /// `None` for the first version.
    pub from: Option<Placed<Date>>,
    pub label: String,
    pub description: Option<Prose>,
    pub unit: Option<String>,
    pub source: Option<String>,
    pub link: Option<String>,
    pub element: Option<Element>,
    pub rule: Rule,
    pub window: Option<Placed<Window>>,
    pub places: Option<u32>,
    pub index_base: Option<String>,
    pub base: Option<Placed<Either<Decimal, Window>>>,
    /// This version states the base itself, rather than taking over that of the version before.
    pub sets_base: bool,
    pub base_note: Option<String>,
    pub rebase: Option<Rebase>,
    pub place: Place,
}

/// Where a value comes from in a period that does not give it.
#[derive(Clone, Debug)]
pub enum Rule {
    None,
    Constant(Placed<Decimal>),
    Formula(Arc<Formula>),
    ByYear(Placed<BTreeMap<i16, Decimal>>),
    Count(Schedule),
    Series(SeriesFile),
}

#[derive(Clone, Debug)]
pub struct SeriesFile {
    pub path: PathBuf,
    /// An unreadable file is an error only once a price needs it.
    pub series: Outcome<Arc<Series>>,
    pub genesis: Option<Request>,
}

#[derive(Clone, Debug)]
pub enum Rebase {
    LongSeries,
    Link { factor: Placed<Either<Decimal, Window>>, places: Option<u32> },
}

impl SeriesFile {
    /// The same for every tariff that names the file, by whatever path.
    pub fn identity(&self) -> PathBuf {
        self.path.canonicalize().unwrap_or_else(|_| self.path.clone())
    }
}

impl Value {
    /// Typed numbers are taken to be on their series' base, unless `index_base` says otherwise.
    pub fn stated_index_base(&self) -> Option<String> {
        let of_series =
            || Some(self.series_file()?.series.as_ref().ok()?.latest()?.1.provenance.base.clone());
        self.index_base.clone().or_else(of_series).filter(|base| !base.is_empty())
    }

    pub fn formula(&self) -> Option<&Arc<Formula>> {
        if let Rule::Formula(formula) = &self.rule { Some(formula) } else { None }
    }

    pub fn series_file(&self) -> Option<&SeriesFile> {
        if let Rule::Series(file) = &self.rule { Some(file) } else { None }
    }
}

/// Reads each series file once.
pub struct SeriesFiles<'a> {
    pub project: &'a Project,
    pub tariff: &'a Path,
    pub known: HashMap<PathBuf, Outcome<Arc<Series>>>,
}

pub fn versions(name: &str, mut keys: ValueKeys, files: &mut SeriesFiles, report: &mut Report) -> Vec<Value> {
    if keys.from.is_some() || keys.rebase.is_some() {
        let hint = format!("put them under [[values.{name}.changes]]");
        report.push(Diagnostic::error("`from` and `rebase` belong to a change").at(&keys.place).hint(hint));
        (keys.from, keys.rebase) = (None, None);
    }
    let changes = std::mem::take(&mut keys.changes);
    let mut versions = vec![version(name, &keys, true, files, report)];
    for mut change in changes {
        if !later_version(
            change.from.as_ref(),
            keys.from.as_ref(),
            change.changes.len(),
            &change.place,
            report,
        ) {
            continue;
        }
        let sets_base = change.base.is_some();
        if !rules_in(&change).is_empty() {
            (keys.value, keys.formula, keys.by_year, keys.count, keys.series) =
                (None, None, None, None, None);
        }
        if change.series.is_some() || change.rebase.is_some() {
            (keys.index_base, keys.genesis) = (None, None);
        }
        if sets_base && change.rebase.is_none() {
            keys.base_note = None;
        }
        keys.rebase = None;
        change.inherit(&keys);
        keys = change;
        versions.push(version(name, &keys, sets_base, files, report));
    }
    versions
}

fn rules_in(keys: &ValueKeys) -> Vec<&'static str> {
    let given = [
        ("value", keys.value.is_some()),
        ("formula", keys.formula.is_some()),
        ("by_year", keys.by_year.is_some()),
        ("count", keys.count.is_some()),
        ("series", keys.series.is_some()),
    ];
    given.into_iter().filter_map(|(key, is_given)| is_given.then_some(key)).collect()
}

fn version(
    name: &str,
    keys: &ValueKeys,
    sets_base: bool,
    files: &mut SeriesFiles,
    report: &mut Report,
) -> Value {
    let index_base = keys.index_base.as_ref().and_then(|typed| {
        let fault =
            || Diagnostic::error("this is no index base").at(&typed.place).hint("write it like \"2020=100\"");
        report.keep(index_base_in(typed).ok_or_else(fault))
    });
    if let Some(Placed { value: Either::Long(window), place }) = &keys.base
        && !(window.is_fixed() && keys.series.is_some())
    {
        let hint = "give the value a `series`, and name a fixed time such as { year = 2021 }";
        report.push(Diagnostic::error("this base value cannot be read from a series").at(place).hint(hint));
    }
    Value {
        name: name.to_owned(),
        from: keys.from.clone(),
        label: keys.label.clone().unwrap_or_else(|| name.to_owned()),
        description: keys.description.clone(),
        unit: keys.unit.clone(),
        source: keys.source.clone(),
        element: keys.element,
        link: keys.link.as_ref().and_then(|link| {
            let fault =
                || Diagnostic::error("this is no web address").at(&link.place).hint("start it with https://");
            report.keep(super::web_address(link).ok_or_else(fault))
        }),
        rule: report.keep(rule(name, keys, files)).unwrap_or(Rule::None),
        window: keys.window.clone(),
        places: keys.places.map(|places| places.0 as u32),
        index_base,
        base: keys.base.clone(),
        sets_base,
        base_note: keys.base_note.clone(),
        rebase: keys.rebase.as_ref().and_then(|rebase| report.keep(self::rebase(rebase, keys, sets_base))),
        place: keys.place.clone(),
    }
}

fn rule(name: &str, keys: &ValueKeys, files: &mut SeriesFiles) -> Result<Rule, Diagnostic> {
    if let [first, second, ..] = rules_in(keys)[..] {
        return Err(Diagnostic::error(format!("`{name}` has both `{first}` and `{second}`"))
            .at(&keys.place)
            .hint("keep one"));
    }
    if let Some(table) = &keys.by_year {
        let year = |text: &str| {
            parse_year(text).ok_or_else(|| {
                Diagnostic::error(format!("`{text}` is no year")).at(&table.place).hint("write { 2026 = 65 }")
            })
        };
        let years = table
            .iter()
            .map(|(text, number)| Ok((year(text)?, *number)))
            .collect::<Result<_, Diagnostic>>()?;
        return Ok(Rule::ByYear(Placed { value: years, place: table.place.clone() }));
    }
    if let Some(named) = &keys.series {
        if keys.window.is_none() && keys.faulty.is_empty() {
            let hint = "say which values count, such as `window = { months = 12, lag = 3 }`";
            return Err(Diagnostic::error(format!("`{name}` has a series but no window"))
                .at(&named.place)
                .hint(hint));
        }
        let path = files.project.beside(files.tariff, named).map_err(|fault| fault.at(&named.place))?;
        let series = files.known.entry(path.clone()).or_insert_with(|| {
            let hint = "`preisblatt index import` and `index fetch` create series files";
            Series::parse(&read_source(&path).map_err(|fault| fault.at(&named.place).hint(hint))?)
                .map(Arc::new)
        });
        let genesis = keys.genesis.clone().map(|keys| Request {
            table: keys.table,
            code: keys.code,
            variable: keys.variable,
        });
        return Ok(Rule::Series(SeriesFile { path, series: series.clone(), genesis }));
    }
    let simple = (keys.value.clone().map(Rule::Constant))
        .or(keys.formula.clone().map(Rule::Formula))
        .or(keys.count.map(Rule::Count));
    Ok(simple.unwrap_or(Rule::None))
}

fn rebase(keys: &RebaseKeys, value: &ValueKeys, sets_base: bool) -> Result<Rebase, Diagnostic> {
    let fault = |message: &str, hint: &str| Err(Diagnostic::error(message).at(&keys.place).hint(hint));
    let places = keys.places.map(|places| places.0 as u32);
    let link = |value: Either<Decimal, Window>, place: &Place| {
        Ok(Rebase::Link { factor: Placed { value, place: place.clone() }, places })
    };
    match (keys.method, &keys.factor, &keys.overlap) {
        (RebaseMethod::LongSeries, None, None) if places.is_none() => match value.base.as_deref() {
            Some(Either::Short(_)) if !sets_base => fault(
                "the base value is typed, so it cannot be taken again from the new series",
                "add the new `base` to this change, as a number or a window such as { year = 2018 }",
            ),
            _ => Ok(Rebase::LongSeries),
        },
        (RebaseMethod::LongSeries, ..) => {
            fault("`factor`, `overlap` and `places` belong to a link", "write method = \"link\"")
        }
        (RebaseMethod::Link, ..) if sets_base => {
            fault("a link converts the old base value", "remove `base` from this change")
        }
        (RebaseMethod::Link, Some(factor), None) if factor.value > Decimal::ZERO => {
            link(Either::Short(factor.value), &factor.place)
        }
        (RebaseMethod::Link, None, Some(overlap)) if overlap.is_fixed() => {
            link(Either::Long(overlap.value.clone()), &overlap.place)
        }
        (RebaseMethod::Link, ..) => fault(
            "a link needs a positive `factor` or a fixed `overlap`",
            "for example: overlap = { year = 2021 }",
        ),
    }
}
