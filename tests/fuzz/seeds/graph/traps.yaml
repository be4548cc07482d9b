nodes:
  a: {op: echo, text: #f00}
  b: {op: list, of: 2,5}
---
