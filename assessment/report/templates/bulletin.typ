// Draws the same content as bulletin.html.
#import "blocks.typ": *
#let bulletin = json(bytes(sys.inputs.content))

#set document(title: bulletin.title, date: none)
#show: styled.with(if bulletin.provisional != () [*Provisional* · ] + bulletin.footer)

// A wide logo gives up height, so that the office's name keeps its room.
#let logo = context {
  let sized = image.with(bytes(bulletin.logo), format: "svg")
  if measure(sized(height: 17mm)).width > 60mm { sized(width: 60mm) } else { sized(height: 17mm) }
}

#grid(
  columns: (auto, 1fr, auto), align: horizon,
  if bulletin.logo != "" { pad(right: 5mm, logo) },
  text(size: 12pt, weight: "bold", fill: sea, bulletin.office),
  if bulletin.provisional != () { stamp("fair")[Provisional] },
)
#block(above: 14pt, below: 10pt, text(size: 22pt, weight: "bold", bulletin.title))
#block(text(fill: soft, bulletin.subtitle + " · " + bulletin.edition))
#let boxed(tone, title, entries) = if entries != () {
  block(width: 100%, fill: washes.at(tone), radius: 4pt, inset: 10pt, {
    strong(title)
    list(..entries)
  })
}
#boxed("bad", [Since this edition was issued], bulletin.notices)
#boxed("fair", [These figures are provisional.], bulletin.provisional)
#for part in bulletin.summary { draw(part) }
#for section in bulletin.sections {
  heading(section.title)
  for part in section.blocks { draw(part) }
}
