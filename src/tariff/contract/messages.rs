//! What a contract's terms can leave open.

use jiff::civil::Date;

use crate::message::messages;

messages! {
    OwnBaseNeedsDate { symbol: String } {
        en: "this index has changed its base year, so it is unclear which one `{symbol}` is on; give the contract's \
             `base_date`";
        de: "Dieser Index hat sein Basisjahr gewechselt. Deshalb ist unklar, für welches `{symbol}` gilt. Geben Sie \
             das Basisdatum des Vertrags an";
    }
    BaseReplacedForAll { symbol: String } {
        en: "a change in the tariff replaces `{symbol}`, and it is unclear what that means for this contract's own; \
             give its terms as of that change, with that day as `base_date`";
        de: "Eine Änderung im Tarif ersetzt `{symbol}`. Was das für den eigenen Wert dieses Vertrags bedeutet, ist \
             unklar. Nennen Sie seine Werte zum Tag der Änderung, mit diesem Tag als Basisdatum";
    }
    ValueUnknownAtStart { name: String, date: Date } {
        en: "the tariff does not say what `{name}` was on {date}; give the contract's base value in a column `{name}0`";
        de: "Der Tarif nennt für `{name}` keinen Wert am {date}. Geben Sie den Basiswert des Vertrags in einer Spalte \
             `{name}0` an";
    }
    BasePriceLacking { symbol: String, label: String, date: Date } {
        en: "this contract has base prices of its own as of {date}, but none for {label}; give its price on that day \
             in a column `{symbol}`";
        de: "Dieser Vertrag hat eigene Basispreise zum {date}, aber keinen für „{label}“. Geben Sie den Preis \
             dieses Tages in einer Spalte `{symbol}` an";
    }
    CountsFromTariff { name: String } {
        en: "`{name}` counts from the tariff's start, not from this contract's `base_date`; make it a quantity, and \
             give each contract's count in the list";
        de: "`{name}` zählt ab dem Beginn des Tarifs, nicht ab dem Basisdatum dieses Vertrags. Machen Sie daraus eine \
             Menge, und nennen Sie die Zahl je Vertrag in der Liste";
    }
    ChainNeedsStart { id: String, symbol: String } {
        en: "`{id}` goes on from its previous price, so this contract needs both `{symbol}` and a `base_date` within \
             the tariff's periods";
        de: "`{id}` schreibt den vorigen Preis fort. Dafür braucht dieser Vertrag `{symbol}` und ein Basisdatum \
             innerhalb der Preiszeiträume des Tarifs";
    }
    PriceGivenForAll { id: String, from: Date } {
        en: "the period from {from} gives one figure for `{id}`, which cannot hold for a contract with its own terms";
        de: "Der Preiszeitraum ab {from} legt für `{id}` einen festen Betrag fest. Für einen Vertrag mit eigenen \
             Werten kann er nicht gelten";
    }
}
