//! What can be wrong with a download or a typed list.

use crate::message::{Choice, Message, Remedy, messages};

messages! {
    NoIndexValues { file: String } {
        en: "{file} holds no index values";
        de: "{file} enthält keine Indexwerte";
    }
    DownloadTheIndex {} {
        en: "rates of change in per cent are left out; download the index itself";
        de: "Veränderungsraten in Prozent werden nicht gelesen. Laden Sie den Index selbst herunter.";
    }
    SeveralSeriesFit { count: usize } {
        en: "{count} series fit; name one by its code with --series";
        de: "{count} Reihen passen. Wählen Sie eine mit --series und ihrem Code";
        form: "{count} Reihen passen";
        remedy: Remedy::Choose(Choice::Series);
    }
    NoSuchSeries { wanted: String } {
        en: "the file has no series `{wanted}`";
        de: "Die Datei enthält keine Reihe `{wanted}`";
    }
    WebPageNotTable {} {
        en: "this is a message or a web page, not a table";
        de: "Das ist eine Meldung oder eine Webseite, keine Tabelle";
    }
    SeveralFilledSheets { sheets: Vec<String> } {
        en: "the workbook has {} filled sheets ({sheets}); name the one you need with --sheet", sheets.len();
        de: "Die Arbeitsmappe hat {} gefüllte Blätter ({sheets}). Wählen Sie das richtige mit --sheet", sheets.len();
        form: "Die Arbeitsmappe hat {} gefüllte Blätter ({sheets})",
            sheets.len();
        remedy: Remedy::Choose(Choice::Sheet);
    }
    NoIndexColumn {} {
        en: "the header of this flat file names no index column";
        de: "Die Kopfzeile dieser Flat-Datei nennt keine Spalte mit Indexwerten";
    }
    FlatColumnMissing { name: String } {
        en: "the header of this flat file lacks the column `{name}`; download the file again";
        de: "Der Kopfzeile dieser Flat-Datei fehlt die Spalte `{name}`. Laden Sie die Datei erneut herunter";
    }
    RowCutShort {} {
        en: "the row is cut short; download the file again";
        de: "Die Zeile ist unvollständig. Laden Sie die Datei erneut herunter";
    }
    NoPartOfYear { text: String } {
        en: "`{text}` is neither a month nor a quarter";
        de: "`{text}` ist weder ein Monat noch ein Quartal";
    }
    NoFooter {} {
        en: "the table has no footer, so it may be cut short";
        de: "Der Tabelle fehlen die Fußzeilen, sie ist also womöglich unvollständig";
    }
    NoColumnHeadings {} {
        en: "the table has no column headings";
        de: "Die Tabelle hat keine Spaltenüberschriften";
    }
    TwoYearHeadings { heading: String } {
        en: "two headings look like a year, one of them `{heading}`";
        de: "Zwei Überschriften sehen wie ein Jahr aus, darunter `{heading}`";
    }
    NoYearHeading {} {
        en: "no heading of this row or its columns gives a year";
        de: "Keine Überschrift dieser Zeile oder ihrer Spalten nennt ein Jahr";
    }
    NeitherTableNorList {} {
        en: "this is neither a GENESIS table nor a list of periods and values";
        de: "Das ist weder eine GENESIS-Tabelle noch eine Liste mit Zeiträumen und Werten";
    }
    SeveralNumbersInRow {} {
        en: "the row has more than one number; a list has two columns, separated by `;`, or a heading over each";
        de: "Die Zeile enthält mehr als eine Zahl. Eine Liste hat zwei Spalten, getrennt durch `;`, oder über jeder \
             Spalte eine Überschrift";
    }
    OrGiveDecimalMark { cause: Message } {
        en: "{cause}, or give --decimal-mark";
        de: "{cause}, oder geben Sie --decimal-mark an";
        form: "{cause}";
        remedy: Remedy::Choose(Choice::DecimalMark);
    }
    MixedUnits { one: String, other: String } {
        en: "this value is in {other}, but one above is in {one}";
        de: "Dieser Wert ist in {other} angegeben, einer darüber in {one}";
    }
}
