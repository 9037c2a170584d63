const search = document.getElementById("search");
const entries = [...document.querySelectorAll(".entry")];
let texts;

// Shows the entries that hold every word. "state 12" shows just that state.
function filter() {
  texts ??= entries.map(entry => entry.textContent.toLowerCase());
  const query = search.value.trim().toLowerCase();
  const state = query.match(/^(?:state\s+)?(\d+)$/);
  const words = query.split(/\s+/);
  let shown = 0;
  entries.forEach((entry, index) => {
    const matches = state ? entry.id === `s${state[1]}` : words.every(word => texts[index].includes(word));
    if (entry.hidden === matches) entry.hidden = !matches;
    shown += matches;
  });
  document.querySelectorAll("details.rows").forEach(rows => rows.open = query !== "");
  document.querySelectorAll("h2, .tiles, .head, .rows > summary").forEach(frame => frame.hidden = query !== "");
  document.getElementById("matches").value = query && `${shown} found`;
}

function unfold(button) {
  const names = document.getElementById("names").children;
  const numbers = document.getElementById("lists").children[button.dataset.list].textContent;
  button.replaceWith(...numbers.split(" ").flatMap((entry, index) => {
    const [symbol, state] = entry.split(":");
    const name = (index ? ", " : "") + names[symbol].textContent;
    if (!state) return [name];
    const link = Object.assign(document.createElement("a"), { href: `#s${state}`, textContent: state });
    return [`${name}\u00a0→\u00a0`, link];
  }));
}

search.addEventListener("input", filter);
document.addEventListener("click", ({ target }) => {
  if (target.dataset.list) unfold(target);
  // A link may lead to an entry that the search hides.
  if (target.closest("a") && search.value) {
    search.value = "";
    filter();
  }
});
