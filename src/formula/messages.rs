//! What can be wrong with a formula.

use crate::message::messages;
use crate::number::MOST_PLACES;

messages! {
    ForeignCharacter { character: char } {
        en: "`{}` cannot stand in a formula", *character;
        de: "Das Zeichen `{}` kann in einer Formel nicht stehen", *character;
    }
    FormulaParts {} {
        en: "formulas have numbers, names, + - * / ^ and brackets";
        de: "Formeln bestehen aus Zahlen, Namen, + - * / ^ und Klammern.";
    }
    PercentTooFine {} {
        en: "this percentage has too many places";
        de: "Dieser Prozentsatz hat zu viele Nachkommastellen";
    }
    WriteNumbersSo {} {
        en: "write numbers as 0.5 or 0,5, and put a space after a separating comma";
        de: "Schreiben Sie Zahlen als 0,5 oder 0.5, und setzen Sie hinter ein trennendes Komma ein Leerzeichen.";
    }
    FormulaTooLong { most: usize } {
        en: "the formula is longer than {most} characters";
        de: "Die Formel ist länger als {most} Zeichen";
    }
    FormulaTooDeep { most: usize } {
        en: "the formula is nested more than {most} deep";
        de: "Die Formel hat mehr als {most} Ebenen";
    }
    MoveIntoValues {} {
        en: "move parts of it into values with their own formula";
        de: "Lagern Sie Teile in Werte mit eigener Formel aus.";
    }
    AmbiguousComma {} {
        en: "this comma is ambiguous: it may be a decimal comma or separate two arguments";
        de: "Dieses Komma ist nicht eindeutig: Es kann zu einer Zahl gehören oder zwei Argumente trennen";
    }
    SeparateArguments {} {
        en: "separate arguments with `;` beside decimal commas, or with a comma and a space";
        de: "Trennen Sie Argumente mit `;` oder mit Komma und Leerzeichen.";
    }
    BracketNotOpened {} {
        en: "this bracket was never opened";
        de: "Diese Klammer wurde nicht geöffnet";
    }
    BracketNotClosed {} {
        en: "this bracket is never closed";
        de: "Diese Klammer wird nicht geschlossen";
    }
    PairTheBracket {} {
        en: "remove it or add its partner";
        de: "Entfernen Sie die Klammer, oder ergänzen Sie ihr Gegenstück.";
    }
    CannotGoOn {} {
        en: "the formula cannot go on like this";
        de: "So kann die Formel nicht weitergehen";
    }
    OperatorMayLack {} {
        en: "an operator may be missing";
        de: "Vielleicht fehlt ein Rechenzeichen.";
    }
    TwoNames {} {
        en: "two names follow each other";
        de: "Hier stehen zwei Namen hintereinander";
    }
    LetterXIsAName {} {
        en: "multiply with `*` or `×`; the letter x is a name";
        de: "Multiplizieren Sie mit `*` oder `×`. Der Buchstabe x gilt als Name.";
    }
    AmbiguousFraction {} {
        en: "this is ambiguous: the last factor may stand above or below the fraction bar";
        de: "Das ist nicht eindeutig: Der letzte Faktor kann über oder unter dem Bruchstrich stehen";
    }
    BracketTheFraction {} {
        en: "write `a / b * c` or `a / (b * c)`";
        de: "Schreiben Sie `a / b * c` oder `a / (b * c)`.";
    }
    OperandMissing {} {
        en: "a number or a name is missing here";
        de: "Hier fehlt eine Zahl oder ein Name";
    }
    BothSides {} {
        en: "each operator needs something on both sides";
        de: "Vor und hinter jedem Rechenzeichen muss etwas stehen.";
    }
    ArgumentsWithoutFunction {} {
        en: "only a function takes several arguments";
        de: "Nur eine Funktion hat mehrere Argumente";
    }
    TheFunctions {} {
        en: "the functions are round, trunc, min, max and prev";
        de: "Es gibt die Funktionen round, trunc, min, max und prev.";
    }
    OperatorMissing {} {
        en: "an operator is missing before this number";
        de: "Vor dieser Zahl fehlt ein Rechenzeichen";
    }
    MultiplyWithStar {} {
        en: "multiply with `*`";
        de: "Multiplizieren Sie mit `*`.";
    }
    WrongArguments { function: String } {
        en: "`{function}` has the wrong arguments";
        de: "Die Argumente passen nicht zu `{function}`";
    }
    TakesOneName {} {
        en: "it takes one name: prev(AP)";
        de: "In die Klammer gehört ein Name: prev(AP)";
    }
    TakesTwoOrMore {} {
        en: "it takes two or more, separated by `;` or by a comma and a space";
        de: "In die Klammer gehören mindestens zwei Ausdrücke, getrennt durch `;` oder durch Komma und Leerzeichen.";
    }
    TakesTermAndPlaces {} {
        en: "it takes a term and 0 to {MOST_PLACES} places, separated by `;` or by a comma and a space";
        de: "In die Klammer gehören ein Ausdruck und die Zahl der Nachkommastellen (0 bis {MOST_PLACES}), getrennt \
            durch `;` oder durch Komma und Leerzeichen.";
    }
    DivisionByZero {} {
        en: "division by zero";
        de: "Hier wird durch null geteilt";
    }
    CheckDivisor {} {
        en: "check the numbers behind this divisor";
        de: "Prüfen Sie die Zahlen, aus denen sich dieser Teiler ergibt.";
    }
    CheckPower {} {
        en: "check base and exponent";
        de: "Prüfen Sie Grundzahl und Exponent.";
    }
    ResultTooLong {} {
        en: "the result has too many digits";
        de: "Das Ergebnis hat zu viele Ziffern";
    }
    RoundAStep {} {
        en: "round a step with round(x, n)";
        de: "Runden Sie einen Zwischenschritt mit round(x; n).";
    }
}
