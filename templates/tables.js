// Searchable tables of reactions, metabolites and genes, which can be saved as TSV.

const ROWS_AT_A_TIME = 100;
const FIELDS = {
  reaction: ["id", "name", "line", "links", "equation", "bounds", "rule"],
  metabolite: ["id", "name", "line", "links", "compartment", "formula", "charge"],
  gene: ["id", "name", "line", "links"],
};
const catalogues = new Map();

/** The elements of one kind in one model, as a list and by id. */
function catalogue(model, kind) {
  const key = `${model} ${kind}`;
  if (!catalogues.has(key)) {
    const named = (values) => Object.fromEntries(FIELDS[kind].map((field, place) => [field, values[place]]));
    const list = (pageData().models[model][kind] ?? []).map(named);
    catalogues.set(key, { list, byId: new Map(list.map((element) => [element.id, element])) });
  }
  return catalogues.get(key);
}

function resolveRows(table) {
  return table.rows.map((row) =>
    typeof row === "number"
      ? catalogue(table.model, table.kind).list[row]
      : { ...catalogue(table.model, row.kind).byId.get(row.id), ...row });
}

/** Ids such as s_0434 mean nothing to a reader, so such models start with names. */
function hasOpaqueIds() {
  const metabolites = catalogue(0, "metabolite").list;
  return metabolites.filter((metabolite) => /\d{4}/.test(metabolite.id)).length * 2 > metabolites.length;
}

/** `metabolites` is a catalogue to take names from, or nothing to keep ids. */
function readableEquation(equation, metabolites) {
  const arrows = new Map([["-->", "→"], ["<--", "←"], ["<=>", "⇌"]]);
  const word = (token) => {
    const metabolite = metabolites?.byId.get(token);
    return metabolite?.name ? `${metabolite.name}[${metabolite.compartment}]` : arrows.get(token) ?? token;
  };
  return equation?.split(" ").map(word).join(" ");
}

function address(link) {
  const [database, ...id] = link.split("/");
  return `https://identifiers.org/${encodeURIComponent(database)}/${encodeURIComponent(id.join("/")).replaceAll("%3A", ":")}`;
}

function linkElements(links) {
  const anchor = (link) => make("a", { href: address(link), title: link, target: "_blank", rel: "noreferrer" },
    link.split("/")[0].replace(/\.(compound|reaction|metabolite|chemical|genes)$/, ""));
  return links.flatMap((link) => [anchor(link), " "]);
}

/** The columns in which some row has a value. */
function columnsFor(rows, metabolites) {
  const bounds = ([lower, upper]) => `[${lower ?? "-inf"}, ${upper ?? "inf"}]`;
  return [
    { title: "Group", style: "mono", value: (row) => row.group?.replaceAll(",", ", ") },
    { title: "Id", style: "mono", value: (row) => row.id },
    { title: "Name", style: "text", value: (row) => row.name },
    { title: "Finding", style: "long", value: (row) => row.note },
    { title: "Equation", style: "long", value: (row) => readableEquation(row.equation, metabolites) },
    { title: "Bounds", style: "tight", value: (row) => row.bounds && bounds(row.bounds) },
    { title: "Genes", value: (row) => row.rule },
    { title: "Compartment", value: (row) => row.compartment },
    { title: "Formula", value: (row) => row.formula },
    { title: "Charge", value: (row) => row.charge },
    { title: "Line", value: (row) => row.line },
    { title: "Links", style: "links", value: (row) => row.links?.map(address).join(" "), show: (row) => linkElements(row.links ?? []) },
  ].filter((column) => rows.some((row) => (column.value(row) ?? "") !== ""));
}

/** Spreadsheets run a cell that starts like a formula, even inside quotes; an apostrophe stops that. */
function tsvCell(value) {
  if (typeof value === "number") return String(value);
  const text = (value ?? "").replace(/[\t\r\n]+/g, " ");
  return /^\s*[=+\-@"]/.test(text) ? `'${text}` : text;
}

function saveTsv(name, columns, rows) {
  const lines = [columns.map((column) => column.title), ...rows.map((row) => columns.map((column) => column.value(row)))];
  // Without the byte-order mark, Excel misreads the arrows.
  const text = `\ufeff${lines.map((cells) => cells.map(tsvCell).join("\t")).join("\n")}\n`;
  const href = URL.createObjectURL(new Blob([text], { type: "text/tab-separated-values" }));
  make("a", { href, download: `${name.replace(/[^\w.-]+/g, "_")}.tsv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** One table at a time out of `tables`, with its controls. */
function tableWidget(name, tables) {
  const choice = make("select", { ariaLabel: "List to show", hidden: tables.every((table) => !table.label) },
    ...tables.map((table) => make("option", {}, `${table.label} (${table.rows.length.toLocaleString("en")})`)));
  const search = make("input", { type: "search", placeholder: "Search this table", ariaLabel: "Search this table", className: "screen-only" });
  const names = make("input", { type: "checkbox", checked: hasOpaqueIds() });
  const namesLabel = make("label", { className: "screen-only" }, names, " Names in equations");
  const count = make("span", { className: "muted", role: "status" });
  const save = make("button", { type: "button", className: "screen-only" }, "Save as TSV");
  const more = make("button", { type: "button", className: "more screen-only" }, "Show more");
  const head = make("tr");
  const body = make("tbody");
  let rows, columns, searchTexts, matches;

  function showMore() {
    const cell = (row, column) =>
      make("td", { className: column.style ?? "" }, make("div", {}, ...(column.show?.(row) ?? [String(column.value(row) ?? "")])));
    const next = matches.slice(body.rows.length, body.rows.length + ROWS_AT_A_TIME);
    body.append(...next.map((row) => make("tr", {}, ...columns.map((column) => cell(row, column)))));
    more.hidden = body.rows.length === matches.length;
    const shown = more.hidden ? "" : `, ${body.rows.length.toLocaleString("en")} shown`;
    const matching = matches.length === rows.length ? "" : `${matches.length.toLocaleString("en")} of `;
    count.textContent = `${matching}${rows.length.toLocaleString("en")} ${rows.length === 1 ? "row" : "rows"}${shown}`;
  }

  function filter() {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    if (words.length) {
      const text = (row) => columns.map((column) => (column.show ? row.links : column.value(row))).join(" ");
      searchTexts ??= rows.map((row) => `${text(row)} ${row.equation ?? ""}`.toLowerCase());
    }
    matches = rows.filter((_, place) => words.every((word) => searchTexts[place].includes(word)));
    body.replaceChildren();
    showMore();
  }

  function load() {
    const table = tables[choice.selectedIndex];
    rows = resolveRows(table);
    columns = columnsFor(rows, names.checked ? catalogue(table.model, "metabolite") : undefined);
    searchTexts = undefined;
    namesLabel.hidden = !rows.some((row) => row.equation);
    head.replaceChildren(...columns.map((column) => make("th", { scope: "col" }, column.title)));
    filter();
  }

  choice.addEventListener("change", load);
  names.addEventListener("change", load);
  search.addEventListener("input", filter);
  more.addEventListener("click", showMore);
  save.addEventListener("click", () => saveTsv([name, tables[choice.selectedIndex].label].filter(Boolean).join("-"), columns, matches));
  load();
  return make("div", { className: "listing" },
    make("div", { className: "toolbar" }, choice, search, count, namesLabel, save),
    make("div", { className: "scroller", tabIndex: 0, role: "region", ariaLabel: "Table" }, make("table", {}, make("thead", {}, head), body), more));
}
