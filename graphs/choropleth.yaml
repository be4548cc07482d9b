# An invented island, in kilometres. A table gives each district its people, and its own outline gives its area.
y_up: true
params:
  inks: ["#fdf3d7", "#f2c14e", "#e4572e", "#8c2450", "#2e1a47"]
  most: 400
  face: DejaVu Serif
  key: land.min + (0, -11)
nodes:
  land:   {op: geojson, file: data/island.geojson}
  census: {op: attribute, in: land, from: {op: table, file: data/census.csv}, match: code, set: {density: it.people / it.area}}
  shaded: {op: fill, in: {op: insert, in: census}, ramp: inks, by: it.density, range: [0, most]}
  names:
    op: repeat
    for: {d: {op: select, in: shaded, where: it.area > 60}}
    each:
      op: style
      in: {op: text, text: "${d.name}", at: d.inner, size: 2.1, anchor: middle, baseline: middle, font: $face}
      fill: if(d.lightness < 0.68, 'white', '#1d2433')
  waves:  {op: style, in: {op: offset, in: land, solid: true, distance: [0.5, 1.3, 2.4]}, stroke: "#7fb0b8", stroke_width: 0.12}
  legend: {op: fill, in: {op: insert, in: {op: repeat, for: {i: 9}, each: {op: rect, at: key + (5 * i, 0), size: [5, 2.5]}}}, ramp: inks, by: index}
  ticks:  {op: repeat, for: {i: 5}, each: {op: text, text: "${most * i / 4}", at: key + (2.5 + 10 * i, -2.8), size: 2, anchor: middle, font: $face}}
  title:  {op: text, text: People to the square kilometre, at: key + (0, 4), size: 2.4, font: $face}
  page:
    op: render
    in: [waves, {op: style, in: shaded, stroke_width: 0.13, join: round}, {op: style, in: legend, stroke_width: 0.13}, names, ticks, title]
    file: [choropleth.png, choropleth.pdf]
    width: 1200
    background: "#e6f0ef"
