// The call graph, drawn and listed.

const LONGEST_LABEL = 28;
const MOST_CALLS_DRAWN = 1000;

function callsView() {
  const onPaths = filter.item && new Set(plan.item.get(filter.item).paths.flatMap(callsOnPath));
  const calls = plan.calls.filter((call) =>
    (!filter.instance || call.from === filter.instance || call.to === filter.instance) && (!onPaths || onPaths.has(call.name)));
  if (!calls.length) return h("p.empty", isFiltered() ? "No call matches." : "The input has no calls.");
  const untested = calls.filter((call) => !call.tested).length;
  const hasSources = calls.some((call) => call.source?.length);
  const row = (call) => [
    instanceLink(call.from), instanceLink(call.to), [seconds(call.tolerance), assumedMark("Call", call.name, "tolerance")],
    call.tested ? "yes" : h("span.gap", "no"), ...(hasSources ? [(call.source ?? []).map((source) => h("div.note", source))] : []),
  ];
  return [
    h("p.lead", `${counted(calls.length, "call")}. `, untested ? `No item tests the ${number(untested)} drawn dashed. ` : "Each is on the path of an item. ",
      "Choose an instance to see its own calls."),
    calls.length > MOST_CALLS_DRAWN ? h("p.empty", "These are too many to draw at once.") : h("div.card.graph", graph(calls)),
    table("Calls", ["From", "To", "#Tolerance", "Tested", ...(hasSources ? ["Found in"] : [])], calls.toSorted((a, b) => a.tested - b.tested), row, 8),
  ];
}

function shortened(name) {
  const letters = [...name];
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : name;
}

function graph(calls) {
  const names = [...new Set(calls.flatMap((call) => [call.from, call.to]))];
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `13px ${getComputedStyle(document.body).fontFamily}`;
  const widthOf = (name) => Math.max(56, ruler.measureText(shortened(name)).width + 24);
  const { width, height, boxes, routes } = layOut(names, calls, widthOf, byId("calls").clientWidth - 2 * LAYOUT.margin);
  const edges = [...routes].map(([call, route]) => ({
    call,
    path: svg("path.edge", { d: curve(route), is: { untested: !call.tested }, "marker-end": "url(#arrow)" },
      svg("title", `${call.from} → ${call.to}, tolerance ${seconds(call.tolerance)}`)),
  }));
  const light = (name) => edges.forEach(({ call, path }) => path.classList.toggle("lit", call.from === name || call.to === name));
  const arrow = svg("marker", { id: "arrow", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse", orient: "auto" },
    svg("path", { d: "M0 0L8 4L0 8z" }));
  const drawing = svg("svg", { width, height, role: "group", "aria-label": "Call graph" },
    arrow, edges.map((edge) => edge.path), [...boxes.values()].sort((a, b) => a.x - b.x || a.y - b.y).map((box) => graphNode(box, light)));
  return arrowKeys(drawing, ".node");
}

function graphNode(box, light) {
  const choose = () => setFilter({ instance: box.name });
  const onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    choose();
  };
  return svg("g.node", {
    role: "button", "aria-label": box.name, transform: `translate(${box.x} ${box.y})`, is: { chosen: box.name === filter.instance },
    onclick: choose, onkeydown,
    onpointerenter: () => light(box.name), onpointerleave: () => light(null),
  },
  svg("title", box.name),
  svg("rect", { y: -box.height / 2, width: box.width, height: box.height, rx: 6 }),
  svg("text", { x: box.width / 2 }, shortened(box.name)));
}

/** A call that runs against the flow leaves by the left side, and a little lower, as its opposite may be drawn too. */
function curve(route) {
  const forward = route[0].x < route[1].x;
  const entry = (box) => (forward ? box.x : box.x + box.width);
  const exit = (box) => (forward ? box.x + box.width : box.x);
  const y = (box) => box.y + (forward || box.name === undefined ? 0 : 8);
  return route.map((box, i) => {
    if (i === 0) return `M${exit(box)} ${y(box)}`;
    const middle = (exit(route[i - 1]) + entry(box)) / 2;
    return `C${middle} ${y(route[i - 1])} ${middle} ${y(box)} ${entry(box)} ${y(box)}${i < route.length - 1 ? `H${exit(box)}` : ""}`;
  }).join("");
}
