// The heat map. Only one page of rows is ever in the document, so that 10,000 models stay quick.
{
  const PAGE_ROWS = 100;
  const { models, checks } = pageData();
  const table = document.getElementById("heat");
  const [search, previous, next, range] = ["search", "previous", "next", "range"].map((id) => document.getElementById(id));
  const GRAVITY = ".-?123456789";
  const WORDS = { ".": "passed", "-": "skipped", "?": "undecided" };
  const shown = checks.map((check, place) => ({ ...check, place })).filter(({ failed, place }) => failed || models.some((model) => model.marks[place] === "?"));
  const markOf = (model, check) => model.marks[check.place] ?? "-";
  const columns = [
    { title: "Model", key: (model) => model.name },
    { title: "Score", key: (model) => model.score },
    { title: "Reactions", key: (model) => model.reactions },
    ...shown.map((check) => ({ title: check.title, style: "mark", key: (model) => -GRAVITY.indexOf(markOf(model, check)) })),
  ];
  let [sorted, sign, first] = [columns[1], 1, 0];

  const cell = (model, check) => {
    const mark = markOf(model, check);
    const title = `${check.title}: ${WORDS[mark] ?? "failed"}`;
    if (WORDS[mark]) return make("td", { className: "mark", title }, { ".": "", "-": "–" }[mark] ?? mark);
    const element = make("td", { className: "mark bad", title }, "×");
    element.style.setProperty("--level", mark);
    return element;
  };
  const row = (model) => make("tr", {},
    make("th", { scope: "row", title: model.name }, model.name),
    make("td", {}, `${(100 * model.score).toFixed(1)}%`),
    make("td", {}, model.reactions.toLocaleString("en")),
    ...shown.map((check) => cell(model, check)));

  const draw = (from) => {
    first = from;
    const matches = models.filter((model) => model.name.toLowerCase().includes(search.value.trim().toLowerCase()));
    const keyed = matches.map((model) => [sorted.key(model), model]).sort(([a], [b]) => sign * ((a > b) - (a < b)));
    const page = keyed.slice(first, first + PAGE_ROWS);
    table.tBodies[0].replaceChildren(...page.map(([, model]) => row(model)));
    range.textContent = page.length ? `${first + 1} to ${first + page.length} of ${matches.length.toLocaleString("en")}` : "No model matches";
    previous.disabled = first === 0;
    next.disabled = first + PAGE_ROWS >= matches.length;
    columns.forEach((column) => (column.heading.ariaSort = column === sorted ? (sign > 0 ? "ascending" : "descending") : null));
  };

  for (const column of columns) {
    const onclick = () => {
      [sorted, sign] = [column, column === sorted ? -sign : 1];
      draw(0);
    };
    column.heading = make("th", { scope: "col", className: column.style ?? "" }, make("button", { type: "button", onclick }, column.title));
  }
  table.tHead.append(make("tr", {}, ...columns.map((column) => column.heading)));
  search.addEventListener("input", () => draw(0));
  previous.addEventListener("click", () => draw(first - PAGE_ROWS));
  next.addEventListener("click", () => draw(first + PAGE_ROWS));
  draw(0);
}
