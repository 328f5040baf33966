Node:
  name: oak
  size: 9
  children:
    - {name: twig, size: 1, next: bough}
    - {name: bough, size: 5}
