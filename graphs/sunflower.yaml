# Two families of spirals, 21 one way and 34 the other, cut a ring into scales. Each is shaded by where it lies,
# then shrunk by its own size, and grown a little to round its corners.
params: {left: 21, right: 34, turn: 2.2}
nodes:
  one:    {op: formula, x: 100 * exp(-t) * cos(1.1 * t), y: 100 * exp(-t) * sin(1.1 * t), t: [-0.1, turn]}
  other:  {op: formula, x: 100 * exp(-t) * cos(0.68 * t), y: -100 * exp(-t) * sin(0.68 * t), t: [-0.1, turn]}
  net:
    op: insert
    in:
      - {op: repeat, for: {i: left}, each: {op: transform, in: one, rotate: 360 * i / left}}
      - {op: repeat, for: {i: right}, each: {op: transform, in: other, rotate: 360 * i / right}}
  shaded:
    op: fill
    in: net
    ramp: ["#6b3074", "#b23a48", "#e4572e", "#f2c14e", "#faf3e3"]
    by: dist(it.centroid, (0, 0)) + 22 * noise(it.centroid.x / 35, it.centroid.y / 35)
  scales:
    op: repeat
    for: {cell: shaded}
    each:
      op: style
      in: {op: offset, solid: true, distance: sqrt(cell.area) / 9, in: {op: offset, in: cell, solid: true, distance: -sqrt(cell.area) / 6}}
      fill: cell.fill
      stroke: none
  page: {op: render, in: scales, file: [sunflower.png, sunflower.pdf], width: 1000, background: "#141824"}
