// Building blocks of the page. Text only ever enters it as text nodes and attribute values, never as markup.

/** h("td.number", {title: "..."}, children...) makes an element. Attributes are optional; on... ones are listeners. */
function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  return fill(document.createElement(tag), classes, children);
}

function svg(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, children);
}

function fill(element, classes, children) {
  if (classes.length) element.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else if (name === "is") element.classList.add(...Object.keys(value).filter((flag) => value[flag]));
    else element.setAttribute(name, value);
  }
  return append(element, children);
}

/** Adds nested lists of children, but for the false and null that conditions leave. */
function append(element, children) {
  for (const child of [children].flat(Infinity)) {
    if (child !== false && child !== null && child !== undefined) element.append(child);
  }
  return element;
}

function show(element, ...children) {
  element.replaceChildren();
  append(element, children);
}

function button(selector, onclick, ...children) {
  return h(`button${selector}`, { type: "button", onclick }, children);
}

function separated(nodes, separator = ", ") {
  return nodes.map((node, i) => (i ? [separator, node] : node));
}

/** The first few things, and a button that shows the rest. */
function few(things, draw = (thing) => thing, limit = 8) {
  if (things.length <= limit + 1) return separated(things.map((thing) => draw(thing)));
  const list = h("span", { tabindex: -1 }, separated(things.slice(0, limit).map((thing) => draw(thing))), " ");
  const expand = () => {
    show(list, few(things, draw, Infinity));
    list.focus();
  };
  return append(list, button(".link", expand, `and ${number(things.length - limit)} more`));
}

/** A table that starts short. A heading that starts with # is that of a column of numbers. */
function table(name, headings, rows, cellsOf, limit = 15) {
  const cell = (tag, i, content) => h(headings[i].startsWith("#") ? `${tag}.number` : tag, content);
  const draw = (row) => h("tr", cellsOf(row).map((content, i) => cell("td", i, content)));
  const shown = rows.length > limit + 3 ? limit : rows.length;
  const body = h("tbody", rows.slice(0, shown).map(draw));
  const more = shown < rows.length && button(".more", () => {
    append(body, rows.slice(shown).map(draw));
    more.remove();
    body.rows[shown].tabIndex = -1;
    body.rows[shown].focus();
  }, `Show all ${number(rows.length)}`);
  const head = h("thead", h("tr", headings.map((heading, i) => cell("th", i, heading.replace("#", "")))));
  return h("div.card.table", h("table", { "aria-label": name }, head, body), more);
}

/** A disclosure whose content is made when it is first opened. */
function disclosure(summary, content) {
  const details = h("details", h("summary", summary));
  details.addEventListener("toggle", () => append(details, content()), { once: true });
  return details;
}

/** Makes many controls one stop of the Tab key, with the arrow keys moving among them. */
function arrowKeys(container, selector) {
  const controls = [...container.querySelectorAll(selector)];
  controls.forEach((control, i) => control.setAttribute("tabindex", i ? -1 : 0));
  container.addEventListener("keydown", (event) => {
    const at = controls.indexOf(event.target);
    const to = { ArrowLeft: at - 1, ArrowUp: at - 1, ArrowRight: at + 1, ArrowDown: at + 1, Home: 0, End: controls.length - 1 }[event.key];
    if (at < 0 || to === undefined || event.altKey) return;
    event.preventDefault();
    controls[to]?.focus();
  });
  container.addEventListener("focusin", (event) => {
    if (!controls.includes(event.target)) return;
    container.querySelector(`${selector}[tabindex="0"]`).setAttribute("tabindex", -1);
    event.target.setAttribute("tabindex", 0);
  });
  return container;
}
