//! An issuer without a name, which leaves documents without a sender.

use super::{Findings, Rule};
use crate::diagnostic::Diagnostic;
use crate::message::messages;

pub fn check(findings: &mut Findings) {
    if let Some(issuer) = findings.tariff.issuer.as_ref().filter(|issuer| issuer.keys.name.trim().is_empty())
    {
        let diagnostic =
            Diagnostic::warning(IssuerWithoutName {}).at(&issuer.keys.place).hint(NameTheIssuer {});
        findings.add(Rule::MissingIssuer, "", None, diagnostic);
    }
}

messages! {
    IssuerWithoutName {} {
        en: "the issuer's name is empty, so sheets and letters do not say whose they are";
        de: "Der Name des Unternehmens ist leer. Preisblatt und Briefe sagen also nicht, von wem sie stammen";
    }
    NameTheIssuer {} {
        en: "give the company's name under `name`";
        de: "Tragen Sie den Namen des Unternehmens ein.";
    }
}
