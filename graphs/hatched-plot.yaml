# A landscape for a pen plotter, on A5: nothing but strokes, with hidden lines removed, and a layer for each pen.
nodes:
  ridges:
    op: repeat
    for: {i: 5}
    each:
      op: formula
      x: t
      y: 58 + 15 * i + (13 - 2 * i) * (sin(t / 21 + 2.4 * i) + 0.45 * abs(sin(t / 13 + i)) + 0.12 * sin(t / 3.1 + 5 * i))
      t: [-3, 213]
  sun: {op: circle, center: [140, 48], radius: 24}
  frame: {op: rect, at: [12, 12], size: [186, 124]}
  map: {op: cut, in: {op: insert, in: {op: occlude, in: [sun, ridges]}}, with: frame}
  page: {op: render, in: map, file: hatched-plot.png, view: [0, 0, 210, 148], width: 210mm, dpi: 150}
