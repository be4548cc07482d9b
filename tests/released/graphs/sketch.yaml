# Colouring a sketch whose strokes do not quite meet. `gap` closes each leak with an edge that is not drawn.
# `planeflow preview sketch.yaml map` shows where the faces are.
params:
  gap: 4
nodes:
  art:    {op: svg, file: art/boat.svg}
  map:    {op: insert, in: art, gap: gap}
  sky:    {op: fill, in: map, at: [[60, 90], [143, 120]], color: "#fde3bf"}
  sun:    {op: fill, in: sky, at: [240, 120], color: "#f2c14e"}
  hills:  {op: fill, in: sun, at: [35, 125], color: "#8fb573"}
  sea:    {op: fill, in: hills, where: y > 140, palette: ["#7fd1c7", "#2f9c95", "#24466b"], by: (y > 175) + (y > 195)}
  canvas: {op: fill, in: sea, at: [[55, 52], [230, 42], [120, 110], [160, 60], [175, 120], [150, 157]], color: white}
  paint:  {op: fill, in: canvas, at: [[157, 26], [170, 88], [150, 170]], color: "#e4572e"}
  page:   {op: render, in: paint, page: art, file: [sketch.png, sketch.pdf], width: 1200, background: "#faf3e3"}
