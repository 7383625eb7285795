// The menus, buttons, fields and sliders that controls.py describes. Each reports what the user did, and nothing else.

function element(tag, className = "", ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function setAttribute(node, name, value) {
  if (node.getAttribute(name) !== `${value}`) node.setAttribute(name, value);
}

function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

// Keeps one part in `parent` for each item, in order. A part lives as long as its key, and so keeps the focus.
function makeList(parent, keyOf, make) {
  const parts = new Map();
  return (items) => {
    const keys = items.map(keyOf);
    for (const [key, part] of parts) {
      if (keys.includes(key)) continue;
      parts.delete(key);
      part.node.remove();
    }
    items.forEach((item, index) => {
      if (!parts.has(keys[index])) {
        parts.set(keys[index], make(item));
        parent.insertBefore(parts.get(keys[index]).node, parent.children[index] ?? null);
      }
      parts.get(keys[index]).show(item);
    });
  };
}

function makeMenu(chosen) {
  const node = element("select");
  let listed;
  node.addEventListener("change", () => chosen(node.value));
  function show(options, value) {
    if (listed !== JSON.stringify(options)) {
      listed = JSON.stringify(options);
      node.replaceChildren(...options.map(([word, label]) => new Option(label, word)));
    }
    if (node.value !== value) node.value = value;
  }
  return { node, show };
}

// What is being typed is never written over. It is taken on Enter or on leaving, and Escape drops it.
// `drafted` hears the text while it is not yet taken, and then undefined.
function makeField(entered, drafted) {
  const node = Object.assign(element("input"), { type: "text", spellcheck: false, autocomplete: "off", enterKeyHint: "done" });
  let isEdited = false, last = "";
  function take() {
    isEdited = false;
    last = node.value;
    entered(node.value);
    drafted(undefined);
  }
  node.addEventListener("input", () => {
    isEdited = true;
    drafted(node.value);
  });
  node.addEventListener("blur", () => isEdited && take());
  node.addEventListener("keydown", (event) => {
    if (event.isComposing) return; // these keys belong to a Japanese input method
    if (event.key === "Enter" && isEdited) take();
    if (event.key === "Escape") {
      isEdited = false;
      node.value = last;
      drafted(undefined);
    }
  });
  function show(text) {
    last = text;
    if (!isEdited && node.value !== text) node.value = text;
  }
  return { node, show };
}

// One item of a bar: a menu, a text field, a box to tick, a button, or plain words.
function makeBarItem(first, link) {
  const report = (value) => link.send({ do: first.do, name: first.name, value });
  const draft = (value) => link.draft(value === undefined ? undefined : { do: first.do, value });
  const className = `rcnb-${first.do}`;
  if (first.options || "text" in first) {
    const control = first.options ? makeMenu(report) : makeField(report, draft), words = element("span");
    function show(item) {
      setText(words, item.label);
      setAttribute(control.node, "aria-label", item.label);
      if (!item.options) setAttribute(control.node, "placeholder", item.placeholder);
      if (link.isPending(item.do, item.name)) return;
      if (item.options) control.show(item.options, item.value);
      else control.show(item.text);
    }
    return { node: element("label", className, words, control.node), show };
  }
  if ("ticked" in first) {
    const box = Object.assign(element("input"), { type: "checkbox", value: first.name }), words = element("span");
    box.addEventListener("change", () => report(box.checked));
    function show(item) {
      setText(words, item.label);
      box.disabled = item.disabled;
      if (!link.isPending(item.do, item.name)) box.checked = item.ticked;
    }
    return { node: element("label", className, box, words), show };
  }
  if (!first.do) {
    const node = element("span");
    return { node, show: (item) => setText(node, item.label) };
  }
  const node = Object.assign(element("button", className), { type: "button" });
  node.addEventListener("click", () => report(node.getAttribute("aria-pressed") !== "true"));
  function show(item) {
    setText(node, item.label);
    setAttribute(node, "title", item.hint ?? "");
    node.disabled = Boolean(item.disabled);
    if ("pressed" in item) setAttribute(node, "aria-pressed", item.pressed);
  }
  return { node, show };
}

const makeBar = (node, link) => makeList(node, (item) => `${item.do} ${item.name}`, (item) => makeBarItem(item, link));

// One value of an input: its only one, or that of one segment.
function makeRow(first, link) {
  const { name, segment } = first, number = element("span", "rcnb-number"), unit = element("span", "rcnb-unit");
  let shownUnit; // a number means what the row said beside it, even if other units are on their way
  const action = (how, value) => ({ do: how, name, segment, value, unit: shownUnit });
  const report = (how, value) => link.send(action(how, value)), typed = (text) => report("type", text);
  const draft = (text) => link.draft(text === undefined ? undefined : action("type", text));
  const field = first.options ? makeMenu(typed) : makeField(typed, draft);
  const node = element("div", "rcnb-row", number, field.node, unit);
  let slider;
  if (!first.options) {
    slider = makeSlider((value) => {
      field.show(`${value}`);
      report("slide", value);
    }, link.flush);
    field.node.before(slider.node);
  }
  function show(row) {
    setText(number, segment === null ? "" : `${segment + 1}`);
    setAttribute(field.node, "aria-label", row.label);
    if (link.isPending("type", name) || link.isPending("slide", name)) return;
    shownUnit = row.unit;
    setText(unit, row.unit_label);
    setAttribute(field.node, "aria-invalid", row.bad);
    node.classList.toggle("rcnb-bad", row.bad);
    node.classList.toggle("rcnb-borrowed", row.borrowed);
    if (!slider) return field.show(row.options, row.text);
    node.classList.toggle("rcnb-empty", !row.text);
    node.classList.toggle("rcnb-long", row.text.length > 9 && Number.isNaN(Number(row.text))); // such as bars
    field.show(row.text);
    setAttribute(field.node, "placeholder", row.placeholder);
    slider.show(row.slider);
    setAttribute(slider.node, "aria-label", row.label);
    setAttribute(slider.node, "aria-valuetext", row.text || row.placeholder);
  }
  return { node, show };
}

function makeInput(first, link) {
  const label = element("div", "rcnb-label"), buttons = element("span"), rows = element("div");
  const showButtons = makeBar(buttons, link), showRows = makeList(rows, (row) => row.segment, (row) => makeRow(row, link));
  const node = element("div", `rcnb-input rcnb-input-${first.name}`, element("div", "rcnb-head", label, buttons), rows);
  function show(input) {
    fill(label, input.label);
    node.classList.toggle("rcnb-borrowed", input.borrowed);
    showButtons(input.buttons);
    showRows(input.rows);
  }
  return { node, show };
}

// A heading with its inputs. The extra ones are folded away, until the user opens them or one gets a value.
function makeGroup(link) {
  const title = element("div", "rcnb-group"), usual = element("div"), extra = element("div"), summary = element("summary");
  const fold = element("details", "rcnb-more", summary, extra);
  const listIn = (parent) => makeList(parent, (input) => input.name, (input) => makeInput(input, link));
  const showUsual = listIn(usual), showExtra = listIn(extra);
  const checks = element("div", "rcnb-choices"), showChecks = makeBar(checks, link);
  let wasUsed = false;
  addEventListener("beforeprint", () => (fold.open ||= wasUsed)); // paper shows every input that counts
  function show(group) {
    setText(title, group.title);
    showUsual(group.inputs);
    showExtra(group.extra);
    showChecks(group.checks ?? []);
    fill(summary, group.summary);
    fold.hidden = !group.extra.length;
    if (group.open && !wasUsed) fold.open = true;
    wasUsed = group.open;
  }
  return { node: element("div", "", title, usual, fold, checks), show };
}
