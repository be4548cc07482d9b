# Three circles make seven faces, and each can have a colour of its own.
params:
  r: 40
nodes:
  rings:
    op: repeat
    for: {a: [30, 150, 270]}
    each: {op: circle, center: polar(24, a), radius: r}
  map:   {op: insert, in: rings}
  paint: {op: fill, in: map, by: index, palette: [tomato, orange, orchid, ivory, gold, skyblue, yellowgreen]}
  page:  {op: render, in: paint, file: [venn.png, venn.pdf, venn.svg]}
