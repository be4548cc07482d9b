# A rose window by compass alone. Twelve circles pass through the centre, and others touch them: the exact arrangement
# makes one vertex of each such place, and no slivers. The glass is coloured by its distance from the centre.
params:
  n: 12
  foil: 100 * sin(pi / n) / (1 + sin(pi / n))  # n circles of this radius touch each other and the frame
  inner: 100 - 2 * foil
nodes:
  petal:
    op: merge
    in:
      - {op: circle, center: [inner / 2, 0], radius: inner / 2}
      - {op: circle, center: [100 - foil, 0], radius: foil}
      - op: repeat
        for: {k: 6}
        each:
          op: circle
          center: [100 - foil + foil / 2 * cos(k * tau / 6), foil / 2 * sin(k * tau / 6)]
          radius: foil / 2
  petals: {op: repeat, for: {i: n}, each: {op: transform, in: petal, rotate: 360 * i / n}}
  frame:  {op: repeat, for: {r: [inner, 100]}, each: {op: circle, center: [0, 0], radius: r}}
  map:    {op: arrange, in: [petals, frame]}
  stone:  {op: fill, in: map, color: "#24466b"}
  heart:
    op: fill
    in: stone
    where: hypot(x, y) < inner
    palette: ["#faf3e3", "#f2c14e", "#f08a4b", "#e4572e", "#b23a48", "#6b3074"]
    by: floor(6 * hypot(x, y) / inner)
  foils:
    op: fill
    in: heart
    inside: {op: repeat, for: {i: n}, each: {op: circle, center: [(100 - foil) * cos(tau * i / n), (100 - foil) * sin(tau * i / n)], radius: foil}}
    palette: ["#f2c14e", "#7fd1c7", "#2f9c95"]
    by: floor(area / 30)
  page:
    op: render
    in: {op: style, in: foils, stroke: "#141824", stroke_width: 1.1, join: round}
    file: [rose-window.png, rose-window.svg]
    width: 1000
    background: "#141824"
