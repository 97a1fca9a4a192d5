// Lays out the blocks of the document model.

#import "theme.typ": *
#import "math.typ": equation
#import "chart.typ": chart

// A unit like ct/kWh would break at its slash.
#let unbroken(string) = {
  let is-figure(word) = "\u{a0}" in word and "/" in word and word.len() < 40
  string.split(" ").map(word => if is-figure(word) { box(word) } else { word }).join(" ")
}

#let rich(spans) = for span in spans {
  let body = if span.text == "\n" { linebreak() } else if "/" in span.text {
    [#unbroken(span.text)]
  } else [#span.text]
  if span.sub { body = sub(body) }
  if span.sup { body = super(body) }
  if span.bold { body = strong(body) }
  if span.italic { body = emph(body) }
  if span.link != none {
    // A short address would break after its "www.".
    let is-short-address = span.text.len() <= 32 and " " not in span.text
    body = link(span.link, if is-short-address { box(body) } else { body })
  }
  body
}

#let strong-rich(spans) = strong(rich(spans))

#let bar(model) = {
  let part(thousandths) = thousandths * 0.1%
  pdf.artifact(box(width: 100%, height: 0.72em, {
    place(dx: part(model.start), dy: -1pt, rect(width: part(model.length), height: 0.72em + 2pt, fill: accent))
    place(dx: part(model.zero), dy: -0.44em, line(angle: 90deg, length: 1.6em, stroke: 0.5pt + muted))
  }))
}

// Room for the places that other figures in the column have, in whatever font.
#let padding(digits, comma) = context h(measure(text(number-width: "tabular", if comma { "," } + "0" * digits)).width)

#let cell-body(cell, is-number, bold) = {
  let rich = if bold { strong-rich } else { rich }
  if cell.equation != none {
    set text(size: 0.94em)
    equation(cell.equation)
  } else if cell.bar != none {
    bar(cell.bar)
  } else if is-number {
    text(number-width: "tabular", rich(cell.text))
    if cell.pad_digits > 0 { padding(cell.pad_digits, cell.pad_comma) }
  } else {
    rich(cell.text)
  }
}

// Typst remembers a function's result by its arguments.
// Small functions let letters share the cells they have in common.
#let table-cell(cell, style, is-number, is-first, runs-on, count) = {
  let is-group = style == "group"
  let body = cell-body(cell, is-number, is-group or style == "total")
  if cell.detail != () {
    let detail = text(size: 0.85em, fill: muted, rich(cell.detail))
    // A group's heading has the whole line for its terms.
    body += if is-group { [#h(0.4em) #detail] } else if runs-on { [#h(0.4em) #box(detail)] } else {
      linebreak() + detail
    }
  }
  let cell = table.cell(
    breakable: false,
    ..if is-group { (colspan: count, stroke: (bottom: none), inset: (top: 5.5pt, bottom: 2pt)) },
    ..if style == "member" and is-first { (inset: (left: 14pt)) },
    ..if style == "total" { (fill: tint) },
    body,
  )
  if is-first { pdf.header-cell(scope: "row", cell) } else { cell }
}

#let table-row(row, roles, has-short-remarks) = {
  let cells = for (x, cell) in row.cells.enumerate() {
    (table-cell(cell, row.style, roles.at(x) == "number", x == 0, x == 0 and has-short-remarks, roles.len()),)
  }
  // As a header, a group's heading is never left alone at the foot of a page, and is repeated on the next.
  if row.style == "group" { table.header(level: 2, ..cells) } else { cells }
}

// Only another header ends a group, so an empty one keeps its heading from being repeated over other rows.
#let group-end(count) = table.header(level: 2, repeat: false, table.cell(colspan: count, inset: 0pt, stroke: none)[])

#let table-rows(rows, roles, has-short-remarks) = {
  let is-in-group = false
  for row in rows {
    if is-in-group and row.style == "plain" { (group-end(roles.len()),) }
    if row.style in ("group", "plain") { is-in-group = row.style == "group" }
    (table-row(row, roles, has-short-remarks),).flatten()
  }
}

#let head-cell(column) = table.cell(align: bottom, fill: tint, stroke: (bottom: 0.9pt + accent), {
  text(size: 0.9em, weight: "bold", fill: ink, column.head)
  if column.detail != none { linebreak() + small(column.detail) }
})

#let table-head(columns) = table.header(..columns.map(head-cell))

#let table-form(roles, has-formulas) = {
  let width(x, role) = if has-formulas and x < 2 { (1fr, 1.7fr).at(x) } else if role == "wide" { 1fr } else if (
    role == "bar"
  ) { 0.6fr } else { auto }
  let gap = if roles.len() > 5 { 0.8em } else { 1.5em }
  (
    columns: roles.enumerate().map(((x, role)) => width(x, role)),
    align: roles.map(role => (if role == "number" { right } else { left }) + if has-formulas { horizon } else { top }),
    inset: range(roles.len()).map(x => (left: if x == 0 { 5pt } else { gap }, right: 5pt, y: 0.44em)),
    stroke: (bottom: hairline, rest: none),
  )
}

#let has-formula(row) = row.cells.any(cell => cell.equation != none and cell.equation.alt.len() > 40)

