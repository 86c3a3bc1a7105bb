const form = document.querySelector(".rv-paper");
const lines = (row) => [...row.parentElement.querySelectorAll("tr.rv-fields")];

// There is always one empty line below the last.
form.addEventListener("input", ({ target }) => {
  const row = target.closest("tr.rv-fields");
  if (!row || lines(row).at(-1) !== row) return;
  const added = row.cloneNode(true);
  for (const input of added.querySelectorAll("input")) {
    input.name = input.name.replace(/\d+/, lines(row).length);
    input.value = "";
  }
  row.parentElement.append(added);
});

form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.target.matches("button, a")) return;
  event.preventDefault();
  if (event.ctrlKey || event.metaKey) return form.requestSubmit();
  const row = event.target.closest("tr.rv-fields");
  const every = [...form.querySelectorAll("tr.rv-fields")];
  const next = every[every.indexOf(row) + 1];
  // Most lines are another species of the same boat, or the next boat.
  const start = row && next?.querySelector("[name^=line][name$='.boat']");
  (start || next?.querySelector("input") || form.querySelector("button")).focus();
});

// The page is hidden until it has loaded.
window.addEventListener("load", () => {
  const start = form.elements.centre.value ? "line.0.period" : "centre";
  (form.querySelector("[aria-invalid]") || form.elements[start]).focus();
});
