// plan.json, with the cross-references that the views need. Names are looked up in Maps only, as one may be "__proto__".

let plan;

function readPlan(json) {
  const lists = ["blocks", "instances", "items", "calls", "requirements", "environments", "frameworks", "assumptions",
    "warnings", "faults", "longestChain", "bottlenecks"];
  const p = { ...json, totals: json.totals ?? {}, cases: [] };
  for (const key of lists) p[key] ??= [];
  const index = (things) => new Map(things.map((thing) => [thing.name, thing]));
  Object.assign(p, { block: index(p.blocks), instance: index(p.instances), item: index(p.items), environment: index(p.environments) });

  for (const instance of p.instances) instance.uses = [];
  for (const item of p.items) Object.assign(item, { cases: new Set(), runs: 0 });
  const chain = new Set(p.longestChain);
  for (const block of p.blocks) linkBlock(p, block, chain.has(block.name));
  p.case = index(p.cases);

  p.callers = Map.groupBy(p.calls, (call) => call.to);
  const tested = new Set(p.items.flatMap((item) => item.paths.flatMap(callsOnPath)));
  for (const call of p.calls) Object.assign(call, { name: callName(call.from, call.to), tested: tested.has(callName(call.from, call.to)) });
  const assumed = new Set(p.assumptions.map((a) => `${a.kind} ${a.feature} ${a.name}`));
  p.isAssumed = (kind, name, feature) => assumed.has(`${kind} ${feature} ${name}`);
  return p;
}

function linkBlock(p, block, onChain) {
  Object.assign(block, { onChain, cases: [], methods: new Map(Object.entries(block.methods ?? {})) });
  const reasons = new Map(Object.entries(block.reasons ?? {}));
  for (const [name, method] of block.methods) p.instance.get(name)?.uses.push({ block, method, ...reasons.get(name) });
  const deployed = new Map();
  block.steps.forEach((step, i) => {
    step.number = i + 1;
    for (const c of step.cases) {
      Object.assign(c, { block, step, index: p.cases.length, deploy: new Map(Object.entries(c.deploy)), rolled: [] });
      c.items = [...new Set(c.runs.map((run) => run.item))];
      for (const [name, mixture] of c.deploy) {
        const key = JSON.stringify(mixture.toSorted());
        if (block.methods.get(name) === "rollingPaths" && deployed.get(name) !== key) c.rolled.push(name);
        deployed.set(name, key);
      }
      for (const item of c.runs.map((run) => p.item.get(run.item)).filter(Boolean)) {
        item.runs++;
        item.cases.add(c);
      }
      block.cases.push(c);
      p.cases.push(c);
    }
  });
}

function callName(from, to) {
  return `${from} -> ${to}`;
}

function callsOnPath(path) {
  return path.slice(1).map((to, i) => callName(path[i], to));
}

function sum(numbers) {
  return numbers.reduce((a, b) => a + b, 0);
}

function largest(numbers) {
  return numbers.reduce((a, b) => Math.max(a, b), 0);
}
