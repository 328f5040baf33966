// The timeline: all blocks on the plan's clock, and below that a page of blocks with their steps and cases.

const PAGE = { blocks: 6, cases: 120 };

let pages = [];

function timelineView() {
  const blocks = plan.blocks.filter((block) => block.cases.some(caseMatches) || !isFiltered());
  pages = paginate(blocks.toSorted((a, b) => a.start - b.start));
  const view = [bottlenecksView(), h("div.card.chart", overview(new Set(blocks)), legend()), h("div", { id: "blocks" }, pageView(0))];
  markPage(view[1], 0);
  return view;
}

function paginate(blocks) {
  const result = [];
  let cases = Infinity;
  for (const block of blocks) {
    const drawn = block.cases.filter(caseMatches).length;
    if (cases + drawn > PAGE.cases || result.at(-1).length === PAGE.blocks) {
      result.push([]);
      cases = 0;
    }
    result.at(-1).push(block);
    cases += drawn;
  }
  return result;
}

function bottlenecksView() {
  const share = (b) => [instanceLink(b.instance), ` (${duration(b.seconds)})`];
  return h("p.lead",
    plan.longestChain.length === plan.blocks.length
      ? "The blocks run one after another. "
      : `The longest chain, ${number(plan.longestChain.length)} of ${counted(plan.blocks.length, "block")}, sets the plan's time. `,
    plan.bottlenecks.length > 0 && ["Most of the time goes to ", separated(plan.bottlenecks.map(share)), "."]);
}

/** Places something that starts and lasts so long on a track that shows span. */
function placed(span, from, length) {
  const percentOf = (s) => `${(100 * s) / (span.seconds || 1)}%`;
  return { left: percentOf(from - span.start), width: percentOf(length) };
}

/** The longest chain takes the first lane, and each other block the first lane that is free. */
function lanesOf(blocks) {
  const lanes = [[]];
  const isFree = (lane, block) => lane.at(-1).start + lane.at(-1).seconds <= block.start + 0.002; // times are rounded
  for (const block of blocks.toSorted((a, b) => a.start - b.start)) {
    const at = block.onChain ? 0 : lanes.findIndex((lane, i) => i > 0 && isFree(lane, block));
    if (at < 0) lanes.push([block]);
    else lanes[at].push(block);
  }
  return lanes;
}

function overview(matching) {
  const span = { start: 0, seconds: plan.totals.seconds };
  const lanes = lanesOf(plan.blocks);
  const bar = (block) => {
    const text = `${block.name}: ${clock(block.start)} to ${clock(block.start + block.seconds)}, ${counted(block.cases.length, "case")}`;
    const flips = [...block.methods.values()].some((method) => method.endsWith("Flip"));
    return h("button.bar", {
      type: "button", title: text, "aria-label": text, "data-block": block.name, disabled: !matching.has(block),
      style: placed(span, block.start, block.seconds), is: { chain: block.onChain, flips }, onclick: () => goToBlock(block.name),
    }, block.seconds / span.seconds > 0.035 && block.name);
  };
  const setUp = sum(plan.frameworks.map((framework) => framework.seconds ?? 0));
  const frameworks = setUp > 0 && h("span.bar.frameworks", {
    style: placed(span, 0, setUp),
    title: plan.frameworks.map((f) => `${f.name} as ${f.deployment}: ${duration(f.seconds)}`).join("\n"),
  }, setUp / span.seconds > 0.08 && "Frameworks");
  const rows = lanes.map((lane, i) => h("div.lane", i === 0 && frameworks, lane.map(bar)));
  const chart = h("div.overview", { role: "group", "aria-label": "Blocks", is: { dense: lanes.length > 6, packed: lanes.length > 24 } }, axis(span), rows);
  return arrowKeys(chart, "button:enabled");
}

function axis(span) {
  const steps = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400];
  const every = steps.find((step) => span.seconds / step <= 10) ?? Math.ceil(span.seconds / 864000) * 86400;
  const ticks = [];
  for (let at = 0; at < span.seconds * 0.96; at += every) ticks.push(h("span", { style: placed(span, at, 0) }, at ? duration(at) : "0"));
  return h("div.axis", { "aria-hidden": "true" }, ticks);
}

function legend() {
  const entry = (swatch, text) => h("li", h(`span.swatch.${swatch}`), text);
  const flip = (method) => h("li", `${METHODS.get(method).name}:`, h(`span.mark.hollow.${method}`), "snapshot", h(`span.mark.${method}`), "relocation");
  return h("ul.legend", entry("chain", "longest chain"), entry("other", "other block"), entry("flips", "has flips"), entry("shown", "shown below"),
    flip("bigFlip"), flip("smallFlip"), entry("setup", "set-up"), entry("rolled", "set-up that relocates"));
}

function pageView(index) {
  if (!pages.length) return h("p.empty", "No case matches.");
  const before = sum(pages.slice(0, index).map((page) => page.length));
  const turn = (to, text) => h("button", {
    type: "button", disabled: !pages[to], "data-turn": text,
    onclick: () => {
      showPage(to);
      (document.querySelector(`[data-turn="${text}"]:enabled`) ?? document.querySelector("[data-turn]:enabled")).focus();
    },
  }, text);
  const range = pages[index].length > 1 ? `Blocks ${number(before + 1)} to ${number(before + pages[index].length)}` : `Block ${number(before + 1)}`;
  const pager = pages.length > 1 && h("div.pager", turn(index - 1, "Earlier"), turn(index + 1, "Later"),
    h("span", `${range} of ${number(pages.flat().length)}`));
  return [pager, pages[index].map(blockView)];
}

function showPage(index) {
  show(byId("blocks"), pageView(index));
  markPage(byId("timeline"), index);
}

function markPage(container, index) {
  const shown = new Set(pages.length > 1 ? pages[index].map((block) => block.name) : []);
  for (const bar of container.querySelectorAll("[data-block]")) bar.classList.toggle("shown", shown.has(bar.dataset.block));
  container.querySelector(".swatch.shown").parentElement.hidden = !shown.size;
}

function goToBlock(name) {
  const block = plan.block.get(name);
  closeCase();
  if (!pages.flat().includes(block)) {
    applyFilter("", "");
    writeAddress();
  }
  const index = pages.findIndex((page) => page.includes(block));
  if (index < 0) return;
  showPage(index);
  const article = byId("blocks").querySelectorAll("article")[pages[index].indexOf(block)];
  article.focus({ preventScroll: true });
  article.scrollIntoView({ block: "nearest" });
}
