# A rose window by compass alone. Twelve circles pass through the centre, and many others touch: the exact arrangement
# makes one vertex of each such place, and no slivers.
params:
  n: 12
  foil: 100 * sin(pi / n) / (1 + sin(pi / n))  # n circles of this radius touch each other and the frame
  heart: 100 - 2 * foil
nodes:
  rosette:
    op: repeat
    for: {k: 6}
    each: {op: circle, center: polar(foil / 2, 60 * k), radius: foil / 2}
  bay:
    op: merge
    in:
      - {op: circle, center: [heart / 2, 0], radius: heart / 2}
      - {op: transform, in: [rosette, {op: circle, center: [0, 0], radius: foil}], translate: [100 - foil, 0]}
  bays:  {op: repeat, for: {i: n}, each: {op: transform, in: bay, rotate: 360 * i / n}}
  rings: {op: repeat, for: {r: [heart, 100, 104]}, each: {op: circle, center: [0, 0], radius: r}}
  map:   {op: arrange, in: [bays, rings]}
  stone: {op: fill, in: map, color: "#24466b"}
  # Circles about each rosette's centre pick out its panes: all of them, then the inner ones.
  spots: {op: repeat, for: {i: n}, each: polar(100 - foil, 360 * i / n)}
  outer: {op: fill, in: stone, inside: {op: offset, in: spots, distance: foil + 0.01}, palette: ["#f08a4b", "#2b7189"], by: area > 50}
  cool:  {op: fill, in: outer, along: {op: offset, in: spots, distance: foil / 4}, palette: ["#f2c14e", "#7fd1c7"], by: area > 50}
  warm:
    op: fill
    in: cool
    inside: {op: circle, center: [0, 0], radius: heart + 0.01}
    palette: ["#faf3e3", "#f2c14e", "#f08a4b", "#e4572e", "#b23a48", "#6b3074"]
    by: floor(6 * hypot(x, y) / heart)
  page:
    op: render
    in: {op: style, in: warm, stroke: "#141824", stroke_width: 0.9, join: round}
    file: [rose-window.png, rose-window.svg]
    width: 1000
    background: "#141824"
