//! The product as a user meets it. One binary, because each links Typst anew.

mod bad_input;
mod build;
mod calc;
mod cost;
mod documents;
mod fetch;
mod formulas;
mod index;
mod published_sheets;
mod support;
mod windows;
