// The list of checks: filtering, links to one check, and tables on demand.
{
  const checks = [...document.querySelectorAll(".check")];
  const toolbar = document.getElementById("check-filter");
  const search = toolbar?.querySelector("[type=search]");

  const applyFilter = () => {
    const status = toolbar.querySelector(":checked").value;
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    for (const check of checks) {
      const text = `${check.id} ${check.querySelector("summary").textContent}`.toLowerCase();
      check.hidden = (status !== "" && check.dataset.status !== status) || !words.every((word) => text.includes(word));
    }
    for (const card of document.querySelectorAll(".card")) {
      card.hidden = !card.querySelector(".check:not([hidden])");
    }
    document.getElementById("no-checks").hidden = checks.some((check) => !check.hidden);
  };

  const fillTables = (check) => {
    for (const place of check.querySelectorAll("[data-tables]:empty")) {
      const tables = pageData().tables[place.dataset.tables];
      if (tables?.length) place.append(tableWidget(place.dataset.tables, tables));
    }
  };

  const reveal = (hash) => {
    const target = [...document.querySelectorAll(".check, .card")].find((each) => hash === `#${each.id}` || hash === `#${encodeURI(each.id)}`);
    if (!target) return;
    if (target.hidden) {
      toolbar.querySelector("[value='']").checked = true;
      search.value = "";
      applyFilter();
    }
    if (target.matches(".check")) {
      target.open = true;
      target.querySelector("summary").focus({ preventScroll: true });
    }
    target.scrollIntoView();
  };

  for (const check of checks) check.addEventListener("toggle", () => check.open && fillTables(check));
  if (toolbar) {
    toolbar.addEventListener("input", applyFilter);
    toolbar.hidden = false;
    applyFilter();
  }
  addEventListener("hashchange", () => reveal(location.hash));
  // A link to the address that the page already has fires no hashchange.
  document.addEventListener("click", (event) => event.target.closest("a")?.href === location.href && reveal(location.hash));
  reveal(location.hash);
}
