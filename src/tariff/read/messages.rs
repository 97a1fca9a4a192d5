//! What can be wrong with any key, whatever it means.

use crate::message::{Message, messages};

messages! {
    WrongType { wanted: Message, found: Message } {
        en: "expected {wanted}, found {found}";
        de: "Hierher gehört {wanted}, hier steht aber {found}";
    }
    ForExample { example: Message } {
        en: "for example: {example}";
        de: "Zum Beispiel: {example}";
    }
    WantedTable {} {
        en: "a table";
        de: "eine Tabelle";
    }
    TableExample {} {
        en: "{{ key = value }}";
        de: "{{ Schlüssel = Wert }}";
        form: "{{ … }}";
    }
    WantedText {} {
        en: "text";
        de: "ein Text";
    }
    TextExample {} {
        en: "\"text in quotes\"";
        de: "\"Text in Anführungszeichen\"";
    }
    WantedTruth {} {
        en: "true or false";
        de: "true (ja) oder false (nein)";
    }
    TruthExample {} {
        en: "false";
        de: "false";
    }
    WantedNumber {} {
        en: "a number";
        de: "eine Zahl";
    }
    NumberExample {} {
        en: "112.9 or \"112,9\"";
        de: "112.9 oder \"112,9\"";
    }
    WantedDate {} {
        en: "a date";
        de: "ein Datum";
    }
    DateExample {} {
        en: "2026-01-01 or \"01.01.2026\"";
        de: "2026-01-01 oder \"01.01.2026\"";
    }
    WantedList {} {
        en: "a list";
        de: "eine Liste";
    }
    ListExample {} {
        en: "[ …, … ] or [[name]]";
        de: "[ …, … ] oder [[name]]";
        form: "[ … ]";
    }
    FoundText {} {
        en: "string";
        de: "ein Text";
    }
    FoundWholeNumber {} {
        en: "integer";
        de: "eine ganze Zahl";
    }
    FoundFraction {} {
        en: "float";
        de: "eine Kommazahl";
    }
    FoundTruth {} {
        en: "boolean";
        de: "true oder false";
    }
    FoundDate {} {
        en: "datetime";
        de: "ein Datum oder eine Uhrzeit";
    }
    FoundList {} {
        en: "array";
        de: "eine Liste";
    }
    FoundTable {} {
        en: "table";
        de: "eine Tabelle";
    }
    TooManyEntries { most: usize } {
        en: "this has more than {most} entries";
        de: "Hier stehen mehr als {most} Einträge";
    }
    SplitTheTariff {} {
        en: "split the tariff";
        de: "Teilen Sie den Tarif auf.";
    }
    UnknownKey { key: String } {
        en: "unknown key `{key}`";
        de: "Den Schlüssel `{key}` gibt es hier nicht";
    }
    KeyMissing { key: &'static str } {
        en: "the key `{key}` is missing";
        de: "Der Schlüssel `{key}` fehlt";
    }
    AddKeyHere { key: &'static str } {
        en: "add `{key} = …` here";
        de: "Ergänzen Sie hier `{key} = …`.";
        form: "";
    }
    WordNotPossible { word: String } {
        en: "`{word}` is not possible here";
        de: "`{word}` ist hier nicht möglich";
    }
    NoWholeNumber { least: i32, most: i32 } {
        en: "expected a whole number from {least} to {most}";
        de: "Hierher gehört eine ganze Zahl von {least} bis {most}";
    }
    EmptyList {} {
        en: "this list is empty";
        de: "Diese Liste ist leer";
    }
    GivenTwice { id: String } {
        en: "`{id}` is given twice";
        de: "`{id}` ist zweimal angegeben";
    }
    RemoveOne {} {
        en: "remove one";
        de: "Entfernen Sie eine der beiden Angaben.";
    }
    KeepOne {} {
        en: "keep one";
        de: "Behalten Sie nur eine der beiden Angaben.";
    }
}
