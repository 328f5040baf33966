// One block on its own clock: its methods, its flips, and its cases, step by step.

const CASE_ROW = 26;
const NARROWEST_STEP = 64;

function blockView(block) {
  const spares = block.spares?.length ?? 0;
  return h("article.card.block", { tabindex: -1, "aria-label": `Block ${block.name}`, is: { chain: block.onChain } },
    h("header",
      h("h3", block.name),
      h("span.facts", `${clock(block.start)} to ${clock(block.start + block.seconds)} · ${duration(block.seconds)} · `,
        isFiltered() && `${number(block.cases.filter(caseMatches).length)} of `, counted(block.cases.length, "case"),
        spares > 0 && ` · ${counted(spares, "spare node")}`,
        block.onChain && " · on the longest chain",
        block.after?.length > 0 && [" · after ", few(block.after, blockLink, 4)]),
      h("span.methods", [...Map.groupBy(block.methods.keys(), (name) => block.methods.get(name))].sort(byMethod).map(
        ([method, names]) => h("span", methodChip(method), " ", few(names, instanceLink, 5))))),
    h("div.scroll", arrowKeys(track(block), "button.case")));
}

function byMethod([a], [b]) {
  const order = [...METHODS.keys()];
  return order.indexOf(a) - order.indexOf(b);
}

function track(block) {
  const rows = largest(block.steps.map((step) => step.cases.filter(caseMatches).length));
  const style = { minWidth: `${block.steps.length * NARROWEST_STEP}px`, height: `${(rows + 1) * CASE_ROW}px` };
  return h("div.track", { style, role: "group", "aria-label": `Cases of ${block.name}` },
    block.steps.map((step) => [
      h("span.step", { style: placed(block, step.start, step.seconds), title: `Step ${step.number}: ${duration(step.seconds)}` }, `Step ${step.number}`),
      step.cases.filter(caseMatches).map(caseBar),
    ]),
    flipMarks(block));
}

function caseBar(c, row) {
  const text = `${c.name}: ${c.items.join(", ")}`;
  const prefix = c.name.match(/^Case(?=\d)/)?.[0] ?? ""; // a narrow bar shows just the number
  const relocates = c.rolled.length ? `; relocates ${c.rolled.join(", ")}` : "";
  return h("button.case", {
    type: "button", "data-case": c.name, title: `${text}\n${duration(c.seconds)}${relocates}`, "aria-label": `${text}, step ${c.step.number}`,
    style: { ...placed(c.block, c.start, c.seconds), top: `${(row + 1) * CASE_ROW}px` },
    onclick: () => openCase(c),
  },
  h(c.rolled.length ? "span.rolled" : "span.setup", { style: { width: `${(100 * c.setup) / (c.seconds || 1)}%` } }),
  h("span.label", h("b", h("span.wide", prefix), c.name.slice(prefix.length)), " ", h("span.wide", c.items.join(", "))));
}

/** A hollow mark is a snapshot, and a full one a relocation. */
function flipMarks(block) {
  const using = (method) => [...block.methods.keys()].filter((name) => block.methods.get(name) === method);
  const mark = (selector, at, what, names, drop = 0) => {
    const text = `${clock(at)} ${what} ${names.join(", ")}`;
    const style = { left: placed(block, at, 0).left, marginTop: `${drop}px` };
    return names.length > 0 && h(`span.mark.${selector}`, { style, role: "img", title: text, "aria-label": text });
  };
  return [
    mark("bigFlip.hollow", block.start, "big flip: snapshot and clone", using("bigFlip")),
    mark("smallFlip.hollow", block.start, "small flip: snapshot", using("smallFlip"), using("bigFlip").length ? CASE_ROW / 2 : 0),
    block.steps.map((step) => mark("smallFlip", step.start, "small flip: relocate", step.relocate ?? [])),
    mark("bigFlip", block.start + block.seconds, "big flip: relocate", using("bigFlip")),
  ];
}
