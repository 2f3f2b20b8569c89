// The static site's search, on the `searchData` that publish/site_search.py writes. Names are only ever set as text.
{
  const PAGE_SIZE = 100;
  const SHOWN_VALUES = 6;
  const MOST_VALUES = 40;
  // `words` and `sound` follow store/folding.py.
  const LETTERS = { ß: "ss", ς: "σ", ł: "l", ø: "o", đ: "d", ð: "d", þ: "th", æ: "ae", œ: "oe", ı: "i", ħ: "h" };
  const SOUNDS = { ph: "f", qu: "k", dt: "t", tz: "z", ou: "u", ai: "ei", ay: "ei", c: "k", q: "k", x: "ks", y: "i", j: "i", w: "v", h: "" };
  const SPELLING = new RegExp(Object.keys(SOUNDS).join("|"), "g");

  function words(text) {
    const bare = text.toLowerCase().normalize("NFKD").replace(/[\u0300-\u036f'’‘`ʼʻʾʿʹʺ]/g, "");
    const plain = bare.replace(/[^ -~]/g, (letter) => LETTERS[letter] ?? letter);
    return plain.replace(/([uoa])e/g, "$1").match(/[\p{L}\p{N}]+/gu) ?? [];
  }

  function sound(text) {
    return text.replace(SPELLING, (letters) => SOUNDS[letters]).replace(/([a-z])(?=\1)/g, "");
  }

  function roman(word) {
    if (!/^[1-9][0-9]?$/.test(word)) return word;
    const tens = ["", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx", "xc"];
    return tens[Math.floor(word / 10)] + ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"][word % 10];
  }

  const records = searchData.records.map(([path, heading, names, values]) => ({ path, heading, names: ` ${names} `, values }));
  records.sort((one, other) => (one.heading < other.heading ? -1 : 1));
  const field = document.querySelector("form.search input[name=q]");
  const more = document.getElementById("more");
  const asked = new URLSearchParams(location.search);
  const chosen = new Set(searchData.values.flatMap(([facet, value], number) => (asked.getAll(facet).includes(value) ? [number] : [])));

  // Whole words first, then a last word that is only begun, then other spellings.
  function find(text) {
    const all = words(text.replace(/^\s*https?:\S*\//, ""));
    const named = all.filter((word) => !searchData.particles.includes(word));
    const wanted = named.length ? named : all;
    const has = (record, word) => record.names.includes(` ${word} `) || record.names.includes(` ${roman(word)} `);
    const begins = (record, word) => word === wanted.at(-1) && record.names.includes(` ${word}`);
    const sounds = (record, word) => word.length > 3 && (record.sounds ??= sound(record.names)).includes(` ${sound(word)} `);
    const narrowed = records.filter((record) => [...chosen].every((number) => record.values.includes(number)));
    const passing = (...tests) => narrowed.filter((record) => wanted.every((word) => tests.some((test) => test(record, word))));
    return [...new Set([...passing(has), ...passing(has, begins), ...passing(has, begins, sounds)])];
  }

  function element(name, properties, ...children) {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  }

  function address(numbers) {
    return `?${new URLSearchParams([["q", field.value], ...numbers.map((number) => searchData.values[number].slice(0, 2))])}`;
  }

  function valueItem([number, count]) {
    const others = [...chosen].filter((other) => other !== number);
    const link = element("a", { href: address(chosen.has(number) ? others : [...others, number]) }, searchData.values[number][2]);
    if (chosen.has(number)) link.setAttribute("aria-current", true);
    return element("li", {}, link, " ", element("span", { className: "soft" }, count.toLocaleString(document.documentElement.lang)));
  }

  function showFacets(found) {
    const counts = new Map([...chosen].map((number) => [number, 0]));
    for (const number of found.flatMap((record) => record.values)) counts.set(number, (counts.get(number) ?? 0) + 1);
    const sorted = [...counts].sort((one, other) => other[1] - one[1]);
    const place = document.getElementById("facets");
    place.replaceChildren();
    for (const [facet, title] of Object.entries(searchData.facets)) {
      const items = sorted.filter(([number]) => searchData.values[number][0] === facet).slice(0, MOST_VALUES).map(valueItem);
      if (!items.length) continue;
      const section = element("div", {}, element("h2", {}, title), element("ul", {}, ...items.slice(0, SHOWN_VALUES)));
      if (items.length > SHOWN_VALUES) {
        section.append(element("details", {}, element("summary", {}, more.textContent), element("ul", {}, ...items.slice(SHOWN_VALUES))));
      }
      place.append(section);
    }
  }

  function show(count) {
    const found = find(field.value);
    const link = (record) => element("a", { href: `../${record.path}.html` }, record.heading || record.path);
    document.getElementById("hits").replaceChildren(...found.slice(0, count).map((record) => element("li", {}, link(record))));
    document.getElementById("total").textContent = found.length.toLocaleString(document.documentElement.lang);
    more.hidden = found.length <= count;
    more.onclick = () => show(count + PAGE_SIZE);
    showFacets(found);
  }

  field.value = asked.get("q") ?? "";
  field.addEventListener("input", () => {
    show(PAGE_SIZE);
    history.replaceState(null, "", address([...chosen])); // so that the way back from a record finds the search
  });
  field.form.addEventListener("submit", (event) => event.preventDefault());
  document.getElementById("found").hidden = false;
  show(PAGE_SIZE);
}
