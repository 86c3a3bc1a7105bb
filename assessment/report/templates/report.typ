// Draws the same content as report.html.
#import "blocks.typ": *
#let report = json(bytes(sys.inputs.content))

#set document(title: report.name + ": stock status report", date: none)
#show: styled.with(if report.draft [*Draft* · ] + report.footer)

#let chance-row(chance) = (
  text(size: 7.4pt, chance.label),
  box(width: 100%, height: 5.5pt, fill: white, align(left,
    box(width: chance.share * 100%, height: 100%, fill: tones.at(chance.tone)))),
  align(right, text(size: 7.4pt, chance.text)),
)

#let draw-verdict(verdict) = {
  let status = {
    block(below: 11pt, text(size: 18pt, weight: "bold", fill: tones.at(verdict.tone), verdict.status))
    verdict.meaning
  }
  let certainty = {
    block(below: 6pt, strong[How sure is this?])
    block(below: 7pt, text(size: 7.8pt, verdict.certainty))
    grid(columns: (auto, 1fr, auto), gutter: 4.5pt, ..verdict.chances.map(chance-row).flatten())
  }
  block(
    width: 100%, above: 15pt, below: 13pt, fill: washes.at(verdict.tone), radius: 4pt, inset: 13pt,
    if verdict.certainty == "" { status } else {
      grid(columns: (3fr, 2fr), column-gutter: 8mm, status, certainty)
    },
  )
}

#let page-one = {
  let signed = report.sign_off
  set text(size: 9.4pt)
  grid(
    columns: (auto, 1fr), column-gutter: 8mm, align: (horizon, right + horizon),
    kicker[Stock status report],
    if signed != none { stamp("good", "Signed off by " + signed.by + " on " + signed.on) }
    else if report.draft { stamp("fair")[Draft: not yet signed off by a scientist] },
  )
  block(above: 8pt, below: 9pt, {
    text(size: 20pt, weight: "bold", report.name)
    h(8pt)
    text(size: 10pt, style: "oblique", fill: soft, report.scientific_name)
  })
  block(text(fill: soft, report.subtitle))
  draw-verdict(report.verdict)
  for part in report.summary { draw(part) }
}

// However long the names and reasons are, the manager's part shrinks to stay on one page.
#layout(room => {
  let body = block(width: room.width, align(left, page-one))
  let fit = calc.min(1, (room.height - 1pt) / measure(body).height)
  place(top + center, scale(fit * 100%, origin: top, block(height: room.height / fit, body)))
})
#pagebreak()

#kicker[For the scientist]
#if report.sign_off != none and report.sign_off.comment != "" {
  subheading[Comment at sign-off]
  par(report.sign_off.comment)
}
#for section in report.sections {
  heading(section.title)
  for part in section.blocks { draw(part) }
}
