// The dialog of one case.

let openedCase = null;

function openCase(c, focus = "Close") {
  openedCase = c;
  const turn = (to, text) => h("button", { type: "button", "data-action": text, disabled: !to, onclick: () => openCase(to, text) }, text);
  const dialog = byId("case");
  show(dialog, h("div",
    h("header",
      h("h2", { id: "case-title" }, c.name),
      turn(plan.cases.findLast((other) => other.index < c.index && caseMatches(other)), "Previous"),
      turn(plan.cases.find((other) => other.index > c.index && caseMatches(other)), "Next"),
      h("button", { type: "button", "data-action": "Close", onclick: closeCase }, "Close")),
    h("p.lead", "Block ", blockLink(c.block.name), `, step ${c.step.number} of ${c.block.steps.length}. `,
      `Starts at ${clock(c.start)} and takes ${duration(c.seconds)}, with a set-up of ${duration(c.setup)}.`,
      c.step.relocate?.length > 0 && ` Relocated before this step: ${c.step.relocate.join(", ")}.`),
    h("h3", "Deploys"),
    table("Deploys", ["Instance", "Method", "Environments"], [...c.deploy], ([name, mixture]) => [
      instanceLink(name),
      [methodChip(c.block.methods.get(name)), c.rolled.includes(name) && h("span.note", " relocated first")],
      mixture.map(environmentLine),
    ]),
    h("h3", "Runs, in order"),
    table("Runs", ["Item", "Path, and what it runs under", "#Takes"], c.runs, (run) => {
      const under = new Map(Object.entries(run.under));
      const stop = (name) => [name, h("span.note", ` ${(under.get(name) ?? []).join("+")}`)];
      return [itemLink(run.item), separated(run.path.map(stop), " → "), duration(plan.item.get(run.item)?.duration ?? 0)];
    })));
  if (!dialog.open) dialog.showModal();
  (dialog.querySelector(`[data-action="${focus}"]:enabled`) ?? dialog.querySelector('[data-action="Close"]')).focus();
  writeAddress();
}

function environmentLine(name) {
  const environment = plan.environment.get(name);
  return h("div", name, environment && h("span.note", environment.location ? ` in ${environment.location}` : "", " on ", few(environment.nodes, undefined, 4)));
}

function closeCase() {
  if (!openedCase) return;
  openedCase = null;
  byId("case").close();
  writeAddress();
}
