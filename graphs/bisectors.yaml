# Ripples spread from a curve, and from a loop and two points. They meet on the bisector, which is equally far from both.
params:
  box: [0, 0, 300, 200]
nodes:
  shore:   {op: spline, points: [[-10, 150], [50, 178], [105, 135], [150, 168], [215, 172], [255, 110], [310, 130]]}
  island:  {op: formula, x: 95 + (22 + 7 * cos(3 * t)) * cos(t), y: 58 + (22 + 7 * cos(3 * t)) * sin(t), t: [0, tau]}
  buoys:   {op: repeat, for: {p: [[185, 100], [245, 35]]}, each: {op: circle, center: p, radius: 1.5}}
  between: {op: bisector, in: shore, with: [island, buoys], box: box}
  # The bisector splits the page in two; each side shows only its own ripples.
  sides:   {op: insert, in: [between, {op: rect, at: [0, 0], size: [300, 200]}], gap: 1}
  shore_ripples:  {op: repeat, for: {i: 22}, each: {op: offset, in: shore, distance: 5 * i + 5, tolerance: 0.01}}
  island_ripples: {op: repeat, for: {i: 22}, each: {op: offset, in: [island, buoys], distance: 5 * i + 5, tolerance: 0.01}}
  land: {op: cut, in: {op: insert, in: shore_ripples}, with: {op: faces, in: sides, along: shore}}
  sea:  {op: cut, in: {op: insert, in: island_ripples}, with: {op: faces, in: sides, at: island.center}}
  page:
    op: render
    in:
      - {op: style, in: {op: fill, in: land, color: "#fbe3b3"}, stroke: "#e08d3c", stroke_width: 0.4}
      - {op: style, in: {op: fill, in: sea, color: "#d3ebe6"}, stroke: "#2f9c95", stroke_width: 0.4}
      - {op: style, in: shore, stroke: "#b5532a", stroke_width: 2}
      - {op: style, in: [island, buoys], stroke: "#24466b", fill: "#24466b", stroke_width: 1}
      - {op: style, in: between, stroke: "#1d2433", stroke_width: 1.4, join: round}
    file: bisectors.png
    view: box
    width: 1200
