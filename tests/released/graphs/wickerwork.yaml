# Canes in three directions, drawn flat. Erasing one cane's edges where another crosses it weaves them.
params:
  pitch: 24
  cane: 8.5
nodes:
  canes:
    op: repeat
    for: {j: {from: -4.5, to: 4.5, count: 10}}
    each: {op: rect, at: [-250, j * pitch - cane / 2], size: [500, cane]}
  # A short stroke along a level cane, wherever it is to lie on top: over each cane that is turned by 120 degrees.
  overs:
    op: repeat
    for: {j: {from: -4.5, to: 4.5, count: 10}, i: {from: -4.5, to: 4.5, count: 10}}
    each:
      op: transform
      in: {op: segment, from: [-0.7 * cane, 0], to: [0.7 * cane, 0]}
      translate: [(i + j / 2) * pitch / -sin(tau / 3), j * pitch]
  all_canes: {op: repeat, for: {k: 3}, each: {op: transform, in: canes, rotate: 120 * k}}
  all_overs: {op: repeat, for: {k: 3}, each: {op: transform, in: overs, rotate: 120 * k}}
  woven:  {op: erase, in: {op: insert, in: all_canes}, along: all_overs}
  first:  {op: fill, in: woven, along: overs, color: "#f2c14e"}
  second: {op: fill, in: first, along: {op: transform, in: overs, rotate: 120}, color: "#e08d3c"}
  third:  {op: fill, in: second, along: {op: transform, in: overs, rotate: 240}, color: "#b5532a"}
  seat:   {op: circle, center: [0, 0], radius: 100}
  page:
    op: render
    in:
      - {op: style, in: {op: circle, center: [0, 0], radius: 107}, fill: "#b5532a", stroke: "#3b2314", stroke_width: 0.9}
      - {op: style, in: seat, fill: "#27384d"}
      - {op: style, in: {op: cut, in: third, with: seat}, stroke: "#3b2314", stroke_width: 0.9}
    file: wickerwork.png
    width: 1000
    background: "#faf3e3"
