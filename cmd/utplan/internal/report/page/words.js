// How figures and the plan's terms are written.

const METHODS = new Map([
  ["singleStep", { name: "single step", meaning: "tested in place, with no isolation" }],
  ["smallFlip", { name: "small flip", meaning: "tested in two batches on its own nodes, and relocated once" }],
  ["bigFlip", { name: "big flip", meaning: "tested on spare nodes, and relocated once" }],
  ["rollingPaths", { name: "rolling paths", meaning: "tested one mixture at a time, and relocated for each" }],
]);

const CRITERIA = new Map([["allMixtures", "every mixture"], ["pairwise", "every pair"], ["allPaths", "every combination"]]);

const NUMBERS = new Intl.NumberFormat("en-US", { maximumFractionDigits: 3 });

function number(n) {
  return NUMBERS.format(n);
}

function counted(n, noun) {
  return `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
}

function seconds(s) {
  return `${number(s)}\u00a0s`;
}

/** A time in its two largest units. */
function duration(s) {
  if (s < 60) return seconds(s);
  const [large, small, names] = Math.round(s) < 3600 ? [60, 1, ["min", "s"]] : [3600, 60, ["h", "min"]];
  const rounded = Math.round(s / small) * small;
  const rest = (rounded % large) / small;
  return `${Math.floor(rounded / large)}\u00a0${names[0]}${rest ? `\u00a0${rest}\u00a0${names[1]}` : ""}`;
}

/** The time since the plan's start, as h:mm:ss. */
function clock(s) {
  const whole = Math.round(s);
  const pad = (n) => String(n).padStart(2, "0");
  return `${Math.floor(whole / 3600)}:${pad(Math.floor(whole / 60) % 60)}:${pad(whole % 60)}`;
}

function methodChip(method, suffix = "") {
  const known = METHODS.get(method);
  return h(known ? `span.chip.${method}` : "span.chip", { title: known?.meaning }, known?.name ?? method, suffix);
}

function assumedMark(kind, name, feature) {
  return plan.isAssumed(kind, name, feature) && h("span.assumed", { title: "An assumed value" }, "assumed");
}

function instanceLink(name) {
  return button(".link", () => setFilter({ instance: name }), name);
}

function itemLink(name) {
  return button(".link", () => setFilter({ item: name }), name);
}

function blockLink(name) {
  return button(".link", () => goToBlock(name), name);
}
