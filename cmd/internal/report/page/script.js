// One section is in view at a time, and the claims are filtered. Without this script all is shown.
const filter = document.getElementById("filter");
const rows = [...document.querySelectorAll(".claims tbody tr")];

function filterClaims() {
  const words = filter.elements.words.value.toLowerCase().split(/\s+/);
  const choices = [...filter.querySelectorAll("select")].filter(choice => choice.value);
  for (const row of rows) {
    const text = row.textContent.toLowerCase();
    row.hidden = !choices.every(c => row.dataset[c.name] === c.value) || !words.every(w => text.includes(w));
  }
  filter.elements.count.value = `${rows.filter(row => !row.hidden).length} of ${rows.length} claims`;
}

// An address such as #claims?paper=zuo&verdict=differs sets the filter.
function navigate() {
  const [id, query] = location.hash.slice(1).split("?");
  const target = document.getElementById(id) ?? document.getElementById("findings");
  const section = target.closest("main > section");
  for (const other of document.querySelectorAll("main > section")) other.hidden = other !== section;
  for (const link of document.querySelectorAll("nav > a")) {
    link.ariaCurrent = link.hash === "#" + section.id ? "page" : null;
  }
  document.querySelector("nav > a[aria-current]")?.scrollIntoView({inline: "center", block: "nearest"});
  if (section.id === "claims") {
    const wanted = new URLSearchParams(query);
    for (const field of filter.querySelectorAll("select, input")) field.value = wanted.get(field.name) ?? "";
    filterClaims();
  }
  target === section ? scrollTo(0, 0) : target.scrollIntoView();
}

if (filter) {
  filter.hidden = false;
  filter.addEventListener("input", filterClaims);
  filter.addEventListener("submit", event => event.preventDefault());
}
addEventListener("hashchange", navigate);
addEventListener("load", navigate);
navigate();
