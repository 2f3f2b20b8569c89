// Offers records under the search field while someone types. Names are only ever set as text.
{
  const PAUSE = 150; // milliseconds after the last key
  const field = document.querySelector("form.search input[name=q]");
  const list = document.getElementById("suggestions");
  let timer, request;

  function show(records) {
    const options = records.map((record, index) => {
      const option = document.createElement("li");
      option.id = `suggestion-${index}`;
      option.setAttribute("role", "option");
      option.textContent = record.heading;
      option.dataset.page = record.page;
      return option;
    });
    list.replaceChildren(...options);
    list.hidden = !options.length;
    field.setAttribute("aria-expanded", options.length > 0);
    field.removeAttribute("aria-activedescendant");
  }

  function stop() {
    clearTimeout(timer);
    request?.abort();
  }

  function dismiss() {
    stop();
    show([]);
  }

  async function ask() {
    request = new AbortController();
    try {
      const reply = await fetch(`/suggest?q=${encodeURIComponent(field.value)}`, { signal: request.signal });
      show((await reply.json()).records);
    } catch (error) {
      if (error.name !== "AbortError") show([]); // the form itself still works
    }
  }

  function onKey(event) {
    const current = list.querySelector("[aria-selected=true]");
    if (list.hidden || event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      const next = event.key === "ArrowDown" ? (current?.nextSibling ?? list.firstChild) : (current?.previousSibling ?? list.lastChild);
      current?.removeAttribute("aria-selected");
      next.setAttribute("aria-selected", true);
      field.setAttribute("aria-activedescendant", next.id);
    } else if (event.key === "Enter" && current) {
      location.assign(current.dataset.page);
    } else if (event.key === "Escape") {
      dismiss();
    } else {
      return;
    }
    event.preventDefault();
  }

  field.autocomplete = "off";
  field.setAttribute("role", "combobox");
  field.setAttribute("aria-autocomplete", "list");
  field.setAttribute("aria-controls", list.id);
  field.setAttribute("aria-expanded", false);
  field.addEventListener("keydown", onKey);
  field.addEventListener("blur", dismiss);
  field.addEventListener("input", () => {
    stop();
    if (field.value.trim().length < 2) show([]);
    else timer = setTimeout(ask, PAUSE);
  });
  list.addEventListener("mousedown", (event) => event.preventDefault()); // or the field's blur would close the list
  list.addEventListener("click", ({ target }) => target.dataset.page && location.assign(target.dataset.page));
}
