//! One self-contained page through Tera, which escapes everything in templates named `.html`.

use std::sync::Arc;

use base64::Engine;
use serde::Serialize;
use tera::{Context, ErrorKind, Tera};

use super::{Assets, Image, script};
use crate::diagnostic::{Diagnostic, Outcome, Place, Source};
use crate::files::decode;

pub fn page(
    assets: &Assets,
    logo: Option<&Image>,
    template: &str,
    document: &impl Serialize,
) -> Outcome<String> {
    let sources = assets.templates.iter().filter(|(name, _)| is_for_pages(name));
    let mut tera = Tera::new();
    tera.add_raw_templates(sources.map(|(name, bytes)| (name, decode(bytes))))
        .map_err(|error| diagnostic(&error, assets))?;

    let web_fonts = assets.fonts.iter().filter_map(|(name, bytes)| {
        Some((name.strip_prefix("web/")?.strip_suffix(".woff2")?, data_url("font/woff2", bytes)))
    });
    let mut context = Context::new();
    context.insert("doc", document);
    context.insert("fonts", &web_fonts.collect::<std::collections::BTreeMap<_, _>>());
    context.insert("scripts", &serde_json::json!({ "calculator": script::calculator() }));
    // As an image, an SVG can neither run scripts nor load anything.
    context.insert("logo", &logo.map(|logo| data_url(logo.media_type, &logo.bytes)));
    let page = tera.render(template, &context).map_err(|error| diagnostic(&error, assets))?;
    let page = if assets.own_files().any(|(name, _)| is_for_pages(&name)) {
        script::forbid_others(&page)
    } else {
        page
    };
    Ok(page.lines().filter(|line| !line.trim().is_empty()).flat_map(|line| [line, "\n"]).collect())
}

fn is_for_pages(name: &str) -> bool {
    [".html", ".css"].iter().any(|ending| name.ends_with(ending))
}

fn data_url(media_type: &str, bytes: &[u8]) -> String {
    format!("data:{media_type};base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes))
}

fn diagnostic(error: &tera::Error, assets: &Assets) -> Diagnostic {
    let hint = "correct the template, or delete it to get the default back";
    match error.kind() {
        ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report)
            if assets.templates.contains_key(report.filename()) =>
        {
            let name = report.filename();
            let source = Arc::new(Source {
                name: format!("templates/{name}"),
                text: decode(&assets.templates[name]).into_owned(),
            });
            Diagnostic::error(report.message())
                .at(&Place::new(&source, report.span().range.clone()))
                .hint(hint)
        }
        _ => Diagnostic::error(error.to_string().trim_start_matches("error: ")).hint(hint),
    }
}
