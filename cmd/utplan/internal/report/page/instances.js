// Each instance's methods, with the reason, and its outage against its budget.

function budgetUsed(instance) {
  return instance.outage ? instance.outage / instance.budget : 0;
}

function percent(instance) {
  return instance.budget ? `${Math.floor(100 * budgetUsed(instance))}% of its budget` : "past its budget";
}

function byBudgetUsed(a, b) {
  return budgetUsed(b) - budgetUsed(a) || b.relocations - a.relocations;
}

function instancesView() {
  const instances = plan.instances.filter((instance) => instanceMatches(instance.name)).sort(byBudgetUsed);
  const untested = instances.filter((instance) => !instance.uses.length).map((instance) => instance.name);
  return [
    h("p.lead", "The most disturbed come first. Outage counts the pauses that last as long as the tolerance, and every big flip. ",
      untested.length > 0 && ["Not tested: ", few(untested, instanceLink), "."]),
    table("Instances", ["Instance", "Methods, and why", "#Tolerance", "#Relocations", "Outage against budget"], instances, (instance) => [
      [instanceLink(instance.name), h("div.note", `${counted(instance.components, "component")}, ${counted(instance.nodes, "node")}`)],
      methodsCell(instance),
      toleranceCell(instance),
      number(instance.relocations),
      outageCell(instance),
    ]),
  ];
}

function methodsCell(instance) {
  if (!instance.uses.length) return h("span.note", "not tested");
  return [...Map.groupBy(instance.uses, (use) => use.method)].map(([method, uses]) => disclosure(
    [methodChip(method, uses.length > 1 ? ` × ${uses.length}` : ""), " ", h("span.reason", uses.length > 1 && `${uses[0].block.name}: `, uses[0].reason ?? ""),
      h("span.note.decisive", uses[0].conditions?.find((condition) => condition.method === method)?.text ?? "")],
    () => uses.map(conditionsView)));
}

function conditionsView(use) {
  const line = (condition) => h("li", { is: { holds: condition.holds, chosen: condition.method === use.method } },
    h("span.verdict", { role: "img", "aria-label": condition.holds ? "holds" : "fails" }, condition.holds ? "✓" : "✗"),
    h("span.method", METHODS.get(condition.method)?.name ?? condition.method), h("span", condition.text));
  return h("div.conditions", h("p", blockLink(use.block.name), ": ", use.reason ?? ""), h("ul", (use.conditions ?? []).map(line)));
}

function toleranceCell(instance) {
  const setters = (plan.callers.get(instance.name) ?? []).filter((call) => call.tolerance === instance.tolerance);
  const mark = setters.length
    ? setters.map((call) => assumedMark("Call", call.name, "tolerance")).find(Boolean)
    : assumedMark("Instance", instance.name, "clientTolerance");
  return instance.tolerance === null ? h("span.note", { title: "Nobody notices a pause" }, "none") : [seconds(instance.tolerance), mark];
}

function outageCell(instance) {
  const used = budgetUsed(instance);
  return h("div.outage", { is: { near: used >= 0.8, over: used >= 1 } },
    h("span.meter", h("span", { style: { width: `${100 * Math.min(used, 1)}%` } })),
    h("span", `${seconds(instance.outage)} of ${seconds(instance.budget)}`));
}
