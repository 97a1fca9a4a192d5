//! The product as a user meets it. One binary, because each links Typst anew.

mod archive;
mod bad_input;
mod build;
mod calc;
mod causes;
mod check;
mod compatibility;
mod cost;
mod customer_lists;
mod documents;
mod fetch;
mod first_hour;
mod formulas;
mod hints;
mod index;
mod letters;
mod limits;
mod list_people;
mod list_rows;
mod manual;
mod pdf;
mod published_sheets;
mod series_files;
mod snapshots;
mod support;
mod windows;
