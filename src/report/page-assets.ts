export const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: white; max-width: 1140px; margin: 2em auto; padding: 0 1em; }
h2 { margin: 1.6em 0 0.4em; font-size: 1.2em; }
p { margin: 0.4em 0; }
.note { color: #555; }
.plots { display: flex; flex-wrap: wrap; gap: 0 2em; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2em 0.8em; text-align: left; border-bottom: 1px solid #e4e4e4; white-space: pre-wrap; }
thead th { border-bottom: 2px solid #999; vertical-align: bottom; }
tfoot td { font-weight: 600; border-top: 2px solid #999; }
tbody tr:hover { background: #f3f7fb; }
.wrapped, .note, .alone { overflow-wrap: anywhere; }
td.wrapped { min-width: 12em; max-width: 28em; }
.scatter { max-width: 465px; }
#runs th { white-space: nowrap; }
svg { max-width: 100%; height: auto; }
.number { text-align: right; }
.best { font-weight: 600; color: #00684b; }
.undecided { color: #767676; }
.bad { color: #b3261e; font-weight: 600; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid #0072b2; }
th button::after { content: " ↕"; color: #aaa; }
th[aria-sort="ascending"] button::after { content: " ↑"; color: inherit; }
th[aria-sort="descending"] button::after { content: " ↓"; color: inherit; }
input { font: inherit; padding: 0.2em 0.5em; margin: 0.3em 0.6em 0.6em 0; }
`;

/** Sorts and filters the tables. Only the first rows of a long list stay in the document, which keeps it quick. */
export const SCRIPT = `
const byText = new Intl.Collator("en", { numeric: true }).compare;
for (const table of document.querySelectorAll("table.sortable")) {
  const body = table.tBodies[0];
  const rest = table.querySelector("template");
  const rows = [...body.rows, ...(rest ? rest.content.children : [])];
  const step = body.rows.length;
  const [filter, count, more] = ["filter", "count", "more"].map((part) => document.getElementById(table.id + "-" + part));
  let shown = step;
  const draw = () => {
    const word = filter ? filter.value.toLowerCase() : "";
    const matches = rows.filter((row) => [...row.cells].some((cell) => cell.textContent.toLowerCase().includes(word)));
    const fragment = document.createDocumentFragment();
    for (const row of matches.slice(0, shown)) fragment.append(row);
    body.replaceChildren(fragment);
    if (count) count.textContent = Math.min(shown, matches.length) + " of " + matches.length + " shown";
    if (more) more.hidden = matches.length <= shown;
  };
  filter?.addEventListener("input", draw);
  more?.addEventListener("click", () => { shown += step; draw(); });
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => heading.addEventListener("click", () => {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of headings) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const isNumber = heading.classList.contains("number");
    const keyOf = (text) => (!isNumber ? text : Number.isNaN(parseFloat(text)) ? Number.MAX_VALUE : parseFloat(text));
    const keys = new Map(rows.map((row) => [row, keyOf(row.cells[column].textContent)]));
    rows.sort((a, b) => sign * (isNumber ? keys.get(a) - keys.get(b) : byText(keys.get(a), keys.get(b))));
    draw();
  }));
  draw();
}
`;
