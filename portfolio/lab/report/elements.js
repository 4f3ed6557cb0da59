// Building blocks of the page. Text goes in as text nodes, never as markup.

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

function note(text) {
  return element("p", { className: "note" }, text);
}

function button(text, onclick) {
  return element("button", { type: "button", onclick }, text);
}

function choice(label, names, onchange, selectedIndex = 0) {
  const select = element("select", { onchange, ariaLabel: label });
  for (const name of names) select.append(element("option", {}, name));
  return Object.assign(select, { selectedIndex });
}

function card(id, title, controls, ...content) {
  const header = element("header", {}, element("h2", {}, title), controls);
  return element("section", { id }, header, ...content);
}

function wide(section) {
  section.classList.add("wide");
  return section;
}

function swatch(entry) {
  return element("span", { className: "swatch", style: `background: ${entry.colour}` });
}

function table(header, rows, footer = []) {
  const row = (tag) => (cells) => element("tr", {}, cells.map((cell) => element(tag, {}, cell)));
  const parts = [
    element("thead", {}, row("th")(header)),
    element("tbody", {}, rows.map(row("td"))),
    element("tfoot", {}, footer.map(row("td"))),
  ];
  return element("div", { className: "scroll" }, element("table", {}, parts));
}

function listCard(id, title, lines) {
  const list = element("ul");
  for (const line of lines) list.append(element("li", {}, line));
  return lines.length ? card(id, `${title} (${lines.length})`, [], list) : null;
}

function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  element("a", { href, download: name }).click();
}
