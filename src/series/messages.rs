//! What can be wrong with a series file, or with new values for it.

use rust_decimal::Decimal;

use super::interval::Interval;
use crate::message::{Choice, Job, Remedy, messages};

messages! {
    NoSeriesHeader {} {
        en: "a series file needs the header `period,value`";
        de: "Eine Indexreihe braucht die Kopfzeile `period,value`";
    }
    ImportMakesSeries {} {
        en: "`preisblatt index import` makes a series file from a download or a typed list";
        de: "`preisblatt index import` macht aus einem Download oder einer eigenen Liste eine Indexreihe.";
        form: "";
        remedy: Remedy::Run(Job::ImportIndex);
    }
    SeriesRowTooLong {} {
        en: "this row has more cells than the header; a decimal comma needs quotes or a point";
        de: "Diese Zeile hat mehr Zellen als die Kopfzeile. Schreiben Sie die Zahl mit Dezimalpunkt oder in \
             Anführungszeichen";
    }
    PeriodTwice { period: Interval } {
        en: "{period} stands twice in this series";
        de: "{period} steht zweimal in dieser Indexreihe";
    }
    KeepOneRow {} {
        en: "keep one row for each period";
        de: "Behalten Sie für jeden Zeitraum nur eine Zeile.";
    }
    TwoValuesFor { period: Interval } {
        en: "the file gives two different values for {period}";
        de: "Die Datei nennt für {period} zwei verschiedene Werte";
    }
    OtherIndexBase { known: String, new: String } {
        en: "the series has the base {known}, the new values have {new}";
        de: "Die Indexreihe hat die Basis {known}, die neuen Werte haben {new}";
    }
    ImportAndRebase {} {
        en: "import them into a new file, and switch to it in the tariff with `changes` and `rebase`";
        de: "Importieren Sie sie in eine neue Datei, und wechseln Sie im Tarif mit `changes` und `rebase` dorthin.";
        form: "Wählen Sie im Tarif bei diesem Wert unter „Weitere Angaben“ die neue Indexbasis. Lesen Sie die Werte \
               danach noch einmal ein.";
        remedy: Remedy::Run(Job::Rebase);
    }
    ValuesWithoutSource {} {
        en: "the series comes from Destatis, and these values name no source";
        de: "Die Indexreihe stammt von Destatis, diese Werte nennen aber keine Quelle";
    }
    NameTheSource {} {
        en: "say where they are from with --source";
        de: "Geben Sie mit --source an, woher sie stammen.";
        form: "Geben Sie an, woher sie stammen.";
        remedy: Remedy::Choose(Choice::Source);
    }
    OtherSeriesCode { known: String, new: String } {
        en: "the series is `{known}`, the new values are `{new}`";
        de: "Die Indexreihe hat den Code `{known}`, die neuen Werte haben `{new}`";
    }
    ImportOrKeepCode { code: String } {
        en: "import them into a new file; if it is the same index, add --code \"{code}\"";
        de: "Importieren Sie sie in eine neue Datei. Ist es derselbe Index, ergänzen Sie --code \"{code}\".";
        form: "Ist es derselbe Index, kreuzen Sie das unten an. Sonst ändern Sie den Wert im Tarif ab einem Tag, mit \
               einer neuen Reihe.";
        remedy: Remedy::Choose(Choice::Code);
    }
    ValueJumps { from: Interval, old: Decimal, to: Interval, new: Decimal } {
        en: "{old} for {from} and {new} for {to} differ about tenfold or more; check the decimal mark and the unit";
        de: "{old} für {from} und {new} für {to} unterscheiden sich etwa um das Zehnfache oder mehr. Prüfen Sie das \
             Komma und die Einheit";
    }
}
