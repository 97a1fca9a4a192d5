//! The issuer's paper: its settings as templates read them, and whether a page leaves its zones free.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json, json};
use typst::layout::{Abs, Frame, FrameItem, Point, Rect, Transform};
use typst_layout::Page;

use crate::tariff::paper::{Paper, Zone};

/// Roughly how far letters reach above and below their baseline, in ems.
const ASCENT: f64 = 0.73;
const DESCENT: f64 = 0.2;

/// The content of `paper.json`.
pub fn settings(paper: &Paper) -> Json {
    let mut margins = Map::new();
    if let Some(given) = &paper.margins {
        let sides = json!({
            "left": given.left, "right": given.right, "top": given.top, "first_top": given.first_top,
            "bottom": given.bottom,
        });
        margins
            .extend(sides.as_object().cloned().into_iter().flatten().filter(|(_, length)| !length.is_null()));
    }
    json!({
        "letterhead": paper.letterhead.is_some(),
        "preprinted": paper.is_preprinted,
        "margins": margins,
        "fold_marks": paper.fold_marks,
        "return_line": paper.return_line,
        "keep_free": zones(paper),
    })
}

pub fn zones(paper: &Paper) -> Vec<Zone> {
    paper.zones.iter().map(|zone| zone.value).collect()
}

/// Something that is printed in a zone.
#[derive(Serialize, Deserialize)]
pub struct Intrusion {
    /// The zone's index.
    pub zone: usize,
    /// From 1.
    pub page: usize,
    /// `None` for a line or an image.
    pub text: Option<String>,
}

pub fn find_intrusion(pages: &[Page], zones: &[Zone], is_letter: bool) -> Option<Intrusion> {
    for (index, page) in pages.iter().enumerate() {
        for (number, zone) in
            zones.iter().enumerate().filter(|(_, zone)| zone.holds_on(is_letter && index == 0))
        {
            if let Some(item) = first_in(zone, &page.frame, Transform::identity()) {
                let text = if let FrameItem::Text(run) = item { Some(run.text.to_string()) } else { None };
                return Some(Intrusion { zone: number, page: index + 1, text });
            }
        }
    }
    None
}

fn first_in<'f>(zone: &Zone, frame: &'f Frame, to_page: Transform) -> Option<&'f FrameItem> {
    frame.items().find_map(|(at, item)| {
        let to_page = to_page.pre_concat(Transform::translate(at.x, at.y));
        let bounds = match item {
            FrameItem::Group(group) => {
                return first_in(zone, &group.frame, to_page.pre_concat(group.transform));
            }
            FrameItem::Text(run) if !run.text.trim().is_empty() => {
                Rect::new(Point::with_y(-ASCENT * run.size), Point::new(run.width(), DESCENT * run.size))
            }
            FrameItem::Shape(shape, _) if shape.fill.is_some() || shape.stroke.is_some() => shape.bbox(true),
            FrameItem::Image(_, size, _) => Rect::new(Point::zero(), size.to_point()),
            _ => return None,
        };
        overlaps(zone, bounds, to_page).then_some(item)
    })
}

fn overlaps(zone: &Zone, Rect { min, max }: Rect, to_page: Transform) -> bool {
    // What only touches a zone is outside it.
    let slack = Abs::mm(0.05);
    let corners =
        [min, max, Point::new(min.x, max.y), Point::new(max.x, min.y)].map(|at| at.transform(to_page));
    corners.iter().any(|at| at.x > Abs::mm(zone.left) + slack)
        && corners.iter().any(|at| at.x < Abs::mm(zone.right) - slack)
        && corners.iter().any(|at| at.y > Abs::mm(zone.top) + slack)
        && corners.iter().any(|at| at.y < Abs::mm(zone.bottom) - slack)
}
