// Unfold copies a chosen file's name into the nearest text box, which here is another field.
document.addEventListener(
  "change",
  (event) => event.target.matches(".cb input[type=file]") && event.stopPropagation(),
  true,
);
