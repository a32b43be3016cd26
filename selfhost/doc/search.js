// Shows the entries whose text holds every word of the search. `?q=words` in the address starts one.
const input = document.querySelector("input");
const links = document.querySelectorAll("nav a");

function search() {
  const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
  let total = 0;
  document.querySelectorAll("section").forEach((section, index) => {
    let found = 0;
    for (const entry of section.querySelectorAll("article")) {
      const text = entry.textContent.toLowerCase();
      entry.hidden = !words.every((word) => text.includes(word));
      found += !entry.hidden;
    }
    section.querySelector(".about").hidden = words.length > 0;
    section.hidden = links[index].hidden = words.length > 0 && found === 0;
    total += found;
  });
  document.querySelector("[role=status]").textContent = words.length > 0 ? `${total} found` : "";
}

input.addEventListener("input", search);
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === input) return;
  event.preventDefault();
  input.select();
});
input.value = new URLSearchParams(location.search).get("q") ?? "";
search();
