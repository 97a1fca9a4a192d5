// Builds equations from the document's formula nodes.

#import "theme.typ": *

// Numbers and names use the text font, so that they match the tables.
#let word(body, ..style) = text(font: text-font, ..style, body)

#let nodes(items) = items.map(item => {
  if item.kind == "number" {
    word(item.text)
  } else if item.kind == "symbol" {
    if item.sub == "" { word(item.text) } else { math.attach(word(item.text), br: word(item.sub)) }
  } else if item.kind == "operator" {
    let space = h(if item.text == "·" { 0.2em } else { 0.3em })
    space + math.class("normal", symbol(item.text.replace("·", "⋅"))) + space
  } else if item.kind == "mark" {
    math.class("normal", symbol(item.text)) + if item.text == ";" { h(0.35em) }
  } else if item.kind == "bracket" {
    let bracket = symbol(item.text)
    let class = if item.text == "(" { "opening" } else { "closing" }
    let drawn = math.class(class, if item.tall { math.stretch(bracket, size: 2.3em) } else { bracket })
    // A tall bracket has no room of its own on its outer side.
    if not item.tall { drawn } else if item.text == "(" { h(0.1em) + drawn } else { drawn + h(0.1em) }
  } else if item.kind == "function" {
    word(item.text)
  } else if item.kind == "fraction" {
    math.frac(nodes(item.above), nodes(item.below))
  } else if item.kind == "power" {
    math.attach(math.class("normal", nodes(item.base)), tr: nodes(item.exponent))
  } else if item.kind == "result" {
    word((item.text + "\u{a0}" + item.unit).trim(), weight: "bold")
  }
}).join()

// An inline equation in display style, because only those break across lines.
#let equation(formula) = {
  set text(top-edge: "bounds", bottom-edge: "bounds")
  // Lines break after a binary operator. An empty one lets them break before the visible one.
  let chance = h(0pt) + math.class("binary", box()) + h(0pt)
  math.equation(alt: formula.alt, math.display(formula.pieces.map(nodes).join(chance)))
}
