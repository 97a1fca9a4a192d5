//! Exports the logo and other fixed SVG images once for all letters.
//!
//! Typst would write a drawing's paths into each page that shows it. So it gets a row of pixels to export in that
//! place, which the binder exchanges for the finished drawing.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use typst::diag::{At, SourceResult};
use typst::foundations::{Bytes, Smart};
use typst::layout::{Abs, Frame, FrameItem, Point, Size};
use typst::syntax::Span;
use typst::visualize::{Image, ImageKind, PixelEncoding, PixelFormat, RasterImage, SvgImage};
use typst_layout::{Page, PagedDocument};

use super::pdf::export_untagged;
use super::typesetter::Typesetter;
use crate::sandbox::Blob;

const STAND_IN_PIXELS: u32 = 10;
/// In points. A PDF page has a least and a greatest size.
const SIDES: (u32, u32) = (4, 8192);

#[derive(Clone, Serialize, Deserialize)]
pub struct Drawing {
    /// The pixels of the image that holds its place.
    pub stand_in: Blob,
    /// One page, which the drawing fills.
    pub pdf: Blob,
}

#[derive(Default)]
pub struct Drawings {
    /// By the SVG's bytes, and the side of the square that it was drawn in.
    exported: Mutex<HashMap<(Bytes, u32), Drawing>>,
}

impl Drawings {
    /// Puts stand-ins into `frame`, and adds their drawings to `taken`.
    pub fn take_out(
        &self,
        typesetter: &Typesetter,
        frame: &mut Frame,
        taken: &mut Vec<Drawing>,
    ) -> SourceResult<()> {
        let mut outcome = Ok(());
        // Frames are shared with Typst's cache, so changing one copies it.
        if shows_any(typesetter, frame) {
            frame.retain(|item| {
                outcome = outcome.clone().and_then(|()| self.take_out_of_item(typesetter, item, taken));
                true
            });
        }
        outcome
    }

    fn take_out_of_item(
        &self,
        typesetter: &Typesetter,
        item: &mut FrameItem,
        taken: &mut Vec<Drawing>,
    ) -> SourceResult<()> {
        match item {
            FrameItem::Group(group) => self.take_out(typesetter, &mut group.frame, taken)?,
            FrameItem::Image(image, size, span) => {
                let Some(svg) = fixed_svg(typesetter, image, *size) else { return Ok(()) };
                let drawing = self.drawing(svg, *size, *span)?;
                let format = PixelFormat { encoding: PixelEncoding::Rgb8, width: STAND_IN_PIXELS, height: 1 };
                let stand_in = RasterImage::plain(Bytes::new(drawing.stand_in.clone()), format).at(*span)?;
                *image = Image::new(stand_in, image.alt().map(Into::into), Smart::Auto);
                if !taken.iter().any(|known| known.stand_in == drawing.stand_in) {
                    taken.push(drawing);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn drawing(&self, svg: &SvgImage, size: Size, span: Span) -> SourceResult<Drawing> {
        // Filters such as shadows become pixels, so the square must be as large as the image is shown.
        let side = (size.x.max(size.y).to_pt().ceil() as u32).clamp(SIDES.0, SIDES.1).next_power_of_two();
        let key = (svg.data().clone(), side);
        let exported = || self.exported.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = exported().get(&key) {
            return Ok(known.clone());
        }
        let drawing = export(svg, side, span)?;
        Ok(exported().entry(key).or_insert(drawing).clone())
    }
}

fn shows_any(typesetter: &Typesetter, frame: &Frame) -> bool {
    frame.items().any(|(_, item)| match item {
        FrameItem::Group(group) => shows_any(typesetter, &group.frame),
        FrameItem::Image(image, size, _) => fixed_svg(typesetter, image, *size).is_some(),
        _ => false,
    })
}

/// What a template draws anew for each customer, such as a bar code, is not worth keeping.
fn fixed_svg<'i>(typesetter: &Typesetter, image: &'i Image, size: Size) -> Option<&'i SvgImage> {
    let ImageKind::Svg(svg) = image.kind() else { return None };
    (size.all(|side| *side > Abs::zero()) && typesetter.serves(svg.data())).then_some(svg)
}

fn export(svg: &SvgImage, side: u32, span: Span) -> SourceResult<Drawing> {
    let square = Size::splat(Abs::pt(side.into()));
    let mut frame = Frame::hard(square);
    frame.push(Point::zero(), FrameItem::Image(Image::plain(svg.clone()), square, span));
    let page = Page {
        frame,
        bleed: Default::default(),
        fill: Smart::Auto,
        numbering: None,
        supplement: Default::default(),
        number: 1,
    };
    let pdf = export_untagged(&PagedDocument::new([page].into(), Default::default()))?;
    // No other image has these pixels.
    let checksum = Sha256::new().chain_update(svg.data()).chain_update(side.to_be_bytes()).finalize();
    Ok(Drawing { stand_in: checksum[..3 * STAND_IN_PIXELS as usize].to_vec().into(), pdf: pdf.into() })
}
