//! What a settlement tells the user.

use std::path::PathBuf;

use jiff::civil::Date;

use crate::archive::VersionName;
use crate::message::{Choice, Job, Remedy, messages};

messages! {
    ComparedVersions { old: Vec<VersionName>, new: VersionName, from: Date, to: Date, after: Option<Vec<u32>> } {
        en: "compares {old} with {new}, from {from} to {to}{}", after.between(", after settlement ", "");
        de: "Verglichen wird {old} mit {new}, vom {from} bis {to}{}", after.between(", nach Ausgleich ", "");
        form: "Verglichen wird Fassung {} mit Fassung {}, vom {from} bis {to}{}",
            old.iter().map(|version| version.number().to_string()).collect::<Vec<_>>().join(" und "), new.number(),
            after.between(", nach Ausgleich ", "");
    }
    CorrectsNothing { version: VersionName } {
        en: "{version} corrects no earlier version";
        de: "{version} berichtigt keine frühere Fassung";
    }
    PublishCorrection {} {
        en: "publish the correction first, with `preisblatt publish --reason`";
        de: "Veröffentlichen Sie zuerst die Berichtigung, mit `preisblatt publish --reason`.";
        form: "Veröffentlichen Sie zuerst die Berichtigung.";
        remedy: Remedy::Run(Job::Publish);
    }
    CorrectsNoSuchVersion { version: VersionName, number: u32 } {
        en: "{version} corrects no such version: {number}";
        de: "{version} berichtigt keine Fassung {number}";
    }
    VersionsBefore { numbers: Vec<u32> } {
        en: "--billed-version takes one of {numbers}";
        de: "Für --billed-version kommen in Frage: {numbers}.";
        form: "In Frage kommen die Fassungen {numbers}.";
        remedy: Remedy::Choose(Choice::BilledVersion);
    }
    TimeOutsidePeriod { version: VersionName } {
        en: "the affected time must lie within the period of {version}, and have an end";
        de: "Die betroffene Zeit muss im Preiszeitraum von {version} liegen und ein Ende haben";
    }
    GiveTime {} {
        en: "give it with --from and --to";
        de: "Geben Sie die Zeit mit --from und --to an.";
        form: "Geben Sie den ersten und den letzten Tag an.";
        remedy: Remedy::Choose(Choice::Time);
    }
    OtherSheetsBefore { cut: Date } {
        en: "until the correction, the days before {cut} and those from then on were under different sheets";
        de: "Bis zur Berichtigung galten für die Tage vor dem {cut} andere Preisblätter als für die Tage ab dann";
    }
    NoSheetBefore { day: Date } {
        en: "until the correction, no published sheet covered {day}, so there is nothing to compare with";
        de: "Bis zur Berichtigung galt am {day} kein veröffentlichtes Preisblatt, mit dem sich vergleichen ließe";
    }
    SettledOtherwise { number: u32, date: Date } {
        en: "settlement {number} of {date} has settled this correction with these customers, with other amounts";
        de: "Ausgleich {number} vom {date} hat diese Berichtigung mit diesen Kunden schon ausgeglichen, mit anderen \
            Beträgen";
    }
    SomeSettledBefore { number: u32, date: Date } {
        en: "customers of settlement {number} of {date} get no second letter, and count as not affected";
        de: "Kunden aus Ausgleich {number} vom {date} erhalten keinen zweiten Brief und zählen als nicht betroffen";
    }
    RedoIfNotSent {} {
        en: "if its letters were neither sent nor booked, withdraw it with --redo";
        de: "Wurden seine Briefe weder versandt noch gebucht, ziehen Sie ihn mit --redo zurück.";
        form: "Wurden seine Briefe weder versandt noch gebucht, können Sie ihn zurückziehen.";
        remedy: Remedy::Choose(Choice::Redo);
    }
    RegisterGone { number: u32 } {
        en: "settlement {number} did not cover all customers, and its folder, which says whom it did, is gone";
        de: "Ausgleich {number} betraf nicht alle Kunden, und sein Ordner, der sie nennt, fehlt";
    }
    RestoreRegister { folder: Option<String> } {
        en: "put the folder back{}, or say with --billed-version what the customers of this list have paid",
            folder.between(" as ", "");
        de: "Legen Sie den Ordner{} zurück, oder nennen Sie mit --billed-version, was die Kunden dieser Liste \
            bezahlt haben.",
            folder.between(" nach ", "");
        form: "Legen Sie den Ordner{} zurück, oder geben Sie an, nach welcher Fassung abgerechnet wurde.",
            folder.between(" nach ", "");
        remedy: Remedy::Choose(Choice::BilledVersion);
    }
    SettlementSetAside { number: u32, billed: u32 } {
        en: "settlement {number} is left aside: all customers of this list are taken to have paid version {billed}, \
            with nothing credited or charged since";
        de: "Ausgleich {number} bleibt außer Betracht: Für alle Kunden dieser Liste gilt Fassung {billed} als bezahlt, \
            ohne spätere Gutschrift oder Nachzahlung";
    }
    UnrecordedSettlement { folder: PathBuf } {
        en: "{folder} holds a settlement that the archive has no record of; see that no amount is booked twice";
        de: "In {folder} liegt ein Ausgleich, den das Archiv nicht verzeichnet. Achten Sie darauf, dass kein Betrag \
            doppelt gebucht wird";
    }
    OldClaims { count: usize, before: Date, provision: Option<&'static str> } {
        en: "{count} {} money for days before {before}, more than two years back; such claims may have lapsed{}",
            count.plural("letter demands", "letters demand"), provision.between(" (", ")");
        de: "{count} {} Geld für Tage vor dem {before}, also vor mehr als zwei Jahren. Solche Ansprüche können \
            ausgeschlossen sein{}", count.plural("Brief fordert", "Briefe fordern"), provision.between(" (", ")");
    }
    WaiveOrNarrow {} {
        en: "start later with --from, or give up the charges with --waive-charges";
        de: "Beginnen Sie mit --from später, oder verzichten Sie mit --waive-charges auf Nachzahlungen.";
        form: "Beginnen Sie später, oder verzichten Sie auf Nachzahlungen.";
        remedy: Remedy::Choose(Choice::Time);
    }
}
