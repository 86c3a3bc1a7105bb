// After a row is added or refused, come back to it instead of the top of a long form.
function focusOnRow() {
  const input = document.querySelector(".rv-form [autofocus]");
  input?.focus();
  input?.scrollIntoView({ block: "center" });
}

window.addEventListener("load", focusOnRow);
document.addEventListener("catchbook:form-shown", focusOnRow);
