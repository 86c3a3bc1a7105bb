// Unfold copies a chosen file's name into the nearest text box, which here is another field.
document.addEventListener(
  "change",
  (event) => event.target.matches(".cb input[type=file]") && event.stopPropagation(),
  true,
);

// The second click of a double click would hide the first answer, which may show a new password.
// A later click does send the form again, and the server saves it once.
const DOUBLE_CLICK_MS = 2000;
const sentAt = new WeakMap();
window.addEventListener("submit", (event) => {
  if (event.defaultPrevented || event.target.getAttribute("method") !== "post") return;
  if (event.timeStamp - sentAt.get(event.target) < DOUBLE_CLICK_MS) event.preventDefault();
  else sentAt.set(event.target, event.timeStamp);
});
