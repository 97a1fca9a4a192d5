//! What the files in a run's folder are called. Users' scripts rely on these names.

pub const MANIFEST: &str = "manifest.csv";
pub const SUMMARY: &str = "summary.txt";
pub const REPORT: &str = "report.xlsx";
pub const REJECTS: &str = "rejects.csv";
pub const BILLING: &str = "billing.csv";
/// Who was in a settlement.
pub const REGISTER: &str = "settlement.json";
pub const PRINT_FOLDER: &str = "print";
pub const PAGE_LIST: &str = "print-pages.csv";
