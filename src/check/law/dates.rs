//! When prices may change, and how long before that customers must hear of it.

use jiff::civil::{Date, date};

use crate::calc::{Calculator, PriceList, Quote};
use crate::calendar::day_after;
use crate::check::{Findings, Rule};
use crate::diagnostic::Diagnostic;
use crate::message::{Message, messages};
use crate::tariff::keys::Status;
use crate::tariff::{Lead, Notice};

pub fn check<'t>(calculator: &Calculator<'t>, list: &PriceList<'t>, findings: &mut Findings) {
    let tariff = list.tariff;
    let notice = notice_due(calculator, list);
    if let Some(notice) = notice {
        first_of_month(list, notice, findings);
    }
    let entry = tariff.timeline.starting_entry(list.period);
    let Some(published) = entry.and_then(|entry| entry.published.as_ref()) else { return };
    let mut add = |rule: Rule, diagnostic: Diagnostic| {
        findings.add(rule, "", Some(list.from), diagnostic.at(&published.place));
    };
    let provisions = tariff.provisions();
    if let Some(provision) = provisions.publication.filter(|_| published.value > list.from) {
        let diagnostic = Diagnostic::warning(AppliesBeforePublication { from: list.from, provision });
        add(Rule::ValidBeforePublication, diagnostic.hint(AnnounceFirst {}));
    }
    if let Some(notice) = notice.filter(|notice| published.value > notice.last_day(list.from)) {
        let told = AnnouncedOn { day: published.value }.into();
        add(Rule::ShortNotice, short_notice(told, published.value, list.from, notice));
    }
    // Final fees follow provisional ones, and so may come later.
    let deadline = date(list.from.year() - 1, 10, 15);
    if let Some(provision) = provisions.publication_in_october
        && list.status == Some(Status::Provisional)
        && list.from == list.from.first_of_year()
        && published.value > deadline
    {
        let diagnostic = Diagnostic::warning(FeesPublishedLate { day: published.value, deadline, provision });
        add(Rule::LatePublication, diagnostic.hint(PublishExpectedFees {}));
    }
}

pub fn check_letter<'t>(
    calculator: &Calculator<'t>,
    list: &PriceList<'t>,
    day: Date,
    findings: &mut Findings,
) {
    let Some(notice) = notice_due(calculator, list) else { return };
    first_of_month(list, notice, findings);
    if day > notice.last_day(list.from) {
        let diagnostic = short_notice(LettersDated { day }.into(), day, list.from, notice);
        findings.add(Rule::ShortNotice, "", Some(list.from), diagnostic);
    }
}

fn first_of_month(list: &PriceList, notice: Notice, findings: &mut Findings) {
    if notice.first_of_month && list.from.day() != 1 {
        let diagnostic =
            Diagnostic::warning(ChangeInMidMonth { from: list.from, provision: notice.provision })
                .at(&list.tariff.period_place(list.period))
                .hint(StartOnAFirst { first: day_after(list.from.last_of_month()) });
        findings.add(Rule::NotFirstOfMonth, "", Some(list.from), diagnostic);
    }
}

fn short_notice(told: Message, day: Date, from: Date, notice: Notice) -> Diagnostic {
    let lead = match notice.lead {
        Lead::TwoWeeks => LeadOfTwoWeeks {}.into(),
        Lead::OneMonth => LeadOfOneMonth {}.into(),
        Lead::SixWeeks => LeadOfSixWeeks {}.into(),
    };
    let days = day.series(jiff::Span::new().days(1));
    let mut starts = days.filter(|start| start.day() == 1 || !notice.first_of_month);
    let diagnostic = Diagnostic::warning(NoticeTooShort { told, from, lead, provision: notice.provision });
    match starts.find(|start| day <= notice.last_day(*start)) {
        Some(earliest) => {
            diagnostic.hint(TellSoonerOrStartLater { last_day: notice.last_day(from), earliest })
        }
        None => diagnostic,
    }
}

