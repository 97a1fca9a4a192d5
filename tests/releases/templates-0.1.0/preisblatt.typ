// The price sheet's pages. `doc` is the document model; docs/templates.md describes it.

#import "theme.typ": *
#import "blocks.typ": blocks

#let doc = json("document.json")

#let is-short(section) = section.blocks.len() <= 3

#let sheet(doc) = {
  let standing = (doc.validity, doc.status).filter(part => part != none).join(" · ")
  set page(
    paper: "a4",
    margin: (left: 22mm, right: 20mm, top: 17mm, bottom: 23mm),
    footer-descent: 7mm,
    footer: {
      set text(size: 7.3pt, fill: muted)
      set par(leading: 0.5em)
      block(width: 100%, stroke: (top: hairline), inset: (top: 6pt), grid(
        columns: (1fr, auto),
        column-gutter: 12pt,
        [#doc.issuer.name · #doc.title \ #standing],
        context [Seite #counter(page).display() von #counter(page).final().first()],
      ))
    },
  )

  grid(
    columns: (1fr, auto),
    column-gutter: 12pt,
    align: (left + horizon, right + horizon),
    brand,
    par(leading: 0.5em, small((doc.issuer.address, doc.issuer.contact).filter(line => line != ()).map(line => line.join(" · ")).join(linebreak()))),
  )
  block(above: 9mm, below: 9pt, text(size: 8.2pt, weight: "bold", fill: ink, tracking: 0.06em, upper(doc.kicker)))
  show title: set text(size: 21pt, tracking: -0.015em)
  show title: set par(leading: 0.4em)
  show title: set block(above: 0pt, below: 11pt)
  title(doc.title)
  block(text(size: 11pt, {
    if doc.subtitle != none { doc.subtitle + linebreak() }
    strong(doc.validity)
    if doc.status != none {
      h(8pt)
      box(stroke: 0.7pt + ink, radius: 2pt, inset: (x: 4pt), outset: (y: 3pt), text(size: 8.5pt, weight: "bold", fill: ink, doc.status))
    }
  }))
  if doc.banner != () {
    block(width: 100%, above: 13pt, stroke: 0.6pt + muted, inset: 7pt, text(size: 8.2pt, blocks(doc.banner)))
  }
  v(4pt)

  for (index, section) in doc.sections.enumerate() {
    // A few closing lines should not end up alone on a last page.
    let precedes-last-lines = index == doc.sections.len() - 2 and (section, doc.sections.last()).all(is-short)
    if section.title != none { heading(level: 1, section.title) }
    set text(size: 11pt) if doc.layout == "info" and section.id == "prices" and section.blocks.len() == 1
    if precedes-last-lines { block(sticky: true, width: 100%, blocks(section.blocks)) } else { blocks(section.blocks) }
    if section.id == "contents" and doc.sections.len() > 7 { pagebreak(weak: true) }
  }
}

#set document(title: doc.kicker + ": " + doc.title, author: doc.issuer.name, description: doc.validity)
#show: typography
#sheet(doc)
