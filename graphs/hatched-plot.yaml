# A landscape for a pen plotter, on A5: nothing but strokes, with hidden lines removed, for three pens.
units: mm
nodes:
  frame: {op: rect, at: [12, 12], size: [186, 124]}
  glow:  {op: repeat, for: {i: 20}, each: {op: circle, center: [136, 50], radius: 24 - 1.2 * i}}
  hills:
    op: repeat
    for: {i: 5}
    each:
      op: merge
      in:
        - &hill
          op: boolean
          mode: intersection
          with: frame
          in:  # A ridge that plunges off the page at both ends, so that it encloses what is under it.
            op: formula
            x: t
            y: 58 + 15 * i + (13 - 2 * i) * (sin(t / 21 + 2.4 * i) + abs(sin(t / 13 + i)) / 2 + sin(t / 3 + 5 * i) / 9)
              + 20 * max(0, abs(t - 105) - 95)
            t: [0, 210]
        - {op: hatch, in: *hill, spacing: 2.4 * 0.7^i, angle: 90 + 35 * (-1)^i}
  sky: {op: hatch, in: frame, spacing: 3, angle: 0}
  # Later shapes hide earlier ones. Each stroke keeps its colour, so `order` can sort them by pen.
  plot:
    op: occlude
    in:
      - {op: style, in: frame, stroke: "#1d2433"}
      - {op: style, in: sky, stroke: "#2f9c95"}
      - {op: style, in: glow, stroke: "#e4572e"}
      - {op: style, in: hills, stroke: "#1d2433"}
  page:
    op: render
    in: {op: style, in: {op: order, in: plot}, stroke_width: 0.3, cap: round}
    file: [hatched-plot.png, hatched-plot.svg]
    paper: A5 landscape
    dpi: 160
    background: "#faf3e3"
