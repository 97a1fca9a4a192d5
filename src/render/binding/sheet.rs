//! A price sheet on its letterhead.

use lopdf::{Object, Result};

use super::letterhead::Letterhead;
use super::mover::Mover;
use super::source::Source;
use super::unexpected;
use super::writer::Writer;
use crate::diagnostic::Diagnostic;

pub fn on_letterhead(sheet: Vec<u8>, letterhead: &Letterhead) -> std::result::Result<Vec<u8>, Diagnostic> {
    if letterhead.is_empty() { Ok(sheet) } else { rewritten(&sheet, letterhead).map_err(unexpected) }
}

fn rewritten(sheet: &[u8], letterhead: &Letterhead) -> Result<Vec<u8>> {
    let mut source = Source::exported(sheet)?;
    let mut writer = Writer::new();
    let underlay = letterhead.store(&mut writer)?;
    for (index, id) in source.page_ids()?.into_iter().enumerate() {
        if let Some(form) = underlay.behind(index) {
            let mut page = source.page(id)?;
            letterhead.lay(form, &mut page, false, &mut writer)?;
            *source.dictionary(id)? = page;
        }
    }
    source.trailer.remove(b"Size");
    let mut mover = Mover::new(&mut writer, []);
    let trailer = mover.renumbered(Object::Dictionary(source.trailer.clone()));
    mover.finish(&source);
    Ok(writer.finish(trailer.as_dict()?.clone()))
}
