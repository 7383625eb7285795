// The look of a PDF report. pdf.py and markup.py write calls to these functions.

#let ink = rgb("#1f2933")
#let muted = rgb("#5b6773")
#let faint = rgb("#dde2e7")
#let blue = rgb("#0072b2")
#let red = rgb("#8f2600")
#let sans = ("Noto Sans CJK JP", "DejaVu Sans", "STIX Two Math")
// Noto's quotation marks are as wide as a kanji.
#let fonts = ((name: "DejaVu Sans", covers: regex("[‘’“”·]")), ..sans)

#let report(title, authors, lang, body) = {
  set document(title: title, author: authors)
  set page(paper: "a4", margin: (x: 18mm, top: 17mm, bottom: 19mm), footer-descent: 5mm)
  set text(font: fonts, size: 9pt, fill: ink, lang: lang, hyphenate: false, top-edge: 0.8em, bottom-edge: -0.12em)
  set par(leading: 0.5em, spacing: 0.85em)
  set list(spacing: 0.55em)
  set enum(spacing: 0.55em)
  set sub(typographic: false, size: 0.75em, baseline: 0.2em)
  set super(typographic: false, size: 0.75em)
  show link: set text(fill: blue)
  show emph: set text(font: ("Libertinus Serif", ..sans), size: 1.12em) // Noto has no italic
  show math.equation: set text(font: ("STIX Two Math", ..sans))
  show math.equation.where(block: false): set text(size: 1.08em)
  show math.equation.where(block: true): set align(left)
  show math.equation.where(block: true): set block(breakable: true)
  show heading: it => if it.depth == 1 {
    block(above: 11pt, below: 8pt, sticky: true, text(size: 15pt, it.body))
  } else if it.depth == 2 {
    block(above: 13pt, below: 6pt, sticky: true, width: 100%, inset: (bottom: 4pt), stroke: (bottom: 1pt + ink),
      text(size: 11.5pt, it.body))
  } else if it.depth > 3 {
    block(above: 6pt, below: 3pt, sticky: true, text(size: 8pt, fill: blue, it.body))
  } else {
    block(above: 9pt, below: 5pt, sticky: true, text(size: 9.5pt, fill: blue, it.body))
  }
  body
}

#let cuttable(word) = word.clusters().map(letter => [#letter]).join(h(0pt) + box())
#let code(body) = text(font: ("DejaVu Sans Mono", ..sans), size: 0.88em, body)
#let listing(body) = block(width: 100%, fill: luma(247), inset: 6pt, code(body))
#let boxed(body) = box(stroke: 0.5pt + ink, inset: 3pt, baseline: 3pt, body)
#let picture(name, width) = box(layout(room => image(name, width: calc.min(width, room.width))))
#let rule = block(above: 14pt, below: 6pt, sticky: true, line(length: 100%, stroke: 0.5pt + faint))
#let note(body) = text(size: 8pt, fill: muted, body)
// The last line of a report hangs in the margin if it must, and so never has a page to itself.
#let last-note(body) = context if measure(note(body)).width < 174mm { place(dy: 8pt, note(body)) } else { note(body) }
#let caption(body) = block(sticky: true, strong(body))
#let notice(body) = block(width: 100%, inset: 9pt, stroke: (paint: muted, thickness: 0.6pt, dash: "dashed"), body)
#let facts(..lines) = block({
  set par(spacing: 0.55em)
  lines.pos().join(parbreak())
})

#let together(body) = block(width: 100%, breakable: false, spacing: 7pt, body)
#let panel(colour, fill, parts) = block(
  parts.join(parbreak(), default: []), width: 100%, fill: fill, stroke: (left: 3.5pt + colour), inset: (x: 11pt, y: 7pt), spacing: 7pt,
)
#let first-large(parts) = parts.pos().enumerate().map(((at, part)) => if at == 0 { text(size: 13pt, part) } else { part })
#let blockquote(..parts) = panel(faint, none, parts.pos())
#let warnings(..parts) = panel(rgb("#e69f00"), rgb("#fdf5e2"), parts.pos())
#let answer(..parts) = panel(blue, rgb("#eaf4fa"), first-large(parts))

// NG is white on dark, a conditional OK has a dashed frame and a grey band, and OK is plain. So all three differ on a
// black and white copy too.
#let amber = rgb("#f6dfa4")
#let dashed(thickness) = (paint: rgb("#6b4700"), thickness: thickness, dash: "dashed")
#let verdict(frame, band, parts) = block(width: 100%, stroke: frame, spacing: 7pt, {
  let (first, ..rest) = parts.pos() + if parts.pos() == () { ([],) }
  block(width: 100%, fill: band, inset: (x: 11pt, y: 7pt), below: 0pt,
    text(size: 12pt, fill: if band == red { white } else { ink }, first))
  if rest != () {
    block(inset: (x: 11pt, top: if band == none { 0pt } else { 7pt }, bottom: 7pt), above: 0pt, text(size: 8.5pt, rest.join(parbreak())))
  }
})
#let verdict-ok(..parts) = verdict(1pt + blue, none, parts)
#let verdict-conditional(..parts) = verdict(dashed(2pt), amber, parts)
#let verdict-ng(..parts) = verdict(1pt + red, red, parts)
#let verdict-ok-mark(body) = box(inset: (x: 3pt), body)
#let verdict-conditional-mark(body) = box(fill: amber, stroke: dashed(0.8pt), inset: (x: 3pt), outset: (y: 2.2pt), strong(body))
#let verdict-ng-mark(body) = box(fill: red, inset: (x: 3pt), outset: (y: 2.2pt), text(fill: white, strong(body)))

