//! What can be wrong with a customer list, or doubtful.

use rust_decimal::Decimal;

use crate::message::{Choice, Message, Remedy, messages};

messages! {
    // The file and its header.
    NoHeaderRow {} {
        en: "it needs exactly one table with a header row";
        de: "Es fehlt eine Tabelle mit Kopfzeile";
    }
    UsualHeaders {} {
        en: "the header has `id,name,street,postcode,city`, or Kundennummer, Name, Straße, PLZ, Ort; \
             map others with --column id=HEADER";
        de: "Die Kopfzeile braucht Kundennummer, Name, Straße, PLZ und Ort. Andere Überschriften ordnen Sie mit \
             --column id=ÜBERSCHRIFT zu.";
        form: "Die Kopfzeile braucht Kundennummer, Name, Straße, PLZ und Ort.";
        remedy: Remedy::Choose(Choice::Column);
    }
    SeveralSheetsHoldLists { sheets: Vec<String> } {
        en: "several sheets hold a customer list: {sheets}";
        de: "Mehrere Tabellenblätter enthalten eine Kundenliste: {sheets}";
    }
    OnlyHiddenSheets { sheets: Vec<String> } {
        en: "only hidden sheets hold a customer list: {sheets}";
        de: "Nur ausgeblendete Tabellenblätter enthalten eine Kundenliste: {sheets}";
    }
    HiddenSheetPassedOver { file: String, sheet: String } {
        en: "{file}: the hidden sheet `{sheet}` holds a list too, and is passed over; --sheet chooses it";
        de: "{file}: Das ausgeblendete Blatt `{sheet}` enthält auch eine Liste und bleibt unberücksichtigt. \
             Mit --sheet wählen Sie es aus";
        form: "{file}: Das ausgeblendete Blatt `{sheet}` enthält auch eine Liste und bleibt unberücksichtigt";
        remedy: Remedy::Choose(Choice::Sheet);
    }
    HiddenRowsPassedOver { file: String, count: usize } {
        en: "{file}: {count} hidden or filtered {} no letter; --hidden-rows reads {} too",
            count.plural("row gets", "rows get"), count.plural("it", "them");
        de: "{file}: {count} ausgeblendete oder ausgefilterte {} keinen Brief. Mit --hidden-rows {} sie mitgelesen",
            count.plural("Zeile erhält", "Zeilen erhalten"), count.plural("wird", "werden");
        form: "{file}: {count} ausgeblendete oder ausgefilterte {} keinen Brief",
            count.plural("Zeile erhält", "Zeilen erhalten");
        remedy: Remedy::Choose(Choice::HiddenRows);
    }
    WrongNumberOfCustomers { count: usize, most: usize } {
        en: "it has {count} customers; a list has 1 to {most}";
        de: "Die Liste enthält {count} Kunden, möglich sind 1 bis {most}";
    }
    OtherTableStarts {} {
        en: "a second table starts here, with other columns or units";
        de: "Hier beginnt eine zweite Tabelle mit anderen Spalten oder Einheiten";
    }
    JoinOrPartTables {} {
        en: "give both the same columns, or save each as a list of its own";
        de: "Geben Sie beiden dieselben Spalten, oder speichern Sie jede als eigene Liste.";
    }
    MarkupInsteadOfTable {} {
        en: "it is a web page or XML, whatever its name says; open it in a spreadsheet and save it as XLSX";
        de: "Die Datei ist eine Webseite oder XML, auch wenn sie anders heißt. Öffnen Sie sie in Excel, und speichern \
             Sie sie als XLSX";
    }
    NoSuchField { name: String } {
        en: "`{name}` is no field of a customer list";
        de: "`{name}` ist kein Feld einer Kundenliste";
    }
    TwoColumnsFit { one: String, other: String, field: String } {
        en: "both `{one}` and `{other}` look like `{field}`";
        de: "Die Spalten `{one}` und `{other}` passen beide zu `{field}`";
    }
    MapRightColumn { field: String } {
        en: "name the right one with --column {field}=HEADER";
        de: "Nennen Sie die richtige mit --column {field}=ÜBERSCHRIFT.";
        form: "Ordnen Sie die richtige Spalte zu.";
        remedy: Remedy::Choose(Choice::Column);
    }
    ColumnUnitDoesNotFit { header: String, field: String, unit: Option<String> } {
        en: "`{header}` does not fit `{field}`, which has {}", unit.as_deref().unwrap_or("no unit");
        de: "`{header}` passt nicht zu `{field}` ({})", unit.as_deref().unwrap_or("ohne Einheit");
    }
    ConvertOrMapColumn { field: String } {
        en: "convert the column; if its numbers are right, name the right one with --column {field}=HEADER";
        de: "Rechnen Sie die Spalte um. Stimmen ihre Zahlen, bestätigen Sie sie mit --column {field}=ÜBERSCHRIFT.";
        form: "Rechnen Sie die Spalte um. Stimmen ihre Zahlen, ordnen Sie sie selbst zu.";
        remedy: Remedy::Choose(Choice::Column);
    }
    MappedColumnMissing { header: String } {
        en: "there is no column `{header}`";
        de: "Es gibt keine Spalte `{header}`";
    }
    MappedFor { field: String } {
        en: "it is named for `{field}`";
        de: "Sie ist dem Feld `{field}` zugeordnet.";
    }
    NoColumnHolds { field: String } {
        en: "no column holds `{field}`";
        de: "Keine Spalte enthält `{field}`";
    }
    MapColumn { field: String } {
        en: "name it with --column {field}=HEADER";
        de: "Nennen Sie die Spalte mit --column {field}=ÜBERSCHRIFT.";
        form: "Ordnen Sie die Spalte zu.";
        remedy: Remedy::Choose(Choice::Column);
    }
    UnusedColumns { file: String, headers: Vec<String> } {
        en: "{file}: not used: {headers}";
        de: "{file}: Nicht verwendete Spalten: {headers}";
    }
    ColumnLacking { file: String, field: String, default: Option<String> } {
        en: "{file} has no column for `{field}`{}; if it has another header, give --column {field}=HEADER",
            default.between(", so each customer has `", "`");
        de: "{file} hat keine Spalte für `{field}`{}. Heißt sie anders, geben Sie --column {field}=ÜBERSCHRIFT an",
            default.between(", daher gilt für alle Kunden `", "`");
        form: "{file} hat keine Spalte für `{field}`{}",
            default.between(", daher gilt für alle Kunden `", "`");
        remedy: Remedy::Choose(Choice::Column);
    }

    // Why a row is passed over.
    TitleRow {} {
        en: "title above the header";
        de: "Titel über der Kopfzeile";
    }
    RepeatedHeader {} {
        en: "repeated header";
        de: "wiederholte Kopfzeile";
    }
    FillerRow {} {
        en: "nothing but zeros and dashes";
        de: "nur Nullen und Striche";
    }
    TotalRow {} {
        en: "total";
        de: "Summenzeile";
    }
    NoteRow {} {
        en: "note";
        de: "Anmerkung";
    }
    HiddenRow {} {
        en: "hidden or filtered out";
        de: "ausgeblendet oder ausgefiltert";
    }

    // One row.
    CauseWithHint { cause: Message, hint: Message } {
        en: "{cause}; {hint}";
        de: "{}. {hint}", cause.to_string().trim_end_matches('.');
    }
    RowTooLong {} {
        en: "the row has more cells than the header; a cell with the separator in it needs quotes";
        de: "Die Zeile hat mehr Zellen als die Kopfzeile. Eine Zelle, die das Trennzeichen enthält, gehört in \
             Anführungszeichen";
    }
    RowTooShort { cells: usize, expected: usize } {
        en: "the row has {cells} of {expected} cells, so they may have shifted; complete it, or give --short-rows if \
             only empty cells are missing at its end";
        de: "Die Zeile hat nur {cells} von {expected} Zellen, sie können also verrutscht sein. Ergänzen Sie die Zeile, \
             oder geben Sie --short-rows an, wenn nur leere Zellen am Ende fehlen";
        form: "Die Zeile hat nur {cells} von {expected} Zellen, sie können also verrutscht sein";
        remedy: Remedy::Choose(Choice::ShortRows);
    }
    RowEndsEarly { cells: usize, expected: usize } {
        en: "the row has {cells} of {expected} cells; the last ones are taken as empty";
        de: "Die Zeile hat nur {cells} von {expected} Zellen. Die letzten gelten als leer";
    }
    SpareSeparator { cells: usize, expected: usize } {
        en: "the row has {cells} cells instead of {expected}; check that none has shifted";
        de: "Die Zeile hat {cells} statt {expected} Zellen. Prüfen Sie, ob keine verrutscht ist";
    }
    StruckThrough {} {
        en: "what is struck through in this row counts all the same; delete it or hide the row if it should not";
        de: "Durchgestrichenes in dieser Zeile zählt trotzdem. Löschen Sie es, oder blenden Sie die Zeile aus";
    }
    EmptyCell {} {
        en: "this is empty";
        de: "Die Angabe fehlt";
    }
    IdHasLostDigits { digits: usize } {
        en: "a spreadsheet keeps {digits} digits of a number; export the column as text";
        de: "Excel behält nur {digits} Ziffern einer Zahl. Exportieren Sie die Spalte als Text";
    }
    IdIsRounded { text: String } {
        en: "a spreadsheet has rounded this id to `{text}`; export the column as text";
        de: "Excel hat diese Nummer zu `{text}` gerundet. Exportieren Sie die Spalte als Text";
    }
    HouseNumberIsDate { text: String } {
        en: "a spreadsheet has made this the date {text}; export the column as text";
        de: "Excel hat daraus das Datum {text} gemacht. Exportieren Sie die Spalte als Text";
    }
    NoHouseNumber { text: String } {
        en: "`{text}` is no house number; a spreadsheet may have calculated it, so export the column as text";
        de: "`{text}` ist keine Hausnummer. Vielleicht hat Excel damit gerechnet. Exportieren Sie die Spalte als Text";
    }
    CharacterLost { text: String } {
        en: "`{text}` has lost a character; export the list again, as XLSX or in UTF-8";
        de: "In `{text}` ist ein Zeichen verloren gegangen. Exportieren Sie die Liste neu, als XLSX oder in UTF-8";
    }
    NobodyToWriteTo { text: String } {
        en: "`{text}` does not read like someone to write to; check the addressee";
        de: "`{text}` klingt nicht nach einem erreichbaren Empfänger. Prüfen Sie die Anschrift";
    }
    NotANumberOf { text: String, unit: Option<String> } {
        en: "`{text}` is not a number{}", unit.between(" of ", "");
        de: "`{text}` ist keine Zahl{}", unit.between(" in ", "");
    }
    AmbiguousInList { text: String } {
        en: "`{text}` is ambiguous, and the list does not settle it; give --decimal-mark comma or point";
        de: "`{text}` ist nicht eindeutig, auch nicht aus der übrigen Liste. Geben Sie --decimal-mark comma \
             (Dezimalkomma) oder point (Dezimalpunkt) an";
        form: "`{text}` ist nicht eindeutig, auch nicht aus der übrigen Liste";
        remedy: Remedy::Choose(Choice::DecimalMark);
    }
    NegativeAmount { text: String } {
        en: "`{text}` is negative";
        de: "`{text}` ist negativ";
    }
    CostFarFromInstalments { cost: Decimal, count: u32, instalment: Decimal } {
        en: "the annual cost of {cost} EUR is far from {count} instalments of {instalment} EUR; check the quantities \
             and their units";
        de: "Die Jahreskosten von {cost} EUR passen nicht zu {count} Abschlägen von {instalment} EUR. Prüfen Sie die \
             Mengen und ihre Einheiten";
    }
    PerhapsThousands { text: String, amount: Decimal, unit: String } {
        en: "`{text}` is read as only {amount} {unit}; if thousands are meant, write it without a separator";
        de: "`{text}` wird als nur {amount} {unit} gelesen. Sind Tausender gemeint, schreiben Sie die Zahl ohne \
            Trennzeichen";
    }
    FarFromTariff { own: Decimal, usual: Decimal } {
        en: "{own} is far from the tariff's {usual}; check its unit and its decimal mark";
        de: "{own} liegt weit neben dem Wert des Tarifs ({usual}). Prüfen Sie Einheit und Komma";
    }
    AmbiguousDate { text: String } {
        en: "`{text}` can be read as more than one date; write it like 31.01.2026";
        de: "`{text}` ist als Datum nicht eindeutig. Schreiben Sie es wie 31.01.2026";
    }
    SupplyEndsBeforeStart {} {
        en: "the supply ends before it starts";
        de: "Das Lieferende liegt vor dem Lieferbeginn";
    }
    StreetWithoutNumber { street: String } {
        en: "`{street}` has no house number";
        de: "Bei `{street}` fehlt die Hausnummer";
    }
    PostcodePadded { digits: String } {
        en: "`{digits}` is taken as 0{digits}; for an address abroad, give the country";
        de: "`{digits}` gilt als 0{digits}. Geben Sie bei einer Anschrift im Ausland das Land an";
    }
    NoGermanPostcode { text: String } {
        en: "`{text}` is no German postcode; for an address abroad, give the country";
        de: "`{text}` ist keine deutsche Postleitzahl. Geben Sie bei einer Anschrift im Ausland das Land an";
    }
    PostcodeOfOtherCountry { postcode: String, country: String } {
        en: "the prefix of `{postcode}` does not fit the country {country}";
        de: "Das Länderkürzel in `{postcode}` passt nicht zum Land {country}";
    }
    CountryAbbreviated { text: String } {
        en: "write out the name of the country `{text}`";
        de: "Schreiben Sie den Namen des Landes `{text}` aus";
    }
    UnknownCountry { text: String } {
        en: "`{text}` is no known country, and is printed as it stands";
        de: "`{text}` ist als Land nicht bekannt und wird so gedruckt, wie es dasteht";
    }
    StateAsCountry { text: String } {
        en: "`{text}` is a German state, so the letter goes to Germany";
        de: "`{text}` ist ein Bundesland, der Brief geht also nach Deutschland";
    }
}
