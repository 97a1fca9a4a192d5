//! Lays a document out in one pass where Typst would take two.
//!
//! Typst's first pass knows no page numbers, so "Seite 1 von 1" costs a second. Started from the page numbers of a
//! similar document, the first pass is usually right.

use typst::World;
use typst::comemo::{Constraint, Track};
use typst::engine::{Engine, Route, Sink, Traced};
use typst::foundations::{Output, StyleChain, Target, TargetElem};
use typst::utils::Protected;
use typst_layout::PagedDocument;

/// `None` on any error, and unless all that the template asked of `similar` holds for the result too. That is Typst's
/// own test for being done.
pub fn layout_like(world: &dyn World, similar: &PagedDocument) -> Option<PagedDocument> {
    let (library, main) = (world.library(), world.source(world.main()).ok()?);
    let (mut sink, traced, questions) = (Sink::new(), Traced::default(), Constraint::new());
    let module = typst_eval::eval(
        world.track(),
        library,
        traced.track(),
        sink.track_mut(),
        Route::default().track(),
        &main,
    );
    let mut engine = Engine {
        library,
        world: world.track(),
        introspector: Protected::new(Output::introspector(similar).track_with(&questions)),
        traced: traced.track(),
        sink: sink.track_mut(),
        route: Route::default(),
    };
    let (defaults, paged) = (StyleChain::new(&library.styles), TargetElem::target.set(Target::Paged).wrap());
    let pages = PagedDocument::create(&mut engine, &module.ok()?.content(), defaults.chain(&paged)).ok()?;
    (questions.validate(Output::introspector(&pages)) && sink.delayed().is_empty()).then_some(pages)
}