/// `None` where the period changes nothing that customers must be told of beforehand.
fn notice_due<'t>(calculator: &Calculator<'t>, list: &PriceList<'t>) -> Option<Notice> {
    let tariff = list.tariff;
    let notice = tariff.provisions().notice?;
    let Some(previous) = calculator.previous_prices(list) else {
        // A special contract may be new, but there has always been basic supply before.
        return tariff.basic_supply.then_some(notice);
    };
    let needs_notice = |quote: &Quote| match previous.comparable(quote) {
        Some((old, _)) if old == quote.net.decimal => false,
        Some((_, old)) if quote.row.is_gross && old == quote.gross => false,
        // § 41 Abs. 6 EnWG.
        Some((old, _)) if old > quote.net.decimal && !tariff.basic_supply => {
            !has_same_remainder(&previous, quote)
        }
        _ => true,
    };
    let has_other_rows = previous.quotes.len() != list.quotes.len();
    (has_other_rows || !list.curves.is_empty() || list.quotes.iter().any(needs_notice)).then_some(notice)
}

fn has_same_remainder(previous: &PriceList, quote: &Quote) -> bool {
    let remainder = |quote: &Quote| quote.components.as_ref().map(|components| components.remainder);
    remainder(quote).is_some() && previous.quote(&quote.row.id).and_then(remainder) == remainder(quote)
}

messages! {
    AppliesBeforePublication { from: Date, provision: &'static str } {
        en: "the prices apply from {from}, before their publication ({provision})";
        de: "Die Preise gelten ab dem {from} und damit vor ihrer Bekanntgabe ({provision})";
    }
    AnnounceFirst {} {
        en: "changed terms take effect only once they are announced; whether that covers a change by formula depends \
            on the contract";
        de: "Geänderte Bedingungen werden erst nach ihrer Bekanntgabe wirksam. Ob das auch für eine Änderung nach \
            Formel gilt, hängt vom Vertrag ab.";
    }
    ChangeInMidMonth { from: Date, provision: &'static str } {
        en: "the prices change on {from}, but in basic supply they may only on the first of a month ({provision})";
        de: "Die Preise ändern sich am {from}; in der Grundversorgung geht das nur zum Monatsersten ({provision})";
    }
    StartOnAFirst { first: Date } {
        en: "start the period on the first of a month, such as {first}";
        de: "Lassen Sie den Preiszeitraum an einem Monatsersten beginnen, etwa am {first}.";
    }
    NoticeTooShort { told: Message, from: Date, lead: Message, provision: &'static str } {
        en: "{told}, but a change on {from} needs notice of {lead} ({provision})";
        de: "{told}, eine Änderung zum {from} ist aber mindestens {lead} vorher mitzuteilen ({provision})";
    }
    AnnouncedOn { day: Date } {
        en: "the prices are announced on {day}";
        de: "Die Preise werden am {day} bekannt gegeben";
    }
    LettersDated { day: Date } {
        en: "the letters are dated {day}";
        de: "Die Briefe sind auf den {day} datiert";
    }
    LeadOfTwoWeeks {} {
        en: "two weeks";
        de: "zwei Wochen";
    }
    LeadOfOneMonth {} {
        en: "one month";
        de: "einen Monat";
    }
    LeadOfSixWeeks {} {
        en: "six weeks";
        de: "sechs Wochen";
    }
    TellSoonerOrStartLater { last_day: Date, earliest: Date } {
        en: "give notice by {last_day}, or start the new prices on {earliest} at the earliest; allow for the post";
        de: "Teilen Sie die Änderung bis zum {last_day} mit, oder lassen Sie die neuen Preise frühestens am \
            {earliest} beginnen. Rechnen Sie den Postweg hinzu.";
    }
    FeesPublishedLate { day: Date, deadline: Date, provision: &'static str } {
        en: "the provisional fees are published on {day}, but are due by {deadline} ({provision})";
        de: "Die vorläufigen Entgelte werden am {day} veröffentlicht, die Frist endet aber am {deadline} ({provision})";
    }
    PublishExpectedFees {} {
        en: "if the fees are not settled by then, publish the expected ones";
        de: "Stehen die Entgelte bis dahin nicht fest, veröffentlichen Sie die voraussichtlichen.";
    }
}
