// A layered layout of a directed graph, from left to right.

const LAYOUT = { nodeHeight: 28, rowGap: 10, wireHeight: 6, columnGap: 72, margin: 14, partGap: 22, sweeps: 6 };

/**
 * Returns the size of the drawing, a box for each name, and for each edge the boxes that it passes, from its source.
 * Parts of the graph that aren't connected are set side by side while they fit in maxWidth.
 */
function layOut(names, edges, widthOf, maxWidth) {
  const boxes = new Map(names.map((name) => [name, { name, width: widthOf(name), height: LAYOUT.nodeHeight, out: [], near: [] }]));
  for (const edge of edges) {
    const [from, to] = [boxes.get(edge.from), boxes.get(edge.to)];
    from.out.push({ edge, to });
    from.near.push(to);
    to.near.push(from);
  }
  const routes = new Map();
  const size = { width: 0, height: 0 };
  const at = { x: LAYOUT.margin, y: LAYOUT.margin };
  for (const part of connectedParts([...boxes.values()]).sort((a, b) => b.length - a.length)) {
    const columns = columnsOf(part, routes);
    untangle(columns);
    const { width, height } = position(columns);
    if (at.x > LAYOUT.margin && at.x + width > maxWidth) Object.assign(at, { x: LAYOUT.margin, y: size.height + LAYOUT.partGap });
    for (const box of columns.flat()) Object.assign(box, { x: box.x + at.x, y: box.y + at.y });
    size.width = Math.max(size.width, at.x + width + LAYOUT.margin);
    size.height = Math.max(size.height, at.y + height + LAYOUT.margin);
    at.x += width + LAYOUT.columnGap;
  }
  return { ...size, boxes, routes };
}

function connectedParts(boxes) {
  const seen = new Set();
  const parts = [];
  for (const first of boxes) {
    if (seen.has(first)) continue;
    const part = new Set([first]);
    for (const box of part) {
      seen.add(box);
      for (const next of box.near) part.add(next);
    }
    parts.push([...part]);
  }
  return parts;
}

/** Puts callers before their callees, as far as cycles allow. */
function callersFirst(part) {
  const finished = [];
  const seen = new Set();
  const incoming = (box) => box.near.length - box.out.length;
  for (const first of part.toSorted((a, b) => incoming(a) - incoming(b))) {
    const stack = seen.has(first) ? [] : [first];
    while (stack.length) {
      seen.add(stack.at(-1));
      const next = stack.at(-1).out.find(({ to }) => !seen.has(to));
      if (next) stack.push(next.to);
      else finished.push(stack.pop());
    }
  }
  return finished.reverse();
}

/** An edge that skips a column gets a wire there, so that it runs between the boxes and not behind them. */
function columnsOf(part, routes) {
  const ordered = callersFirst(part);
  const columns = [];
  const add = (box, column) => {
    (columns[column] ??= []).push(Object.assign(box, { column, left: [], right: [] }));
    return box;
  };
  for (const box of ordered) add(box, largest(box.near.filter((other) => other.column !== undefined).map((other) => other.column + 1)));
  for (const from of ordered) {
    for (const { edge, to } of from.out.filter((out) => out.to !== from)) {
      const direction = Math.sign(to.column - from.column);
      const route = [from];
      for (let column = from.column + direction; column !== to.column; column += direction) route.push(add({ height: LAYOUT.wireHeight }, column));
      route.push(to);
      const rightwards = direction > 0 ? route : route.toReversed();
      rightwards.slice(1).forEach((box, i) => {
        box.left.push(rightwards[i]);
        rightwards[i].right.push(box);
      });
      routes.set(edge, route);
    }
  }
  return columns;
}

/** Sorts each column by the mean place of its boxes' neighbours, back and forth. */
function untangle(columns) {
  const rank = (column) => column.forEach((box, i) => (box.place = (i + 0.5) / column.length));
  columns.forEach(rank);
  for (let sweep = 0; sweep <= LAYOUT.sweeps; sweep++) {
    const side = sweep % 2 ? "right" : "left";
    for (const column of sweep % 2 ? columns.toReversed() : columns) {
      for (const box of column) if (box[side].length) box.place = sum(box[side].map((other) => other.place)) / box[side].length;
      rank(column.sort((a, b) => a.place - b.place));
    }
  }
}

function position(columns) {
  const pitch = (box) => box.height + (box.name === undefined ? 0 : LAYOUT.rowGap);
  const heights = columns.map((column) => sum(column.map(pitch)));
  const height = largest(heights);
  let x = 0;
  columns.forEach((column, i) => {
    const width = largest(column.map((box) => box.width ?? 0));
    const slack = (height - heights[i]) / column.length;
    let y = 0;
    for (const box of column) {
      Object.assign(box, { x, width, y: y + (pitch(box) + slack) / 2 });
      y += pitch(box) + slack;
    }
    x += width + LAYOUT.columnGap;
  });
  return { width: x - LAYOUT.columnGap, height };
}
