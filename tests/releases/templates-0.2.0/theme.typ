// Colours, type and the letterhead. Copy this file into your project's templates/ to change the look.

// The same in every document, so that Typst reads the shared templates once for all letters.
#let issuer = json("issuer.json")

#let accent = rgb(issuer.accent)
#let ink = rgb(issuer.ink)
#let tint = rgb(issuer.tint)
#let body-colour = rgb("#1b1f23")
#let muted = rgb("#565e66")
#let hairline = 0.4pt + rgb("#cfd4d9")

#let text-font = "Inter"
#let math-font = "Noto Sans Math"
#let body-size = 9.3pt
#let small-size = 7.6pt

#let small(body) = text(size: small-size, fill: muted, weight: "regular", body)

// The program serves the logo under this name, empty if the issuer has none.
#let logo-bytes = read("logo", encoding: none)

#let brand = if logo-bytes.len() > 0 {
  context {
    let logo = image.with(logo-bytes, alt: "Logo: " + issuer.name)
    if measure(logo(height: 14mm)).width > 60mm { logo(width: 60mm) } else { logo(height: 14mm) }
  }
} else {
  text(size: if issuer.name.len() > 45 { 9.5pt } else { 12pt }, weight: "bold", fill: ink, issuer.name)
}

#let typography(body) = {
  // Inter's contextual alternates would turn a typed "->" into an arrow.
  set text(font: text-font, size: body-size, fill: body-colour, lang: "de", region: "de", features: (calt: 0))
  set par(leading: 0.64em, spacing: 1em)
  set list(indent: 1pt, body-indent: 7pt, spacing: 0.85em, marker: text(fill: ink)[•])
  set enum(indent: 1pt, body-indent: 7pt, spacing: 0.85em)
  set sub(typographic: false, size: 0.72em, baseline: 0.22em)
  set super(typographic: false, size: 0.72em, baseline: -0.38em)
  show math.equation: set text(font: math-font, weight: "regular")
  show link: set text(fill: ink, hyphenate: false)
  show heading: set text(size: body-size)
  show heading: set block(above: 1.45em, below: 0.8em)
  show heading.where(level: 1): set text(size: 12.5pt, fill: ink)
  show heading.where(level: 1): set block(above: 1.4em, below: 0.7em)
  show heading.where(level: 2): set text(size: 10pt)
  body
}
