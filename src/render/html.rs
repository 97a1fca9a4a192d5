//! One self-contained page through Tera, which escapes everything in templates named `.html`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use base64::Engine;
use serde::{Deserialize, Serialize};
use tera::Tera;

use super::{Assets, DEFAULT_TEMPLATES, Image, script, to_json};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::decode;
use crate::message::{Message, messages};
use crate::sandbox::{self, FillingFault, Sandbox, Service, fill};

const MOST_MEGABYTES: usize = 64;

static BUILT_IN: LazyLock<Tera> = LazyLock::new(|| {
    let templates = DEFAULT_TEMPLATES.iter().filter(|(name, _)| is_for_pages(name));
    let mut tera = Tera::new();
    tera.add_raw_templates(templates.map(|(name, bytes)| (name, decode(bytes))))
        .expect("the templates are fixed");
    tera
});

pub struct PageFiller;

#[derive(Serialize, Deserialize)]
pub struct PageOrder {
    /// Each with its name.
    templates: Vec<(String, String)>,
    main: String,
    /// As JSON.
    document: String,
    fonts: BTreeMap<String, String>,
    logo: Option<String>,
}

impl Service for PageFiller {
    const NAME: &'static str = "page";
    const SECONDS: usize = 2;
    type Setup = ();
    type Question = PageOrder;
    type Answer = Result<String, FillingFault>;

    fn new((): &()) -> Self {
        Self
    }

    fn answer(&self, order: &PageOrder) -> Self::Answer {
        let mut tera = Tera::new();
        tera.add_raw_templates(order.templates.iter().map(|(name, text)| (name, text)))?;
        order.filled_by(&tera)
    }
}

impl PageOrder {
    fn filled_by(&self, tera: &Tera) -> Result<String, FillingFault> {
        let document: serde_json::Value =
            serde_json::from_str(&self.document).map_err(tera::Error::message)?;
        let mut context = tera::Context::new();
        context.insert("doc", &document);
        context.insert("fonts", &self.fonts);
        context.insert("scripts", &serde_json::json!({ "calculator": script::calculator() }));
        context.insert("logo", &self.logo);
        fill(MOST_MEGABYTES << 20, |page| tera.render_to(&self.main, &context, page))
    }
}

pub fn page(
    assets: &Assets,
    logo: Option<&Image>,
    template: &str,
    document: &impl Serialize,
) -> Outcome<String> {
    let templates = assets.templates.iter().filter(|(name, _)| is_for_pages(name));
    let fonts = assets.fonts.iter().filter_map(|(name, bytes)| {
        Some((name.strip_prefix("web/")?.strip_suffix(".woff2")?.to_owned(), data_url("font/woff2", bytes)))
    });
    let order = PageOrder {
        templates: templates.map(|(name, bytes)| (name.clone(), decode(bytes).into_owned())).collect(),
        main: template.to_owned(),
        document: to_json(document),
        fonts: fonts.collect(),
        // As an image, an SVG can neither run scripts nor load anything.
        logo: logo.map(|logo| data_url(logo.media_type, &logo.bytes)),
    };
    let own: Vec<String> =
        assets.own_files().map(|(name, _)| name).filter(|name| is_for_pages(name)).collect();
    let answer = if own.is_empty() && !sandbox::is_unusually_large(&order.document) {
        Ok(order.filled_by(&BUILT_IN))
    } else {
        Sandbox::<PageFiller>::new(()).ask(&order)
    };
    let stopped = |cause: Message| super::stopped(template, cause, own.clone());
    let mut page = answer.map_err(stopped)?.map_err(|fault| match fault {
        FillingFault::TooLong => stopped(PageTooLarge { megabytes: MOST_MEGABYTES }.into()),
        FillingFault::Refused { message, place } => {
            let place = place.and_then(|(name, range)| assets.place(&name, range));
            let fault = Diagnostic::error(TeraRefusesTemplate { message }).hint(CorrectOrDeleteTemplate {});
            place.iter().fold(fault, Diagnostic::at)
        }
    })?;
    if !own.is_empty() {
        page = script::forbid_others(&page);
    }
    Ok(page.lines().filter(|line| !line.trim().is_empty()).flat_map(|line| [line, "\n"]).collect())
}

pub fn is_for_pages(name: &str) -> bool {
    [".html", ".css"].iter().any(|ending| name.ends_with(ending))
}

fn data_url(media_type: &str, bytes: &[u8]) -> String {
    format!("data:{media_type};base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes))
}

messages! {
    TeraRefusesTemplate { message: String } {
        en: "{message}";
        de: "Die Vorlage der Webseite hat einen Fehler. Tera meldet: {message}";
    }
    CorrectOrDeleteTemplate {} {
        en: "correct the template, or delete it to get the default back";
        de: "Berichtigen Sie die Vorlage, oder löschen Sie sie, damit wieder die mitgelieferte gilt.";
    }
    PageTooLarge { megabytes: usize } {
        en: "the page grows past {megabytes} MB";
        de: "Die Seite wird größer als {megabytes} MB";
    }
}
