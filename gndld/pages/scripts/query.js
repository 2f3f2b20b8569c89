// Puts the cursor where the query has its error, and runs the query on Ctrl+Enter.

const editor = document.getElementById("query");
const place = document.getElementById("error-place");

if (place) {
  const lines = editor.value.split("\n");
  const line = Number(place.dataset.line) - 1;
  // The server counts characters, and a text area counts UTF-16 units.
  const before = [...lines[line]].slice(0, Number(place.dataset.column) - 1).join("");
  const start = [...lines.slice(0, line), before].join("\n").length;
  editor.setSelectionRange(start, start + place.textContent.length);
  addEventListener("load", () => editor.focus());
}

editor.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    editor.form.requestSubmit();
  }
});
