# Nobody drew the rectangle between these four lines, but in their map it is a face: colour it, then clean up around it.
# After Gangnet, Hervé, Pudet and Van Thong, "Incremental Computation of Planar Maps".
nodes:
  lines:   {op: path, d: M0 25 H130 M0 75 H130 M28 0 V100 M102 0 V100}
  inked:   {op: style, in: lines, stroke: "#1d2433", stroke_width: 2.5, cap: round}
  map:     {op: insert, in: inked}
  painted: {op: fill, in: map, at: lines.center, color: "#e4572e"}
  cleaned: {op: clean, in: painted}
  page:
    op: render
    in:
      - map
      - {op: transform, in: painted, translate: [lines.width + 30, 0]}
      - {op: transform, in: cleaned, translate: [2 * lines.width + 45, 0]}
    file: four-lines.png
    width: 1200
    margin: 30
    background: "#faf3e3"
