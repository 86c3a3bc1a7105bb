// Draws the same content as report.html.
#import "blocks.typ": *
#let report = json(bytes(sys.inputs.content))
#let kind = report.at("kind", default: "Stock status report")

#set document(title: report.name + ": " + lower(kind), date: none)
#show: styled.with(if report.draft [*Draft* · ] + report.footer)

#let chance-row(chance) = (
  text(size: 7.4pt, chance.label),
  box(width: 100%, height: 5.5pt, fill: white, align(left,
    box(width: chance.share * 100%, height: 100%, fill: tones.at(chance.tone)))),
  align(right, text(size: 7.4pt, chance.text)),
)

#let draw-verdict(verdict) = {
  set text(size: 8.4pt)
  let subject = verdict.at("subject", default: "")
  if subject != "" { block(below: 7pt, text(size: 8pt, weight: "bold", fill: soft, subject)) }
  block(below: 9pt, text(size: 16pt, weight: "bold", fill: tones.at(verdict.tone), verdict.status))
  block(below: 8pt, verdict.meaning)
}

#let draw-certainty(verdict) = if verdict.certainty != "" {
  block(below: 6pt, text(size: 7.8pt, strong[How sure is this?] + " " + verdict.certainty))
  grid(columns: (auto, 1fr, auto), gutter: 4pt, ..verdict.chances.map(chance-row).flatten())
}

#let draw-verdicts(verdicts) = block(above: 12pt, below: 11pt, grid(
  columns: (1fr,) * verdicts.len(), column-gutter: 4mm,
  fill: (x, _) => washes.at(verdicts.at(x).tone),
  inset: (_, y) => (x: 10pt, top: if y == 0 { 10pt } else { 0pt }, bottom: 8pt),
  ..verdicts.map(draw-verdict), ..verdicts.map(draw-certainty),
))

#let page-one = {
  let signed = report.sign_off
  set text(size: 8.8pt)
  grid(
    columns: (auto, 1fr), column-gutter: 8mm, align: (horizon, right + horizon),
    kicker(kind),
    if signed != none { stamp("good", "Signed off by " + signed.by + " on " + signed.on) }
    else if report.draft { stamp("fair")[Draft: not yet signed off by a scientist] },
  )
  block(above: 8pt, below: 9pt, {
    text(size: 20pt, weight: "bold", report.name)
    h(8pt)
    text(size: 10pt, style: "oblique", fill: soft, report.scientific_name)
  })
  block(text(fill: soft, report.subtitle))
  draw-verdicts((report.verdict, report.at("fishing", default: none)).filter(each => each != none))
  if report.rule != "" { block(small(report.rule)) }
  for part in report.summary { draw(part) }
}

// However long the names and reasons are, the manager's part shrinks to stay on one page.
#layout(room => {
  let body = block(width: room.width, align(left, page-one))
  let fit = calc.min(1, (room.height - 1pt) / measure(body).height)
  place(top + center, scale(fit * 100%, origin: top, block(height: room.height / fit, body)))
})
#pagebreak()

#kicker(report.at("second_part", default: "For the scientist"))
#subheading[Contents]
#outline(title: none)
#if report.sign_off != none and report.sign_off.comment != "" {
  subheading[Comment at sign-off]
  par(report.sign_off.comment)
}
#for section in report.sections {
  heading(section.title)
  for part in section.blocks { draw(part) }
}
