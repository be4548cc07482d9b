nodes:
  o: {op: text, text: O, at: [0, 36.5], size: 100, font: DejaVu Serif Bold, anchor: middle}
  s: {op: text, text: S, at: [0, 51], size: 140, font: DejaVu Serif Bold, anchor: middle}
  o2: {op: transform, in: o, scale: [1.6, 0.85]}
  s2: {op: transform, in: s, scale: [0.7, 1]}
  map: {op: insert, in: {op: style, in: [o2, s2], stroke: black}}
