//! Finds content that a user's copy of `blocks.typ` or `blocks.html` would pass over without a word.

use std::collections::BTreeSet;

use serde_json::Value as Json;

use super::Assets;
use crate::diagnostic::Diagnostic;
use crate::files::decode;
use crate::message::messages;

/// A warning for each kind of block in `document` that the user's own `template` never names.
pub fn dropped_blocks(assets: &Assets, template: &str, document: &impl serde::Serialize) -> Vec<Diagnostic> {
    let path = format!("templates/{template}");
    let Some((_, own)) = assets.own_files().find(|(name, _)| *name == path) else { return Vec::new() };
    // It may hand some kinds on to another file of the user's.
    let mut text = decode(own).into_owned();
    for (name, bytes) in assets.own_files() {
        let file = name.trim_start_matches("templates/");
        if name != path && text.contains(file) {
            text += &decode(bytes);
        }
    }
    let mut kinds = BTreeSet::new();
    collect_kinds(&serde_json::to_value(document).unwrap_or_default(), &mut kinds);
    let mut findings = Vec::new();
    for kind in kinds {
        if !names(&text, &kind) {
            let finding = Diagnostic::warning(BlockWouldBeDropped { path: path.clone(), kind });
            findings.push(finding.hint(RenewTemplate { path: path.clone() }));
        }
    }
    findings
}

/// Whether `kind` stands in quotation marks, other than as the class of an element.
fn names(template: &str, kind: &str) -> bool {
    let quoted = [format!("\"{kind}\""), format!("'{kind}'")];
    let mut places = quoted.iter().flat_map(|word| template.match_indices(word));
    places.any(|(start, _)| !template[..start].ends_with("class="))
}

/// `json` is a document, a section, a block or a list of them.
fn collect_kinds(json: &Json, kinds: &mut BTreeSet<String>) {
    if let Json::Array(items) = json {
        items.iter().for_each(|item| collect_kinds(item, kinds));
        return;
    }
    if json["is_redundant"] == true {
        return;
    }
    kinds.extend(json["kind"].as_str().map(String::from));
    for inner in ["banner", "sections", "blocks", "items"].into_iter().filter_map(|key| json.get(key)) {
        collect_kinds(inner, kinds);
    }
}

messages! {
    BlockWouldBeDropped { path: String, kind: String } {
        en: "{path} does not know blocks of the kind `{kind}`, so their content is missing from the document";
        de: "Die Vorlage {path} kennt keine Blöcke der Art `{kind}`; deren Inhalt fehlt deshalb im Dokument";
    }
    RenewTemplate { path: String } {
        en: "take that case over from the built-in template, or delete {path}";
        de: "Übernehmen Sie diesen Fall aus der eingebauten Vorlage, oder löschen Sie {path}.";
    }
}
