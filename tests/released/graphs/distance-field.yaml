# The signed distance to a letter, in bands of colour, and its medial axis: the ridge of the field inside.
nodes:
  letter: {op: text, text: g, at: [0, 0], size: 100, font: DejaVu Serif Bold, anchor: middle}
  field:
    op: distance_field
    in: letter
    signed: true
    box: [-60, -75, 60, 45]
    size: 1000
    bands: 22
    palette: ["#b23a48", "#f08a4b", "#faf3e3", "#2f9c95", "#1d2433"]
  ridge: {op: medial_axis, in: letter, prune: 70, tolerance: 0.01}
  page:
    op: render
    in:
      - field
      - {op: style, in: letter, fill: none, stroke: "#1d2433", stroke_width: 0.35}
      - {op: style, in: ridge, stroke: "#1d2433", stroke_width: 0.25, cap: round}
    file: distance-field.png
    margin: 0
    width: 1000
