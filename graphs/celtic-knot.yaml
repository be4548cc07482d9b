# A Celtic ring. One pointed strand, which goes round three times, and a circle are drawn flat.
# `weave` takes them over and under in turn.
params: {lobes: 8, band: 6.5}
nodes:
  petals:
    op: formula
    x: (66 + 30 * (1 - 2 * abs(sin(lobes * t / 6)))) * cos(t)
    y: (66 + 30 * (1 - 2 * abs(sin(lobes * t / 6)))) * sin(t)
    t: [0, 3 * tau]
  strands:
    op: merge
    in:
      - {op: style, in: petals, fill: "#f2c14e"}
      - {op: style, in: {op: circle, center: [0, 0], radius: 80}, fill: "#e4572e"}
  knot: {op: weave, in: strands, width: band, gap: 1.1}
  page:
    op: render
    in: {op: style, in: knot, stroke: "#faf3e3", stroke_width: 0.5, join: round}
    file: [celtic-knot.png, celtic-knot.svg]
    width: 1000
    background: "#17313a"
