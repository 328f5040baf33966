// The values that are guesses, with equal ones in one row.

const ASSUMED_FEATURES = new Map([
  ["spareNodes", "Nodes that may be added while testing"],
  ["nodes", "The nodes to run on"],
  ["components", "Replicas"],
  ["clientTolerance", "Seconds that clients can do without an answer"],
  ["tolerance", "Seconds that the caller can do without an answer"],
  ["acceptableOutage", "Seconds of outage that are acceptable in all"],
  ["risk", "Whether a test can disturb production"],
  ["snapshot", "Seconds to take a snapshot"],
  ["clone", "Seconds to start a copy"],
  ["relocation", "Seconds to move the load"],
  ["duration", "Seconds that one run takes"],
]);

/** Keeps what can't be tied to an instance or an item, since it may bear on any. */
function assumptionMatches({ kind, name }) {
  if (kind === "Item" && plan.item.has(name)) return itemMatches(plan.item.get(name));
  if (kind === "Call") return name.split(" -> ").some(instanceMatches);
  return kind === "System" || !plan.instance.has(name) || instanceMatches(name);
}

function assumptionsView() {
  if (!plan.assumptions.length) return h("p.empty", "No value of the input is marked as assumed.");
  const groups = Map.groupBy(plan.assumptions.filter(assumptionMatches), (a) => JSON.stringify([a.kind, a.feature, a.value]));
  return [
    h("p.lead", "These values are guesses. State each in the input, take it off its object's ", h("code", "assumed"), " list, and plan again."),
    table("Assumptions", ["Value", "Assumed", "#Count", "Of"], [...groups.values()], (group) => [
      [h("code", `${group[0].kind}.${group[0].feature}`), h("div.note", ASSUMED_FEATURES.get(group[0].feature) ?? "")],
      group[0].value ? few(String(group[0].value).split(", "), undefined, 3) : "as in the input",
      number(group.length),
      few(group.map((a) => a.name), undefined, 5),
    ]),
  ];
}
