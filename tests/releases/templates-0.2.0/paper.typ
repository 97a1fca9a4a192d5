// The issuer's settings for its own paper; docs/printing.md describes them.

#let settings = json("paper.json")

// Where the paper shows the issuer already, the page prints neither logo nor legal lines.
#let letter-is-headed = settings.letterhead or settings.preprinted
#let sheet-is-headed = settings.letterhead

// The page's margins. `usual` are the template's, and `footer` is the height that its footer needs.
#let margins(usual, footer, is-headed) = {
  let free = if is-headed { (top: 30, bottom: 25) } else { (:) }
  for (side, length) in free + settings.margins {
    if side in usual { usual.insert(side, length * 1mm + if side == "bottom" { footer } else { 0mm }) }
  }
  usual
}

// Where a sheet starts on its letterhead.
#let first-top = settings.margins.at("first_top", default: 45) * 1mm

// The zones of a letter's first page that reach into a rectangle.
#let zones-in(left, top, right, bottom) = settings.keep_free.filter(zone => (
  zone.left * 1mm < right and zone.right * 1mm > left and zone.top * 1mm < bottom and zone.bottom * 1mm > top
))

#let has-fold-marks = if settings.fold_marks == none {
  not settings.preprinted and zones-in(4mm, 86mm, 11mm, 211mm) == ()
} else {
  settings.fold_marks
}

// The issuer's line, the `usual` one, or none.
#let return-line-text(usual) = if type(settings.return_line) == str {
  settings.return_line
} else if settings.return_line != false {
  usual
}

// The foot of the return line and the head of the address, in an address field that starts at `field`.
// A zone for franking goes between them.
#let address-field(field) = {
  let zones = zones-in(25mm, field + 12mm, 105mm, field + 25mm)
  (
    return-line: calc.min(field + 14.95mm, ..zones.map(zone => (zone.top - 1) * 1mm)),
    address: calc.max(field + 18.2mm, ..zones.map(zone => (zone.bottom + 0.5) * 1mm)),
  )
}

// The information block of a letter starts at its `usual` place, or lower to make room for the letterhead.
#let information-top(usual) = calc.max(usual, settings.margins.at("first_top", default: 0) * 1mm)
