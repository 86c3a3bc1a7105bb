// Draws the same content as bulletin.html.
#import "blocks.typ": *
#let bulletin = json(bytes(sys.inputs.content))

#set document(title: bulletin.title, date: none)
#show: styled.with(if bulletin.provisional != () [*Provisional* · ] + bulletin.footer)

#grid(
  columns: (auto, 1fr, auto), align: horizon,
  if bulletin.logo != "" { pad(right: 5mm, image(bytes(bulletin.logo), format: "svg", height: 17mm)) },
  text(size: 12pt, weight: "bold", fill: sea, bulletin.office),
  if bulletin.provisional != () { stamp("fair")[Provisional] },
)
#block(above: 14pt, below: 10pt, text(size: 22pt, weight: "bold", bulletin.title))
#block(text(fill: soft, bulletin.subtitle))
#if bulletin.provisional != () {
  block(width: 100%, fill: washes.fair, radius: 4pt, inset: 10pt, {
    strong[These figures are provisional.]
    list(..bulletin.provisional)
  })
}
#for part in bulletin.summary { draw(part) }
#for section in bulletin.sections {
  heading(section.title)
  for part in section.blocks { draw(part) }
}
