// The filter, and the start of the page. What is filtered and open stands in the address, so that a link can show it.

const filter = { instance: "", item: "" };

function byId(id) {
  return document.getElementById(id);
}

function isFiltered() {
  return Boolean(filter.instance || filter.item);
}

function caseMatches(c) {
  return (!filter.instance || c.deploy.has(filter.instance)) && (!filter.item || c.items.includes(filter.item));
}

function itemMatches(item) {
  return (!filter.item || item.name === filter.item) && (!filter.instance || item.paths.some((path) => path.includes(filter.instance)));
}

function instanceMatches(name) {
  return (!filter.instance || name === filter.instance) && (!filter.item || plan.item.get(filter.item).paths.some((path) => path.includes(name)));
}

/** Replaces the filter from a link in the page, which the new view takes away. */
function setFilter({ instance = "", item = "" }) {
  const section = document.activeElement.closest("section")?.id ?? "timeline";
  closeCase();
  applyFilter(instance, item);
  writeAddress();
  goToSection(section);
}

function applyFilter(instance, item) {
  byId("filter-instance").value = filter.instance = plan.instance.has(instance) ? instance : "";
  byId("filter-item").value = filter.item = plan.item.has(item) ? item : "";
  byId("clear").disabled = !isFiltered();
  const cases = plan.cases.filter(caseMatches);
  byId("matches").textContent = isFiltered()
    ? `Filtered: ${number(cases.length)} of ${counted(plan.cases.length, "case")}, in ${counted(new Set(cases.map((c) => c.block)).size, "block")}`
    : "";
  const views = {
    timeline: timelineView, instances: instancesView, calls: callsView,
    coverage: coverageView, environments: environmentsView, assumptions: assumptionsView,
  };
  for (const [id, view] of Object.entries(views)) show(byId(id).lastElementChild, view());
}

function goToSection(id) {
  byId(id).scrollIntoView();
  byId(id).firstElementChild.focus({ preventScroll: true });
}

function writeAddress() {
  const state = new URLSearchParams(Object.entries({ ...filter, case: openedCase?.name }).filter(([, value]) => value));
  history.replaceState(null, "", `#${state}`);
}

function readAddress() {
  const state = new URLSearchParams(location.hash.slice(1));
  applyFilter(state.get("instance"), state.get("item"));
  if (plan.case.has(state.get("case"))) openCase(plan.case.get(state.get("case")));
  else closeCase();
}

function findCase(event) {
  event.preventDefault();
  const input = byId("find-case");
  const typed = input.value.trim().toLowerCase();
  const found = plan.cases.find((c) => [typed, `case${typed}`].includes(c.name.toLowerCase()));
  input.setCustomValidity(found ? "" : "No case has this name.");
  if (input.reportValidity()) openCase(found);
}

function switchTheme() {
  const root = document.documentElement;
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = isDark ? "light" : "dark";
}

function start() {
  plan = readPlan(JSON.parse(byId("plan").textContent));
  document.title = `${plan.verified === false ? "Unverified: " : ""}${plan.system || "Untitled"} · live-test plan`;
  show(byId("summary"), summaryView());
  const sections = [...document.querySelectorAll("section")];
  show(document.querySelector("nav"), sections.map((section) => button("", () => goToSection(section.id), section.firstElementChild.textContent)));
  for (const [id, things] of [["filter-instance", plan.instances], ["filter-item", plan.items]]) {
    show(byId(id), new Option("all", ""), things.map((thing) => new Option(thing.name, thing.name)));
    byId(id).addEventListener("change", () => {
      applyFilter(byId("filter-instance").value, byId("filter-item").value);
      writeAddress();
    });
  }
  byId("clear").addEventListener("click", () => {
    applyFilter("", "");
    writeAddress();
    byId("filter-instance").focus();
  });
  byId("theme").addEventListener("click", switchTheme);
  byId("find-case").form.addEventListener("submit", findCase);
  byId("find-case").addEventListener("input", (event) => event.target.setCustomValidity(""));
  byId("case").addEventListener("close", () => byId("case").open || closeCase());
  byId("case").addEventListener("click", (event) => event.target === byId("case") && closeCase());
  addEventListener("hashchange", readAddress);
  readAddress();
}
