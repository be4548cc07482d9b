# One outline cuts a coloured map both ways: the cookie, and the dough that is left.
nodes:
  waves:
    op: repeat
    for: {i: 15, side: [-1, 1]}
    each: {op: formula, x: t, y: 10 * i - 10 + side * 9 * sin(t / 13 + i / 3), t: [-5, 125]}
  sheet: {op: rect, at: [0, 0], size: [120, 120], radius: 8}
  map:   {op: cut, in: {op: insert, in: waves}, with: sheet}
  dough:
    op: fill
    in: {op: style, in: map, stroke: "#faf3e3", stroke_width: 0.6}
    palette: ["#24466b", "#2b7189", "#2f9c95", "#8fb573", "#f2c14e", "#f08a4b", "#e4572e", "#b23a48"]
    by: min(7, floor((y + x / 3) / 20))
  cutter:
    op: style
    in: {op: text, text: "&", at: sheet.center + (0, 42), size: 115, font: DejaVu Serif Bold, anchor: middle}
    stroke: "#1d2433"
    stroke_width: 1
  rest:   {op: cut, in: dough, with: cutter, keep: outside}
  cookie: {op: cut, in: dough, with: cutter, keep: inside}
  page:
    op: render
    in: [rest, {op: transform, in: cookie, translate: [sheet.width, 0]}]
    file: cookie-cutter.png
    width: 1200
    background: "#faf3e3"
