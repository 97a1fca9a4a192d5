// A customer letter after DIN 5008. `doc` is the letter model; docs/templates.md describes it.

#import "theme.typ": *
#import "blocks.typ": blocks
#import "paper.typ"

#let doc = json("document.json")

// From the top of the page.
#let form = (
  A: (field: 27mm, information: 32mm, folds: (87mm, 192mm)),
  B: (field: 45mm, information: 50mm, folds: (105mm, 210mm)),
).at(doc.form)
#let footer-lines(issuer) = if paper.letter-is-headed { () } else {
  ((issuer.name, ..issuer.address), issuer.legal).filter(line => line != ()).map(line => line.join(" · "))
}
// Some 115 characters fill a line of the footer, and a long footer gets more room.
#let footer-height = 3mm * footer-lines(doc.issuer).map(line => calc.ceil(line.len() / 115)).sum(default: 1)
#let usual-margin = (left: 25mm, right: 20mm, top: 20mm, bottom: calc.max(27mm, 18mm + footer-height))
#let margin = paper.margins(usual-margin, 8mm + footer-height, paper.letter-is-headed)
#let field = paper.address-field(form.field)
#let on-page(x, y, body) = place(top + left, dx: x - margin.left, dy: y - margin.top, body)
#let signature = read("signature", encoding: none)

// Functions whose arguments are the same in each letter are laid out once.
#let marks(folds) = for (y, length) in (..folds.map(y => (y, 5mm)), (148.5mm, 7mm)) {
  place(top + left, dx: 4mm, dy: y, line(length: length, stroke: 0.3pt + muted))
}

#let footer(issuer) = {
  set text(size: 7pt, fill: muted)
  set par(leading: 0.5em)
  block(width: 100%, stroke: (top: if not paper.letter-is-headed { hairline }), inset: (top: 6pt), grid(
    columns: (1fr, auto),
    column-gutter: 12pt,
    footer-lines(issuer).join(linebreak()),
    context [Seite #counter(page).display() von #counter(page).final().first()],
  ))
}

// A long one shrinks a little, and then takes a second line above.
#let return-line(line) = context {
  let size = calc.min(6.8pt, calc.max(6pt, 6.8pt * (77mm / measure(text(size: 6.8pt, line)).width)))
  box(width: 78mm, height: 10mm, align(bottom, text(size: size, fill: muted, par(leading: 0.45em, line))))
}

// The post asks for 10 pt. Only a long line is measured, since that takes time.
#let address(lines) = {
  let body = par(leading: 5.3pt, lines.join(linebreak()))
  let at-ten(line) = measure(text(size: 10pt, line)).width
  box(width: 80mm, if lines.all(line => line.len() <= 28) { text(size: 10pt, body) } else {
    context if lines.all(line => at-ten(line) <= 77mm) { text(size: 10pt, body) } else { text(size: 9.5pt, body) }
  })
}

#let information-entry(entry) = block(above: 0.85em, below: 0pt, grid(
  columns: (23mm, 1fr),
  column-gutter: 1mm,
  text(fill: muted, hyphenate: true, entry.label),
  entry.lines.join(linebreak()),
))

#let information(entries) = {
  set text(size: 8.2pt)
  set par(leading: 0.5em)
  entries.map(information-entry).join()
}

#let closing(name, signers, enclosure, qr-code) = block(breakable: false, width: 100%, {
  let words = {
    par[Mit freundlichen Grüßen]
    if signature.len() > 0 { image(signature, height: 12mm, alt: "Unterschrift") }
    par((name, ..signers).join(linebreak()))
    if enclosure != none { par(small[*Anlage:* #enclosure]) }
  }
  if qr-code == none { words } else {
    let code = image(bytes(qr-code.svg), width: 18mm, alt: "QR-Code: " + qr-code.address)
    let caption = small[Das Preisblatt \ im Internet]
    grid(columns: (1fr, auto, auto), column-gutter: 4mm, align: (top, bottom + right, bottom), words, caption, code)
  }
})

#set document(title: doc.subject, author: doc.issuer.name)
#show: typography
#set page(paper: "a4", margin: margin, footer-descent: 6mm, footer: footer(doc.issuer))
#set page(background: marks(form.folds)) if paper.has-fold-marks
#show heading.where(level: 1): set text(size: 11.5pt)
#show heading.where(level: 1): set block(above: 0pt, below: 1.3em)

#if not paper.letter-is-headed {
  on-page(125mm, form.field / 2 - 8mm, box(width: 65mm, height: 16mm, align(horizon, brand)))
}
#let sender = paper.return-line-text(doc.return_line)
#if sender != none { on-page(25mm, field.return-line - 10mm, return-line(sender)) }
#on-page(25mm, field.address, address(doc.address))

// The subject has its fixed place, unless a long information block pushes it down.
#let above-subject = form.field + 45mm + 8.46mm - margin.top
#let above-information = calc.max(0mm, paper.information-top(form.information) - margin.top)
#block(below: 0pt, stack(
  dir: ltr,
  block(width: 125mm - margin.left, height: above-subject),
  block(width: 95mm - margin.right, inset: (top: above-information, bottom: 5mm), information(doc.information)),
))
#heading(level: 1, doc.subject)
#set par(spacing: 1.25em)
#par(doc.greeting)
// The font's rules for composed letters slow shaping down, and only the names above may need them.
#set text(features: (ccmp: 0, locl: 0))
#blocks(doc.blocks)
#closing(doc.issuer.name, doc.signers, doc.enclosure, doc.qr_code)
#if doc.banner != () { block(text(size: small-size, fill: muted, blocks(doc.banner))) }
