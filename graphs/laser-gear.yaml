# A gear for a laser cutter. The beam burns away `kerf`, so it has to run half of that outside the part:
# around the teeth, and inside every hole.
units: mm
params:
  kerf: 0.2
  teeth: 24
  module: 4
  pitch: module * teeth / 2
  base: pitch * cos(rad(20))                      # the involute unrolls from this circle
  roll: sqrt(((pitch + module) / base)^2 - 1)     # and this far, to the tooth's tip
  half: pi / teeth / 2 + tan(rad(20)) - rad(20)   # half a tooth's angle at the base
nodes:
  flanks:
    op: repeat
    for: {side: [-1, 1]}
    each:
      op: formula
      x: base * (cos(t - half) + t * sin(t - half))
      y: side * base * (sin(t - half) - t * cos(t - half))
      t: [0, roll]
  closers: {op: path, d: "M${base * cos(half)} ${base * sin(half)} L0 0 L${base * cos(half)} ${-base * sin(half)}"}
  tips:  {op: circle, center: [0, 0], radius: pitch + module}
  tooth: {op: faces, in: {op: insert, in: [flanks, closers, tips]}, at: [pitch, 0]}
  blank:
    op: merge
    in:
      - {op: circle, center: [0, 0], radius: pitch - 1.25 * module}
      - {op: repeat, for: {i: teeth}, each: {op: transform, in: tooth, rotate: 360 * i / teeth}}
  # Windows between six spokes, with their corners rounded by shrinking and growing.
  sectors:
    op: boolean
    mode: difference
    in: {op: circle, center: [0, 0], radius: 36}
    with:
      - {op: circle, center: [0, 0], radius: 13}
      - {op: repeat, for: {i: 3}, each: {op: transform, in: {op: rect, at: [-40, -2.5], size: [80, 5]}, rotate: 60 * i}}
  windows: {op: offset, in: {op: offset, in: sectors, distance: -3, solid: true}, distance: 3, solid: true}
  bore:    {op: merge, in: [{op: circle, center: [0, 0], radius: 6}, {op: rect, at: [-2, -7.8], size: [4, 4]}]}
  part:    {op: boolean, mode: difference, in: blank, with: [windows, bore]}
  path:    {op: order, in: {op: offset, in: part, distance: kerf / 2, solid: true}, inner_first: true}
  beam:    {op: style, in: path, stroke: red, stroke_width: kerf}
  job:     {op: render, layers: {cut: beam}, curves: arcs, tolerance: 0.005, margin: 5, file: [laser-gear.dxf, laser-gear.svg], background: none}
  page:
    op: render
    in: [{op: style, in: part, fill: "#e6c48f", stroke: none}, beam]
    file: laser-gear.png
    width: 1000
    background: "#27384d"
