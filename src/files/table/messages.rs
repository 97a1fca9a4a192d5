//! What can be wrong with a table, whatever it holds.

use crate::message::{Choice, Message, Remedy, messages};

messages! {
    CannotReadTable { file: String, cause: Message } {
        en: "cannot read {file}: {cause}";
        de: "{file} lässt sich nicht lesen: {cause}";
    }
    InRow { file: String, row: Option<usize>, cause: Message } {
        en: "{file}{}: {cause}", row.between(", row ", "");
        de: "{file}{}: {cause}", row.between(", Zeile ", "");
    }
    OpenQuote {} {
        en: "a quote (\") opens a cell and is not closed in this row; remove it or close it";
        de: "Ein Anführungszeichen (\") am Anfang einer Zelle wird in dieser Zeile nicht geschlossen. \
             Entfernen Sie es, oder ergänzen Sie das zweite";
    }
    ErrorCell { text: String } {
        en: "the spreadsheet shows the error `{text}` here; mend the formula behind it";
        de: "Die Tabelle zeigt hier den Fehler `{text}`. Berichtigen Sie die Formel dahinter";
    }
    FormulaWithoutResult {} {
        en: "this formula has no stored result; open the workbook in a spreadsheet, recalculate it and save it";
        de: "Zu dieser Formel ist kein Ergebnis gespeichert. Öffnen Sie die Datei in Excel, lassen Sie sie neu \
             berechnen, und speichern Sie sie";
    }
    TooManyCells { most: usize } {
        en: "it has more than {most} cells";
        de: "Die Tabelle hat mehr als {most} Zellen";
    }
    DamagedZip {} {
        en: "the ZIP archive is damaged";
        de: "Das ZIP-Archiv ist beschädigt";
    }
    UnpacksTooLarge { megabytes: u64 } {
        en: "it unpacks to more than {megabytes} MB";
        de: "Entpackt ist die Datei größer als {megabytes} MB";
    }
    SeveralFilesInZip { count: usize } {
        en: "the ZIP archive holds {count} files; unpack it and name one";
        de: "Das ZIP-Archiv enthält {count} Dateien. Entpacken Sie es, und wählen Sie eine davon";
    }
    ProtectedWorkbook {} {
        en: "the workbook is password-protected; save a copy without a password";
        de: "Die Arbeitsmappe ist mit einem Kennwort geschützt. Speichern Sie eine Kopie ohne Kennwort";
    }
    UnreadableWorkbook { cause: Option<String> } {
        en: "the workbook is unreadable{}; save it again as XLSX or CSV", cause.between(" (", ")");
        de: "Die Arbeitsmappe ist beschädigt oder zu alt{}. Speichern Sie sie neu als XLSX oder CSV",
            cause.between(" (", ")");
    }
    NoSuchSheet { file: String, name: String } {
        en: "{file} has no sheet `{name}` with anything on it";
        de: "{file} hat kein gefülltes Tabellenblatt `{name}`";
    }
    HiddenColumnsRead { file: String, headers: Vec<String> } {
        en: "{file}: hidden columns are read all the same: {headers}; unhide them and check what they hold";
        de: "{file}: Ausgeblendete Spalten werden trotzdem gelesen: {headers}. Blenden Sie sie ein, und prüfen Sie \
             den Inhalt";
    }
    ChooseSheet {} {
        en: "name the one you need with --sheet NAME";
        de: "Wählen Sie das richtige mit --sheet NAME.";
        form: "Wählen Sie das richtige Tabellenblatt.";
        remedy: Remedy::Choose(Choice::Sheet);
    }
}
