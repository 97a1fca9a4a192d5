//! What a hint asks for, as data. The command line names a command or a flag; another front end can offer a button.

use jiff::civil::Date;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Remedy {
    /// Do another job, on the same tariff.
    Run(Job),
    /// Do the same job again, with this choice made.
    Choose(Choice),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Job {
    Init,
    Templates,
    Check,
    Cost,
    Explain {
        price: String,
    },
    Diff,
    Publish,
    /// Keep the published period, or else publish a correction of it.
    KeepOrCorrect {
        from: Date,
    },
    Letters,
    Settle,
    ImportIndex,
    FetchIndex,
    ListIndices,
    /// Take a value onto a new index base.
    Rebase,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Choice {
    // Any job.
    Tariff,
    Archive,
    Day,
    Time,
    Out,
    Port,
    /// A customer's quantity or category, or a value to assume.
    Figure {
        name: String,
    },
    Once,

    // Publishing and settling.
    Reason,
    Provisional,
    Replaces {
        from: Date,
    },
    BilledVersion,
    Consumption,
    Redo,

    // Lists and letters.
    Column,
    DecimalMark,
    Sheet,
    HiddenRows,
    ShortRows,
    Where,
    SkipInvalid,
    AllLetters,
    Print,
    Enclosure,

    // Series.
    Series,
    AcceptChanges,
    Source,
    IndexBase,
    Code,
    Url,
    Token,
}
