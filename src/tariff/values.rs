//! Values: indices and other inputs of formulas, each in its versions over time.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::keys::{Element, Prose, RebaseKeys, RebaseMethod, ValueKeys};
use super::read::{Either, FromToml, KeepOne};
use super::{Schedule, later_version};
use crate::calendar::parse_year;
use crate::diagnostic::{Diagnostic, Outcome, Place, Placed, Report};
use crate::files::ProjectFolder;
use crate::formula::{Formula, Symbol};
use crate::message::{Job, Message, Remedy, messages};
use crate::series::fetch::Request;
use crate::series::{Series, Window, index_base_in};

#[derive(Clone, Debug)]
pub struct Value {
    pub name: String,
    /// How a formula names it.
    pub symbol: Symbol,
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
    pub project: &'a ProjectFolder,
    pub tariff: &'a Path,
    pub known: HashMap<PathBuf, Outcome<Arc<Series>>>,
}

pub fn versions(name: &str, mut keys: ValueKeys, files: &mut SeriesFiles, report: &mut Report) -> Vec<Value> {
    if keys.from.is_some() || keys.rebase.is_some() {
        let hint = PutUnderChanges { name: name.to_owned() };
        report.push(Diagnostic::error(KeysOfAChange {}).at(&keys.place).hint(hint));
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
        let fault = || Diagnostic::error(NoIndexBase {}).at(&typed.place).hint(WriteIndexBaseSo {});
        report.keep(index_base_in(typed).ok_or_else(fault))
    });
    if let Some(Placed { value: Either::Long(window), place }) = &keys.base
        && !(window.is_fixed() && keys.series.is_some())
    {
        report.push(Diagnostic::error(BaseNotInSeries {}).at(place).hint(NameSeriesAndTime {}));
    }
    Value {
        name: name.to_owned(),
        symbol: Symbol { name: name.to_owned(), previous: false },
        from: keys.from.clone(),
        label: keys.label.clone().unwrap_or_else(|| name.to_owned()),
        description: keys.description.clone(),
        unit: keys.unit.clone(),
        source: keys.source.clone(),
        element: keys.element,
        link: keys.link.as_ref().and_then(|link| {
            let fault = || Diagnostic::error(NoWebAddress {}).at(&link.place).hint(StartWithHttps {});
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
        return Err(Diagnostic::error(TwoRules { name: name.to_owned(), first, second })
            .at(&keys.place)
            .hint(KeepOne {}));
    }
    if let Some(table) = &keys.by_year {
        let year = |text: &str| {
            parse_year(text).ok_or_else(|| {
                Diagnostic::error(NoYear { text: text.to_owned() }).at(&table.place).hint(WriteYearTableSo {})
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
            let fault = Diagnostic::error(SeriesWithoutWindow { name: name.to_owned() });
            return Err(fault.at(&named.place).hint(AddWindow {}));
        }
        let path = files.project.named(files.tariff, named)?.value;
        let series = files.known.entry(path.clone()).or_insert_with(|| {
            let hint = CreateSeriesFile {};
            Series::parse(
                &files.project.read_source(&path).map_err(|fault| fault.at(&named.place).hint(hint))?,
            )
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
    let fault = |message: Message, hint: Message| Err(Diagnostic::error(message).at(&keys.place).hint(hint));
    let places = keys.places.map(|places| places.0 as u32);
    let link = |value: Either<Decimal, Window>, place: &Place| {
        Ok(Rebase::Link { factor: Placed { value, place: place.clone() }, places })
    };
    match (keys.method, &keys.factor, &keys.overlap) {
        (RebaseMethod::LongSeries, None, None) if places.is_none() => match value.base.as_deref() {
            Some(Either::Short(_)) if !sets_base => {
                fault(TypedBaseInLongSeries {}.into(), AddNewBase {}.into())
            }
            _ => Ok(Rebase::LongSeries),
        },
        (RebaseMethod::LongSeries, ..) => fault(KeysOfALink {}.into(), WriteMethodLink {}.into()),
        (RebaseMethod::Link, ..) if sets_base => fault(LinkWithNewBase {}.into(), RemoveBase {}.into()),
        (RebaseMethod::Link, Some(factor), None) if factor.value > Decimal::ZERO => {
            link(Either::Short(factor.value), &factor.place)
        }
        (RebaseMethod::Link, None, Some(overlap)) if overlap.is_fixed() => {
            link(Either::Long(overlap.value.clone()), &overlap.place)
        }
        (RebaseMethod::Link, ..) => fault(LinkWithoutFactor {}.into(), OverlapExample {}.into()),
    }
}

messages! {
    KeysOfAChange {} {
        en: "`from` and `rebase` belong to a change";
        de: "`from` und `rebase` gehören zu einer Änderung";
    }
    PutUnderChanges { name: String } {
        en: "put them under [[values.{name}.changes]]";
        de: "Schreiben Sie beide unter [[values.{name}.changes]].";
        form: "";
    }
    NoIndexBase {} {
        en: "this is no index base";
        de: "Das ist keine Indexbasis";
    }
    WriteIndexBaseSo {} {
        en: "write it like \"2020=100\"";
        de: "Schreiben Sie die Indexbasis wie \"2020=100\".";
    }
    BaseNotInSeries {} {
        en: "this base value cannot be read from a series";
        de: "Dieser Basiswert lässt sich keiner Indexreihe entnehmen";
    }
    NameSeriesAndTime {} {
        en: "give the value a `series`, and name a fixed time such as {{ year = 2021 }}";
        de: "Geben Sie dem Wert mit `series` eine Indexreihe, und nennen Sie eine feste Zeit wie {{ year = 2021 }}.";
        form: "Geben Sie dem Wert eine Indexreihe, und nennen Sie eine feste Zeit.";
    }
    NoWebAddress {} {
        en: "this is no web address";
        de: "Das ist keine Internetadresse";
    }
    StartWithHttps {} {
        en: "start it with https://";
        de: "Beginnen Sie die Adresse mit https://";
    }
    TwoRules { name: String, first: &'static str, second: &'static str } {
        en: "`{name}` has both `{first}` and `{second}`";
        de: "`{name}` hat sowohl `{first}` als auch `{second}`";
    }
    NoYear { text: String } {
        en: "`{text}` is no year";
        de: "`{text}` ist keine Jahreszahl";
    }
    WriteYearTableSo {} {
        en: "write {{ 2026 = 65 }}";
        de: "Schreiben Sie {{ 2026 = 65 }}.";
        form: "";
    }
    SeriesWithoutWindow { name: String } {
        en: "`{name}` has a series but no window";
        de: "`{name}` hat eine Indexreihe, aber kein Zeitfenster";
    }
    AddWindow {} {
        en: "say which values count, such as `window = {{ months = 12, lag = 3 }}`";
        de: "Geben Sie an, welche Werte zählen, etwa mit `window = {{ months = 12, lag = 3 }}`.";
        form: "Wählen Sie die maßgebliche Zeit.";
    }
    CreateSeriesFile {} {
        en: "`preisblatt index import` and `index fetch` create series files";
        de: "Dateien mit Indexreihen legen Sie mit `preisblatt index import` oder `index fetch` an.";
        form: "";
        remedy: Remedy::Run(Job::ImportIndex);
    }
    TypedBaseInLongSeries {} {
        en: "the base value is typed, so it cannot be taken again from the new series";
        de: "Der Basiswert ist als Zahl eingetragen und lässt sich deshalb nicht der neuen Indexreihe entnehmen";
    }
    AddNewBase {} {
        en: "add the new `base` to this change, as a number or a window such as {{ year = 2018 }}";
        de: "Ergänzen Sie in dieser Änderung das neue `base`, als Zahl oder als Zeitfenster wie {{ year = 2018 }}.";
        form: "Tragen Sie in dieser Änderung den neuen Basiswert ein.";
    }
    KeysOfALink {} {
        en: "`factor`, `overlap` and `places` belong to a link";
        de: "`factor`, `overlap` und `places` gehören zu einer Verkettung";
    }
    WriteMethodLink {} {
        en: "write method = \"link\"";
        de: "Schreiben Sie method = \"link\".";
        form: "";
    }
    LinkWithNewBase {} {
        en: "a link converts the old base value";
        de: "Eine Verkettung rechnet den alten Basiswert um";
    }
    RemoveBase {} {
        en: "remove `base` from this change";
        de: "Entfernen Sie `base` aus dieser Änderung.";
    }
    LinkWithoutFactor {} {
        en: "a link needs a positive `factor` or a fixed `overlap`";
        de: "Eine Verkettung braucht einen positiven Faktor (`factor`) oder eine feste Zeit in beiden Indexreihen \
            (`overlap`)";
    }
    OverlapExample {} {
        en: "for example: overlap = {{ year = 2021 }}";
        de: "Zum Beispiel: overlap = {{ year = 2021 }}";
        form: "";
    }
}
