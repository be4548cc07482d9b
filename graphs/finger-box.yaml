# A box with finger joints, for a laser cutter. Measure your sheet and your beam: --set thickness=2.9 --set kerf=0.18.
units: mm
params:
  name: Tea
  thickness: 3
  kerf: 0.2
  W: 90
  D: 60
  H: 42
  # Where two panels meet, one keeps the fingers at the ends of the edge (1), and the other gives way (0).
  panels:
    - {at: [0, 0],             w: W, h: D, across: 1, down: 1}   # the lid
    - {at: [W + 4, 0],         w: W, h: D, across: 1, down: 1}
    - {at: [0, D + 4],         w: W, h: H, across: 0, down: 1}
    - {at: [W + 4, D + 4],     w: W, h: H, across: 0, down: 1}
    - {at: [2 * W + 8, 0],     w: D, h: H, across: 0, down: 0}
    - {at: [2 * W + 8, D + 4], w: D, h: H, across: 0, down: 0}
functions:
  notches(edge, keeps): max(1, round(edge / 20)) + 1 - keeps
  finger(edge): edge / (2 * notches(edge, 1) + 1)
nodes:
  blanks:
    op: repeat
    for: {p: panels}
    each:
      op: boolean
      mode: difference
      in: {op: rect, at: p.at, size: [p.w, p.h]}
      with:
        - op: repeat
          for: {i: notches(p.w, p.across), y: [0, p.h - thickness]}
          each: {op: rect, at: p.at + ((2 * i + p.across) * finger(p.w), y), size: [finger(p.w), thickness]}
        - op: repeat
          for: {i: notches(p.h, p.down), x: [0, p.w - thickness]}
          each: {op: rect, at: p.at + (x, (2 * i + p.down) * finger(p.h)), size: [thickness, finger(p.h)]}
  grips: {op: repeat, for: {k: [4, 5]}, each: {op: rect, at: item(blanks, k).center - (13, 9), size: [26, 9], radius: 4.5}}
  parts: {op: region, in: [blanks, grips]}
  beam:  {op: order, in: {op: offset, in: parts, distance: kerf / 2, solid: true, join: miter}, inner_first: true}
  label:
    op: order
    join: 0
    in:
      - {op: text, text: $name, font: Hershey Script, at: [W / 2, D / 2], size: 26, anchor: middle, baseline: middle}
      - {op: repeat, for: {m: [9, 10.5]}, each: {op: rect, at: [m, m], size: [W - 2 * m, D - 2 * m], radius: 15 - m}}
  engrave: {op: style, in: label, stroke: blue, stroke_width: kerf}
  cut:     {op: style, in: beam, stroke: red, stroke_width: kerf}
  job:
    op: render
    layers: {engrave: engrave, cut: cut}
    curves: arcs
    paper: A4 landscape
    file: [finger-box.dxf, finger-box.svg]
    background: none
  page:
    op: render
    in: [{op: style, in: parts, fill: "#e6c48f", stroke: "#6b4423", stroke_width: 0.4}, {op: style, in: label, stroke: "#6b4423", stroke_width: 0.5}]
    file: finger-box.png
    width: 1400
    background: "#27384d"
