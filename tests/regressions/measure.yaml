# Nodes that have no tolerance ignore the graph's
measure-beside-an-arc:
  given:
    wheel: {op: circle, center: [0, 0], radius: 5}
    spots: [[2.9999994, 3.9999992], [3.0000006, 4.0000008]]
  tolerance: 2
  out: {op: measure, in: wheel, at: spots}
  want: {points.0.distance: 1.0e-6, points.0.inside: true, points.1.distance: 1.0e-6, points.1.inside: false}
  within: 2.0e-8
a-field-of-a-disc:
  given: {wheel: {op: circle, center: [0, 0], radius: 5}}
  box: [-6, -6, 6, 6]
  tolerance: 20
  out: {op: distance_field, in: wheel, box: box, size: 4, signed: true}
  want: {min: 1.5 * sqrt(2) - 5, max: 4.5 * sqrt(2) - 5}
  within: 1.0e-5
