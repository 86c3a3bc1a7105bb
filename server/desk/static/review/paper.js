// The form is replaced whenever the server sends it back, so the listeners are on the document.
const sheet = () => document.querySelector(".rv-paper");
const lines = (row) => [...row.parentElement.querySelectorAll("tr.rv-fields")];

// There is always one empty line below the last.
document.addEventListener("input", ({ target }) => {
  const row = target.closest("tr.rv-fields");
  if (!row || lines(row).at(-1) !== row) return;
  const added = row.cloneNode(true);
  for (const input of added.querySelectorAll("input")) {
    input.name = input.name.replace(/\d+/, lines(row).length);
    input.value = "";
  }
  row.parentElement.append(added);
});

document.addEventListener("keydown", (event) => {
  const form = event.target.closest(".rv-paper");
  if (!form || event.key !== "Enter" || event.target.matches("button, a")) return;
  event.preventDefault();
  if (event.ctrlKey || event.metaKey) return form.requestSubmit();
  const row = event.target.closest("tr.rv-fields");
  const every = [...form.querySelectorAll("tr.rv-fields")];
  const next = every[every.indexOf(row) + 1];
  // Most lines are another species of the same boat, or the next boat.
  const start = row && next?.querySelector("[name^=line][name$='.boat']");
  (start || next?.querySelector("input") || form.querySelector("button")).focus();
});

function focusOnSheet() {
  const form = sheet();
  const start = form.elements.centre.value ? "line.0.period" : "centre";
  const needsNote = form.querySelector(":scope > .cb-warn") && form.elements.note;
  (form.querySelector("[aria-invalid]") || needsNote || form.elements[start]).focus();
}

// The page is hidden until it has loaded.
window.addEventListener("load", focusOnSheet);
document.addEventListener("catchbook:form-shown", () => {
  sheet().scrollIntoView();
  focusOnSheet();
});
