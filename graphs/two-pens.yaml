# Truchet tiles for a plotter, on A4. Over a thousand arcs join into long strokes, and those that close get the second pen.
units: mm
params: {tile: 15, seed: 3}
nodes:
  arcs:
    op: repeat
    for: {k: [-2, -1, 0, 1, 2]}
    each:
      op: repeat
      for: {r: [tile * (0.5 + 0.085 * k)], h: [tile / 2]}
      each: {op: path, d: "M${r - h} ${-h} A$r $r 0 0 1 ${-h} ${r - h} M${h - r} $h A$r $r 0 0 1 $h ${h - r}"}
  tiles:
    op: repeat
    for: {x: 17, y: 11}
    each: {op: transform, in: arcs, rotate: 90 * (noise(7.3 * x, 5.1 * y, seed + 0.5) > 0), translate: tile * (x, y)}
  strands: {op: order, in: tiles, join: 0.01}
  title:   {op: text, text: TRUCHET, font: Hershey Serif, at: tiles.center, size: 11, anchor: middle, baseline: middle}
  plaque:  {op: rect, at: title.min - (8, 7), size: [title.width + 16, title.height + 14], radius: 7}
  # A shape with no stroke only hides. So would a closed loop, were it not split.
  mask:    {op: style, in: {op: offset, in: plaque, distance: 2, solid: true}, fill: white, stroke: none}
  open:    {op: occlude, fills: hidden, in: [{op: select, in: strands, where: dist(it.start, it.end) > 0}, mask]}
  closed:  {op: select, in: strands, where: dist(it.start, it.end) == 0}
  loops:   {op: occlude, fills: hidden, in: [{op: split, in: closed, by: pieces}, mask]}
  blue:    {op: order, in: {op: style, in: [open, plaque], stroke: "#1f3a6e", stroke_width: 0.45, cap: round}}
  red:     {op: order, in: {op: style, in: [loops, title], stroke: "#d9432a", stroke_width: 0.45, cap: round}, join: 0.01}
  plot:    {op: render, layers: {1 blue: blue, 2 red: red}, paper: A4 landscape, file: two-pens.svg, background: none}
  page:    {op: render, in: [blue, red], paper: A4 landscape, dpi: 130, file: two-pens.png, background: "#faf3e3"}