#let data-table(model, leads-in: false) = {
  let roles = model.columns.map(column => column.role)
  // A sum is not parted from its items.
  let lines = model.rows.map(row => if row.cells.first().detail == () { 1 } else { 2 }).sum(default: 0)
  let is-short = lines <= if model.rows.any(row => row.style == "total") { 14 } else { 7 }
  // Short remarks follow their labels on the same line, but only if all of them do.
  let length(cell) = (cell.text + cell.detail).map(span => span.text.len()).sum(default: 0)
  let remarked = model.rows.filter(row => row.style != "group" and row.cells.first().detail != ())
  let has-short-remarks = remarked.all(row => length(row.cells.first()) <= 90 - 7 * roles.len())
  let notes = model.notes.map(note => block(above: 5pt, below: 0pt, par(leading: 0.55em, small(rich(note)))))
  let body(size) = {
    set text(size: size)
    set par(leading: 0.5em)
    table(
      ..table-form(roles, model.rows.any(has-formula)),
      table-head(model.columns),
      ..table-rows(model.rows, roles, has-short-remarks),
    )
  }
  // Measuring takes time, so only a table that may be too wide is measured.
  let fitted = if model.least_width < 48 { body(0.957em) } else {
    layout(room => body(calc.min(0.957 * text.size, room.width / model.least_width)))
  }
  let whole = block(below: 6pt, fitted) + notes.join()
  block(above: 0.9em, below: 1.1em, breakable: not is-short, sticky: leads-in and is-short, whole)
}

#let cards(models) = {
  let figure-size = if models.len() > 3 { 15pt } else { 19pt }
  let label-height = if models.any(card => card.detail != none) { 2em } else { 0.75em }
  let card(model) = grid.cell(fill: tint, stroke: (top: 1.6pt + accent), inset: 10pt, {
    let label = text(weight: "bold", model.label) + if model.detail != none { linebreak() + small(model.detail) }
    grid(columns: (0pt, 1fr), v(label-height), label)
    let figure = text(size: figure-size, weight: "bold", fill: ink, model.figure)
    block(above: 9pt, below: 8pt, box(figure + [~] + text(size: 8.5pt, model.unit)))
    let change = if model.change != none { linebreak() + text(size: 8.2pt, weight: "bold", model.change) }
    block(small(model.beside) + change)
  })
  set par(leading: 0.55em)
  // Cells are placed card by card, which is also the order they are read aloud in.
  let row = grid(columns: (1fr,) * calc.max(models.len(), 2), column-gutter: 8pt, ..models.map(card))
  block(above: 1.3em, below: 1.4em, breakable: false, row)
}

#let strip(figures) = {
  let one(item) = box(inset: (right: 7pt), align(right, par(leading: 3.5pt, {
    text(size: 6.8pt, fill: muted, item.label)
    linebreak()
    text(size: 8.3pt, number-width: "tabular", weight: if item.strong { "bold" } else { "regular" }, item.figure)
  })))
  block(above: 5pt, par(leading: 5pt, figures.map(one).join(h(0pt))))
}

#let contents = context {
  show outline.entry: set block(above: 0.7em)
  show outline.entry: set text(fill: body-colour)
  let dots = line(length: 100%, stroke: (paint: muted, thickness: 0.6pt, dash: "loosely-dotted"))
  set outline.entry(fill: pdf.artifact(dots))
  outline(title: none, target: heading.where(level: 1).after(here()))
}

#let equations(formulas, leads-in) = block(
  width: 100%,
  inset: (left: 11pt, y: 2pt),
  stroke: (left: 1.6pt + accent),
  breakable: formulas.len() > 5,
  sticky: leads-in,
  above: 1em,
  below: 1em,
  formulas.map(formula => block(spacing: 7pt, par(hanging-indent: 1.6em, equation(formula)))).join(),
)

// `leads-in` keeps words that introduce a formula or table on its page. `blocks` sets nested ones.
#let one-block(model, leads-in, blocks) = if model.kind == "paragraph" {
  if leads-in { block(sticky: true, par(rich(model.text))) } else { par(rich(model.text)) }
} else if model.kind == "note" {
  block(sticky: leads-in, par(leading: 0.55em, small(rich(model.text))))
} else if model.kind == "heading" {
  heading(level: model.level + 1, rich(model.text))
} else if model.kind == "list" {
  let items = model.items.map(blocks)
  if model.start == none { list(..items) } else { enum(start: model.start, ..items) }
} else if model.kind == "table" {
  data-table(model, leads-in: leads-in)
} else if model.kind == "equations" {
  equations(model.equations, leads-in)
} else if model.kind == "cards" {
  cards(model.cards)
} else if model.kind == "callout" {
  block(width: 100%, fill: tint, inset: 9pt, blocks(model.blocks))
} else if model.kind == "entry" {
  let body = grid(columns: (13mm, 1fr), strong(rich(model.term)), blocks(model.blocks))
  let is-long = model.blocks.len() > 6 or model.blocks.any(inner => inner.at("figures", default: ()).len() > 40)
  block(breakable: is-long, body)
} else if model.kind == "strip" {
  strip(model.figures)
} else if model.kind == "chart" {
  chart(model)
} else if model.kind == "contents" {
  contents
}

#let blocks(models) = {
  for (index, model) in models.enumerate() {
    let next = models.at(index + 1, default: (kind: none)).kind
    let after-next = models.at(index + 2, default: (kind: none)).kind
    // A table without figures, such as one of time windows, explains the table before it.
    let has-figures = next == "table" and models.at(index + 1).columns.any(column => column.role == "number")
    let leads-in = (
      (next in ("equations", "strip", "table", "chart") and not (model.kind == "table" and has-figures))
        or (model.kind == "paragraph" and (next == "entry" or (next == "heading" and index == 0)))
        or (next == "note" and after-next == "chart")
        or (model.kind == "equations" and next == "paragraph" and after-next != "equations")
    )
    one-block(model, leads-in, blocks)
  }
}
