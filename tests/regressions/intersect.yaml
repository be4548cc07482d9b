a-circle-inside-another-touches-it-once:
  given:
    outer: {op: circle, center: [0, 0], radius: 10}
    inner: {op: circle, center: [3, 4], radius: 5}
  out: {op: intersect, in: outer, with: inner}
  want: {count: 1, points.0.at: [6, 8], points.0.kind: touch}

a-cubic-crosses-its-tangent-at-the-inflection:
  given:
    cubic: {op: bezier, points: [[-3, -3], [-1, 3], [1, -3], [3, 3]]}
    tangent: {op: segment, from: [-5, 0], to: [4, 0]}
  out: {op: intersect, in: cubic, with: tangent}
  want: {count: 1, points.0.at: [0, 0], points.0.kind: cross, tangent.length: 3 * 3, cubic.bounds: [-3, ~, 3, 3]}
  within: {points.0.at: 0.001}
  except: {doubled: the lengths of the inputs double}
