// What every report's script needs. Text from a model only ever enters the page as a text node.
"use strict";

/** Makes an element. Children that are strings become text. */
function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

let parsedData;

/** The page's data, parsed on first use so that a large report opens at once. */
function pageData() {
  parsedData ??= JSON.parse(document.getElementById("page-data").textContent);
  return parsedData;
}

{
  const button = document.getElementById("theme");
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const setTheme = (isDark) => {
    document.documentElement.dataset.theme = isDark ? "dark" : "light";
    button.textContent = isDark ? "Light theme" : "Dark theme";
  };
  setTheme(prefersDark.matches);
  prefersDark.addEventListener("change", () => setTheme(prefersDark.matches));
  button.addEventListener("click", () => setTheme(document.documentElement.dataset.theme !== "dark"));
  button.hidden = false;
}
