// The top of the page: what must be known before the plan is trusted, and its totals.

function summaryView() {
  const verdict = plan.verified === undefined ? null : plan.verified ? h("span.chip.good", "✓ Verified") : h("span.chip.bad", "Unverified");
  return [
    h("p.eyebrow", "Live-test plan", plan.strategy && ` · strategy ${plan.strategy}`),
    h("h1", h("span", plan.system || "Untitled"), verdict),
    plan.objective ? h("p.objective", plan.objective) : null,
    plan.verified === false && h("div.banner.bad", { id: "unverified", role: "alert" },
      h("strong", "This plan did not pass verification. Don't run it as it is."), bullets(plan.faults)),
    plan.assumptions.length > 0 && h("div.banner.doubt", { id: "rests-on" },
      h("strong", `This plan rests on ${counted(plan.assumptions.length, "assumed value")}.`),
      " It is safe only if they hold. ", button(".link", () => goToSection("assumptions"), "Review them")),
    plan.warnings.length > 0 && h("div.banner", { id: "warnings" }, disclosure(counted(plan.warnings.length, "warning"), () => bullets(plan.warnings))),
    totalsView(),
  ];
}

function bullets(lines) {
  return lines.length > 0 && h("ul", lines.map((line) => h("li", String(line))));
}

function totalsView() {
  const { totals } = plan;
  const tile = (id, label, value, note) => h("div.card", { id: `total-${id}` }, h("dt", label), h("dd.value", value), h("dd.note", note));
  const relocations = Object.values(totals.relocations ?? {}).filter(Boolean);
  const outages = Object.values(totals.outage ?? {}).filter(Boolean);
  const closest = plan.instances.toSorted(byBudgetUsed)[0];
  const spares = new Set(plan.blocks.flatMap((block) => block.spares ?? []));
  const widest = largest(plan.blocks.flatMap((block) => block.steps.map((step) => step.cases.length)));
  return h("dl.totals",
    tile("time", "Time", duration(totals.seconds), [seconds(totals.seconds), totals.lowerBound ? h("div", `lower bound ${duration(totals.lowerBound)}`) : null]),
    tile("cases", "Cases", number(totals.cases), [`in ${counted(plan.blocks.length, "block")}`, h("div", `up to ${number(widest)} in a step`)]),
    tile("runs", "Runs", number(totals.runs), `of ${counted(plan.items.length, "item")}`),
    tile("relocations", "Relocations", number(sum(relocations)), `of ${counted(relocations.length, "instance")}`),
    tile("outage", "Outage", duration(sum(outages)),
      closest?.outage ? [`over ${counted(outages.length, "instance")}`, h("div", `${closest.name}: ${percent(closest)}`)] : "no caller notices"),
    tile("spares", "Spare nodes", number(spares.size), `of ${number(plan.spareNodes ?? 0)} on offer`));
}
