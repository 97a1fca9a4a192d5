// A line chart that can be read in greyscale: prices thick, indices thin, each with its own dash.

#import "theme.typ": *

#let pen(model) = (
  paint: if model.is_price { ink } else { muted },
  thickness: if model.is_price { 1.6pt } else { 0.7pt },
  dash: (none, (5pt, 2.5pt), (1.2pt, 1.8pt), (6pt, 2pt, 1.2pt, 2pt)).at(model.dash),
  join: "round",
)

#let chart(model) = {
  let (width, height) = (112mm, 32mm)
  let x(at) = width * at / 1000
  let y(at) = height * at / 1000
  let plot = box(width: width, height: height, {
    for tick in model.y_ticks {
      place(dy: y(tick.at), line(length: width, stroke: hairline))
      place(dx: -12mm, dy: y(tick.at) - 2.6pt, box(width: 10mm, align(right, small(tick.label))))
    }
    for tick in model.x_ticks {
      place(dx: x(tick.at) - 10mm, dy: height + 7pt, box(width: 20mm, align(center, small(tick.label))))
    }
    for each in model.lines {
      let points = each.points.map(point => (x(point.at(0)), y(point.at(1))))
      place(curve(stroke: pen(each), curve.move(points.first()), ..points.slice(1).map(curve.line)))
    }
  })
  let legend = grid(
    columns: (8mm, 1fr),
    row-gutter: 7pt,
    align: left + horizon,
    ..for each in model.lines { (line(length: 6.5mm, stroke: pen(each)), par(leading: 0.4em, small(each.label))) },
  )
  let both = grid(columns: (width, 1fr), column-gutter: 6mm, plot, legend)
  figure(alt: model.alt, block(breakable: false, inset: (left: 8mm, top: 2mm, bottom: 4.5mm), both))
}
