// What is tested, and where: requirements, items and environments.

function coverageView() {
  const items = plan.items.filter(itemMatches);
  const caseLink = (c) => button(".link", () => openCase(c), c.name);
  return [
    requirementsView(items),
    h("h3", "By item"),
    table("Items", ["Item", "Paths", "Covers", "#Each run", "#Runs", "Cases"], items, (item) => [
      [itemLink(item.name), item.after?.length > 0 && h("div.note", "after ", few(item.after, itemLink, 3)), item.framework ? h("div.note", item.framework) : null],
      item.paths.map((path) => h("div", path.join(" → "))),
      [CRITERIA.get(item.coverage) ?? item.coverage, item.width > 1 && h("div.note", `of width ${item.width}`)],
      [duration(item.duration), assumedMark("Item", item.name, "duration")],
      item.runs ? number(item.runs) : h("span.gap", "not run"),
      few([...item.cases], caseLink, 3),
    ]),
  ];
}

function requirementsView(items) {
  if (!plan.requirements.length) return h("p.lead", "The input has no requirements.");
  const verifying = Map.groupBy(items.flatMap((item) => (item.verifies ?? []).map((name) => ({ name, item }))), (link) => link.name);
  const rows = plan.requirements.map((requirement) => {
    const own = (verifying.get(requirement.name) ?? []).map((link) => link.item);
    return { ...requirement, items: own, runs: sum(own.map((item) => item.runs)) };
  });
  const open = rows.filter((row) => !row.runs);
  const verified = rows.filter((row) => row.runs);
  return [
    !isFiltered() && h("p.lead", `The plan tests ${number(verified.length)} of ${counted(rows.length, "requirement")}.`),
    h("h3", "By requirement"),
    table("Requirements", ["Requirement", "Text", "Items", "#Runs"], isFiltered() ? verified : [...open, ...verified], (row) => [
      row.name, row.text ?? "", few(row.items.map((item) => item.name), itemLink, 5), row.runs ? number(row.runs) : h("span.gap", "not tested"),
    ]),
  ];
}

function environmentsView() {
  const environments = plan.environments.filter((environment) => environment.instances.some(instanceMatches));
  return [
    h("p.lead", "Nodes that have the same location and may run the same instances are one environment."),
    table("Environments", ["Environment", "Location", "Nodes", "Instances"], environments, (environment) => [
      environment.name, environment.location || h("span.note", "none"), few(environment.nodes, undefined, 4), few(environment.instances, instanceLink, 6),
    ], 8),
  ];
}
