// The price sheet's pages. `doc` is the document model; docs/templates.md describes it.

#import "theme.typ": *
#import "blocks.typ": blocks
#import "paper.typ"

#let doc = json("document.json")

#let section(model, layout) = {
  if model.title != none { heading(level: 1, model.title) }
  if model.title == none and model.id == "contact" { v(0.8em) }
  set text(size: 11pt) if layout == "info" and model.id == "prices" and model.blocks.len() == 1
  blocks(model.blocks)
}

// Where the closing part begins, as the numbers of a section and a block.
// That part stays together, so that a last page is at least a quarter full.
#let start-of-closing(sections, room) = {
  let (least, most) = (0.27 * room.height, 0.73 * room.height)
  let height-of(body) = measure(block(width: room.width, body)).height
  let (start, height) = ((sections.len(), 0), 0mm)
  for (number, model) in sections.enumerate().rev() {
    for first in range(model.blocks.len()).rev() {
      let rest = (..model, title: if first == 0 { model.title }, blocks: model.blocks.slice(first))
      let total = height + height-of(section(rest, none))
      if total > most or model.id == "contents" { return start }
      // A table, formula or chart is not parted from the words before it.
      let may-begin = first == 0 or (model.blocks.at(first).kind in ("heading", "paragraph", "entry")
        and model.blocks.at(first - 1).kind != "heading")
      if may-begin { start = (number, first) }
      if may-begin and total >= least { return start }
      if first == 0 { height = total + 4mm }
    }
  }
  start
}

// A block swallows the room above its first heading, and must leave that itself.
#let room-above(models) = {
  let is-headed(model) = model.title != none or model.blocks.first().kind == "heading"
  if models != () and is-headed(models.first()) { 1.6em } else { 1em }
}

#let sections(models, layout, room) = context {
  let (number, first) = start-of-closing(models, room)
  let (opening, closing) = (models.slice(0, number), models.slice(number))
  if first > 0 {
    let parted = closing.first()
    opening.push((..parted, blocks: parted.blocks.slice(0, first)))
    closing.first() = (..parted, title: none, blocks: parted.blocks.slice(first))
  }
  for model in opening { section(model, layout) }
  // With nothing before it, the closing part would leave the title alone on its page.
  let together = block.with(width: 100%, breakable: opening == (), above: room-above(closing))
  if closing != () { together(for model in closing { section(model, layout) }) }
}

#let sheet(doc) = {
  let standing = (doc.validity, doc.status).filter(part => part != none).join(" · ")
  let margin = paper.margins((left: 20mm, right: 20mm, top: 16mm, bottom: 21mm), 15mm, paper.sheet-is-headed)
  set page(
    paper: "a4",
    margin: margin,
    footer-descent: 6mm,
    footer: {
      set text(size: 7.3pt, fill: muted)
      set par(leading: 0.5em)
      block(width: 100%, stroke: (top: hairline), inset: (top: 6pt), grid(
        columns: (1fr, auto),
        column-gutter: 12pt,
        [#doc.issuer.name · #doc.title · #box(standing)],
        context [Seite #counter(page).display() von #counter(page).final().first()],
      ))
    },
  )

  let sender = (doc.issuer.address, doc.issuer.contact).filter(line => line != ()).map(line => line.join(" · "))
  if paper.sheet-is-headed { v(paper.first-top - margin.top) } else {
    grid(
      columns: (1fr, auto),
      column-gutter: 12pt,
      align: (left + horizon, right + horizon),
      brand,
      par(leading: 0.5em, small(sender.join(linebreak()))),
    )
  }
  let kicker = text(size: 8.2pt, weight: "bold", fill: ink, tracking: 0.06em, upper(doc.kicker))
  block(above: if paper.sheet-is-headed { 0mm } else { 9mm }, below: 9pt, kicker)
  show title: set text(size: 21pt, tracking: -0.015em)
  show title: set par(leading: 0.4em)
  show title: set block(above: 0pt, below: 11pt)
  title(doc.title)
  block(text(size: 11pt, {
    if doc.subtitle != none { doc.subtitle + linebreak() }
    strong(doc.validity)
    if doc.status != none {
      h(8pt)
      let status = text(size: 8.5pt, weight: "bold", fill: ink, doc.status)
      box(stroke: 0.7pt + ink, radius: 2pt, inset: (x: 4pt), outset: (y: 3pt), status)
    }
  }))
  if doc.banner != () {
    block(width: 100%, above: 13pt, stroke: 0.6pt + muted, inset: 7pt, text(size: 8.2pt, blocks(doc.banner)))
  }
  v(4pt)

  let room = (width: 210mm - margin.left - margin.right, height: 297mm - margin.top - margin.bottom)
  sections(doc.sections.filter(model => not model.is_redundant), doc.layout, room)
}

#set document(title: doc.kicker + ": " + doc.title, author: doc.issuer.name, description: doc.validity)
#show: typography
#sheet(doc)
