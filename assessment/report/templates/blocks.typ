// What reports and bulletins share. Their strings are placed, never evaluated.
#let ink = rgb("#1c2b36")
#let soft = rgb("#566673")
#let rule = rgb("#d8dee3")
#let sea = rgb("#17587f")
#let tones = ("": ink, good: rgb("#1c7248"), fair: rgb("#94600a"), bad: rgb("#b0302a"), muted: soft)
#let washes = (good: rgb("#e7f4ec"), fair: rgb("#fdf3dc"), bad: rgb("#fbe9e7"), muted: rgb("#edf0f3"))
#let small(body) = text(size: 7.2pt, fill: soft, body)
#let kicker(body) = text(size: 7.5pt, weight: "bold", fill: sea, tracking: 0.1em, upper(body))

#let styled(foot, body) = {
  set text(font: "DejaVu Sans", size: 8.4pt, fill: ink, lang: "en")
  set par(leading: 0.62em, spacing: 1em)
  set list(spacing: 0.8em)
  set page(
    paper: "a4",
    margin: (x: 17mm, top: 15mm, bottom: 18mm),
    footer: context small(grid(
      columns: (1fr, auto), foot, counter(page).display("1 / 1", both: true),
    )),
  )
  show heading.where(level: 1): it => block(
    width: 100%, above: 2em, below: 0.9em, sticky: true,
    inset: (bottom: 5pt), stroke: (bottom: 1pt + sea),
    text(size: 12pt, text(fill: sea, counter(heading).display("1")) + h(0.7em) + it.body),
  )
  set heading(numbering: "1")
  body
}

#let subheading(body) = block(
  above: 1.8em, below: 0.9em, sticky: true, text(size: 1.2em, weight: "bold", fill: sea, body),
)

#let draw-figure(figure) = block(breakable: false, {
  set block(spacing: 4pt)
  block(strong(figure.title))
  image(bytes(figure.svg), format: "svg", width: 100%, alt: figure.title)
  if figure.caption != "" { block(small(figure.caption)) }
})

#let draw-cell(cell) = {
  text(fill: tones.at(cell.tone), weight: if cell.strong { "bold" } else { "regular" }, cell.text)
  if cell.detail != "" { linebreak() + small(cell.detail) }
}

#let draw-table(part) = {
  set text(size: 0.93em)
  let has-text = part.align.contains("t")
  let is-even = not has-text and part.align.filter(kind => kind == "l").len() <= 1
  let group(each) = table.cell(
    colspan: each.span, align: center, stroke: none, inset: (left: 12pt, right: 0pt, y: 3pt),
    if each.text != "" {
      strong(each.text)
      place(bottom, dy: 4pt, line(length: 100%, stroke: 0.4pt + soft))
    },
  )
  let title(each) = table.cell(
    align: bottom, stroke: (bottom: 0.6pt + soft), small(strong(each)),
  )
  block(above: 1.4em, breakable: part.rows.len() > (if has-text { 8 } else { 12 }), table(
    columns: part.align.enumerate().map(((at, kind)) => {
      if kind == "t" or is-even or (at == 0 and not has-text) { 1fr } else { auto }
    }),
    align: part.align.map(kind => if kind == "r" { right } else { left }),
    inset: (x, _) => (left: if x == 0 { 0pt } else { 12pt }, right: 0pt, y: 0.52em),
    stroke: (_, _) => (bottom: 0.4pt + rule),
    table.header(..part.groups.map(group), ..part.columns.map(title)),
    ..part.rows.flatten().map(cell => table.cell(breakable: false, draw-cell(cell))),
  ))
}

#let draw(part) = {
  if part.kind == "heading" { subheading(part.text) }
  else if part.kind == "paragraph" { block(sticky: true, par(part.text)) }
  else if part.kind == "note" { block(small(part.text)) }
  else if part.kind == "alert" {
    block(width: 100%, fill: washes.fair, stroke: (left: 2.5pt + tones.fair), inset: 7pt, part.text)
  }
  else if part.kind == "bullets" { list(..part.entries) }
  else if part.kind == "table" { draw-table(part) }
  else if part.kind == "figures" {
    let across = part.at("across", default: 2)
    block(above: 1.5em, below: 1.5em, grid(
      columns: (1fr,) * across, column-gutter: 6mm, row-gutter: 5mm,
      ..part.figures.map(each => grid.cell(colspan: if each.wide { across } else { 1 }, draw-figure(each))),
    ))
  }
}

#let stamp(tone, body) = box(
  fill: washes.at(tone), radius: 2pt, inset: (x: 6pt, y: 4pt),
  text(size: 7.2pt, weight: "bold", fill: tones.at(tone), body),
)