#let formula(body, size: 8.8pt) = {
  set par(leading: 0.5em)
  text(size: size, body)
}
// Lines were broken by estimate. What is still too wide is set smaller.
#let wide-formula(body) = layout(room => {
  let natural = measure(formula(body)).width
  if natural > room.width { formula(body, size: 8.7pt * (room.width / natural)) } else { formula(body) }
})
#let fitted(body) = box(layout(room => {
  let natural = measure(box(body)).width
  text(size: 1em * calc.min(1, 0.99 * (room.width / natural)), box(body))
}))
#let step(words, tag, body, breakable: false) = block(
  width: 100%, breakable: breakable, spacing: 3.5pt, stroke: (top: 0.4pt + faint), inset: (top: 3.5pt),
  grid(columns: (41mm, 1fr), column-gutter: 3mm, {
    set par(leading: 0.35em)
    text(size: 8.5pt, words)
    if tag != [] [ #box(text(fill: muted, size: 7.5pt, tag))]
  }, body),
)

// The short form's working. Each row holds one formula, or two that are narrow.
#let lines(..rows) = block(above: 3pt, below: 3pt, {
  set text(size: 8pt, top-edge: "bounds", bottom-edge: "bounds")
  for row in rows.pos() {
    block(spacing: 4.5pt, breakable: false, grid(columns: (1fr,) * row.len(), column-gutter: 8pt, align: horizon, ..row))
  }
})

#let governs(body) = block(above: 4.5pt, below: 4.5pt, inset: (left: 44mm), text(size: 8pt, fill: muted, body))

#let rows(widths, size, head, cells) = {
  set text(size: size)
  let heads = calc.quo(head.len(), widths.len())
  table(
    columns: widths,
    inset: (x: 4pt, y: 2.8pt),
    stroke: (x, y) => (top: if y == heads and y > 0 { 0.6pt + muted } else if y > heads { 0.4pt + faint }),
    ..if heads > 0 { (table.header(..head.map(cell => text(fill: muted, strong(cell)))),) },
    ..cells.map(cell => table.cell(breakable: cells.len() <= 8 * widths.len(), cell)),
    table.hline(stroke: 0.4pt + faint),
  )
}

// The summary of a book, ruled as an office rules it. A row's note is a second line within it, on the same page.
#let ruled(widths, size, head, rows) = {
  set text(size: size)
  let row((cells, note)) = {
    // A last column of no width ties the two lines together.
    let tie = table.cell(rowspan: if note == none { 1 } else { 2 }, breakable: false, inset: 0pt)[]
    let below = table.cell.with(stroke: (top: 0pt), inset: (top: 1pt, bottom: 4pt))
    (..cells, tie) + if note != none {
      (below[], below(colspan: cells.len() - 1, stroke: (top: 0.4pt + faint), inset: (y: 3pt), text(size: 7.5pt, note)))
    }
  }
  table(
    columns: (..widths, 0pt), inset: (x: 4pt, y: 5pt), stroke: 0.5pt + ink, align: horizon, fill: (x, y) => if y == 0 { luma(240) },
    table.header(..head.map(strong), []), ..rows.map(row).flatten(),
  )
}

// Project, number and member above; those who sign and the date below. An empty box has room for a signature.
// The logo stands on the left and the revision on the right, where there are any.
#let title-block((logo, ..boxes)) = {
  let cell(height, (label, words), ..span) = grid.cell(..span, grid(
    columns: (0pt, 1fr), box(height: height), stack(spacing: 3.5pt, text(size: 7pt, fill: muted, label), words),
  ))
  let left = if logo != none { (grid.cell(rowspan: 2, align: center + horizon, logo),) } else { () }
  let right = boxes.slice(7).map(((label, words)) => cell(0pt, (label, strong(words)), rowspan: 2))
  block(below: 9pt, grid(
    columns: (auto,) * left.len() + (1fr,) * 4 + (24mm,) * right.len(), stroke: 0.6pt + ink, inset: (x: 5pt, y: 4pt),
    ..left, cell(19pt, boxes.at(0), colspan: 2), cell(19pt, boxes.at(1)), cell(19pt, boxes.at(2)), ..right,
    ..boxes.slice(3, 7).map(one => cell(22pt, one)),
  ))
}

#let foot(words, number) = {
  set text(size: 8pt, fill: muted)
  block(stroke: (top: 0.4pt + faint), inset: (top: 4pt), grid(columns: (1fr, auto), column-gutter: 16pt, words, context number()))
}

#let sheet(running, boxes, body) = page(footer: foot(running, () => counter(page).display("1 / 1", both: true)), {
  title-block(boxes)
  body
})

// The rest is for the book.

#let part(name, body) = {
  {
    show heading: it => block(below: 9pt, sticky: true, text(size: 13pt, fill: blue, it.body))
    heading(level: 1, name)
  }
  set heading(offset: 1)
  body
}

#let chapter(running, boxes, name, before, body) = page(
  footer: foot(running, () => str(before + here().page())), part(name, title-block(boxes) + body),
)

#let cover(title, boxes) = page({
  v(1fr)
  block(below: 14pt, text(size: 16pt, boxes.at(1).at(1)))
  block(width: 100%, inset: (bottom: 12pt), stroke: (bottom: 2pt + blue), text(size: 24pt, strong(title)))
  for (label, words) in boxes.slice(8) { text(size: 16pt)[#label: #strong(words)] }
  v(2fr)
  title-block(boxes)
})

#let front(running, body) = page(footer: foot(running, () => numbering("i", here().page())), body)

// The chapters are typeset apart, so each link is an address that pdf.py turns into a page.
#let contents(entries) = {
  show link: set text(fill: ink)
  for (name, page) in entries {
    block(spacing: 6pt, link("page:" + str(page), [#name #box(width: 1fr, repeat(gap: 2pt, text(fill: muted)[.])) #page]))
  }
}
