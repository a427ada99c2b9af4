#import "style.typ": *
#show: report.with(title: data.title, subtitle: data.subtitle, reference: data.reference)

#let small = text.with(size: 9pt, fill: muted)
#let reservations(items) = if items.len() > 0 {
  callout(colour: amber, text(size: 9.5pt, items.join(linebreak())))
}

#callout(data.words.confidentiality)

#heading(outlined: false, data.words.summary)
#data-table(
  data.summary.headers,
  data.summary.rows,
  numeric: (2, 3),
  columns: (auto, 1fr, auto, auto, auto),
  total: true,
)
#if data.summary.starred { small(data.words.too_narrow) }
#if "summary" in figures { chart("summary") }

#block(breakable: false, outline(title: data.words.contents, depth: 1))
#pagebreak(weak: true)

#for category in data.categories {
  heading(category.title)
  reservations(category.reservations)
  for sector in category.sectors {
    block(breakable: false, above: 1.6em, {
      heading(level: 2, sector.title)
      if sector.note != "" { par(sector.note) }
      facts(sector.facts)
    })
    reservations(sector.reservations)
    if sector.steps.len() > 0 {
      block(breakable: sector.steps.len() > 16, data-table(
        sector.headers,
        sector.steps,
        numeric: (2,),
        columns: (16pt, 1fr, auto, 26%),
        total: sector.has_total,
      ))
    }
    if sector.sources.len() > 0 {
      block(sticky: true, below: 0.6em, small(strong(data.words.sources)))
      small(list(..sector.sources))
    }
    if sector.key in figures { chart(sector.key) }
  }
}

#for annex in data.annexes {
  heading(annex.title)
  let columns = (auto,) * (annex.headers.len() - 1) + (1fr,)
  data-table(annex.headers, annex.rows, numeric: annex.numeric, columns: columns)
}
