//! What the program tells its user, as data until a front end words it in German or English.
//!
//! Each stage declares its own messages:
//!
//! ```text
//! messages! {
//!     PricesMoved { count: usize, from: Date } {
//!         en: "{count} {} moved on {from}", count.plural("price", "prices");
//!         de: "Am {from} {} sich {count} {} geändert", count.plural("hat", "haben"), count.plural("Preis", "Preise");
//!     }
//!     AddSkipInvalid {} {
//!         en: "write the rest with --skip-invalid";
//!         de: "Schreiben Sie die übrigen Briefe mit --skip-invalid";
//!         form: "Schreiben Sie nur die übrigen Briefe.";
//!         remedy: Remedy::Choose(Choice::SkipInvalid);
//!     }
//! }
//! ```
//!
//! Each becomes a struct with public fields, which converts into a [`Message`]. The wordings are `format!` strings, in
//! which a field is shown as that language writes it (see [`Field`]). The struct's name is the message's stable name.
//!
//! `form` is the German for someone who has a form before them, and so neither flags nor the file's text. A message
//! that names those must have it. An empty one leaves a hint out.

#[cfg(test)]
pub mod catalogue;
mod field;
mod path;
mod remedy;

use std::any::Any;
use std::error::Error;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

pub use field::{Field, Figure, Shown};
pub use path::path_text;
pub use remedy::{Choice, Job, Remedy};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    #[default]
    English,
    German,
}

/// Implemented by `messages!`. The public `Tariff` and `Error` hold messages, and have these traits through them.
pub trait Wording: Any + fmt::Debug + Send + Sync + RefUnwindSafe {
    fn name(&self) -> &'static str;
    fn word(&self, language: Language) -> String;
    fn word_at_form(&self) -> String;
    fn remedy(&self) -> Option<Remedy>;
    fn equals(&self, other: &dyn Any) -> bool;
}

/// Any one message.
#[derive(Clone, Debug)]
pub struct Message(Arc<dyn Wording>);

impl Message {
    pub fn name(&self) -> &'static str {
        self.0.name()
    }

    pub fn word(&self, language: Language) -> String {
        self.0.word(language)
    }

    pub fn word_at_form(&self) -> String {
        self.0.word_at_form()
    }

    pub fn remedy(&self) -> Option<Remedy> {
        self.0.remedy()
    }

    /// Its data, if it is a `T`. This is how code tells messages apart.
    pub fn get<T: Wording>(&self) -> Option<&T> {
        (&*self.0 as &dyn Any).downcast_ref()
    }

    pub fn is<T: Wording>(&self) -> bool {
        self.get::<T>().is_some()
    }
}

impl<T: Wording> From<T> for Message {
    fn from(wording: T) -> Self {
        Self(Arc::new(wording))
    }
}

impl PartialEq for Message {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(&*other.0)
    }
}

impl Eq for Message {}

macro_rules! messages {
    ($(
        $(#[$attribute:meta])*
        $name:ident { $($field:ident: $type:ty),* $(,)? } {
            en: $english:literal $(, $english_part:expr)*;
            de: $german:literal $(, $german_part:expr)*;
            $(form: $form:literal $(, $form_part:expr)*;)?
            $(remedy: $remedy:expr;)?
        }
    )+) => {
        $(
            $(#[$attribute])*
            #[derive(Clone, Debug, PartialEq)]
            pub struct $name { $(pub $field: $type),* }

            impl $crate::message::Wording for $name {
                fn name(&self) -> &'static str {
                    stringify!($name)
                }

                fn word(&self, language: $crate::message::Language) -> String {
                    $(let $field = $crate::message::Shown(&self.$field, language);)*
                    match language {
                        $crate::message::Language::English => {
                            std::fmt::format(format_args!($english $(, $english_part)*))
                        }
                        $crate::message::Language::German => {
                            std::fmt::format(format_args!($german $(, $german_part)*))
                        }
                    }
                }

                #[allow(unused_variables, unreachable_code)]
                fn word_at_form(&self) -> String {
                    let german = $crate::message::Language::German;
                    let plain = Self { $($field: $crate::message::Field::at_form(&self.$field)),* };
                    $(let $field = $crate::message::Shown(&plain.$field, german);)*
                    $(return std::fmt::format(format_args!($form $(, $form_part)*));)?
                    $crate::message::Wording::word(&plain, german)
                }

                #[allow(unused_variables)]
                fn remedy(&self) -> Option<$crate::message::Remedy> {
                    let Self { $($field),* } = self;
                    None $(.or(Some($remedy)))?
                }

                fn equals(&self, other: &dyn std::any::Any) -> bool {
                    other.downcast_ref() == Some(self)
                }
            }
        )+

        #[test]
        fn wording() {
            let samples = [$($crate::message::Message::from($name {
                $($field: $crate::message::Field::sample(stringify!($field))),*
            })),+];
            insta::assert_snapshot!($crate::message::catalogue::page(module_path!(), &samples));
        }
    };
}
pub(crate) use messages;

messages! {
    /// The user's own text or another program's, which no language changes.
    Verbatim { text: String } {
        en: "{text}";
        de: "{text}";
    }
}

/// A message where a library wants an error type, as clap does of a parser. It displays in English.
#[derive(Debug)]
pub struct MessageError(pub Message);

impl fmt::Display for MessageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.word(Language::English))
    }
}

impl Error for MessageError {}

impl From<Message> for Box<dyn Error + Send + Sync> {
    fn from(message: Message) -> Self {
        Box::new(MessageError(message))
    }
}
