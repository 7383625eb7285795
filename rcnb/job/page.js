// The job page. It keeps what was typed, and shows what page.py answers. No rule and no number is worked out here.
//
// `first` is page.py's answer for a page on which nothing has been done. `ask(message, onProgress)` promises the next.
// `figures` promises plotly.js, once the maths font is in the document. `key` is where the tab keeps the draft.
var mountJob = (root, first, ask, figures, key) => {
  const LARGEST = 7; // MB: a Jupyter server drops a larger message
  const PAUSE = 400; // ms after a keystroke
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  const parts = Object.fromEntries(Object.keys(first.parts).map((name) => [name, make("div", { className: `job-part-${name}` })]));
  const picker = make("input", { type: "file", multiple: true }), refusal = make("p", { className: "job-fault", hidden: true });
  const status = make("p", { className: "job-status", role: "status" });
  const printer = make("button", { type: "button" }), frame = make("iframe"), sheet = make("div", { className: "job-sheet", hidden: true });
  frame.setAttribute("sandbox", "allow-same-origin allow-modals");
  sheet.append(printer, frame);
  root.classList.add("rcnb-job");
  root.dataset.lmSuppressShortcuts = "true";
  root.replaceChildren(parts.top, picker, refusal, parts.files, parts.reading, parts.settings, parts.combinations, parts.loads, parts.results, sheet, status);

  // `actions` have been done to `draft`, and Python has not answered for them yet.
  const place = rcnbKeep.inTab(`job ${key}`), contentOf = (label) => rcnbKeep.inTab(`job file ${label}`);
  const kept = place.get();
  let { draft, actions } = kept ?? { draft: first.draft, actions: [] };
  let words = first.words, sent = 0, isAsking = false, isComposing = false, timer, sheetShown = "";
  const htmlShown = {};
  const keep = () => place.set({ draft, actions: actions.filter(({ name }) => !name?.startsWith("save.")) });

  const wait = rcnbWait(root, () => {
    root.dataset.withdrawn = "";
    if (!status.querySelector("progress")) status.textContent = words.withdrawn;
  });
  const showProgress = (text) => status.replaceChildren(make("progress"), text);

  function fill(fields) {
    for (const field of root.querySelectorAll("input[name], select")) {
      const value = fields[field.name] ?? "";
      if (field.type === "checkbox") field.checked = Array.isArray(value) ? value.includes(field.value) : value === true;
      else if (field.value !== value && (field !== document.activeElement || field.value.trim() || value)) field.value = value;
    }
  }

  // A part is replaced only if it differs, and then the reader's place in it is put back.
  function replace(name, html) {
    if (htmlShown[name] === html) return;
    htmlShown[name] = html;
    const folds = () => [...parts[name].querySelectorAll("details")];
    const open = new Map(folds().map((fold) => [fold.dataset.key, fold.open]));
    const scrolled = parts[name].querySelector(".job-long")?.scrollTop ?? 0;
    parts[name].innerHTML = html;
    for (const fold of folds()) fold.open = fold.querySelector(".job-doubt") ? true : (open.get(fold.dataset.key) ?? fold.open);
    parts[name].querySelector(".job-long")?.scrollTo(0, scrolled);
  }

  // The sheet has a frame, so that it prints alone. Its plots are pictures, as no script runs there.
  async function dressSheet() {
    const page = frame.contentDocument, plotly = await figures;
    for (const font of document.fonts) {
      try {
        if (font.family.includes("rcnb math")) page.fonts.add(font);
      } catch {} // a style sheet's font cannot be lent, and the system's maths font then serves
    }
    for (const holder of page.querySelectorAll(".plot")) {
      const figure = JSON.parse(holder.firstElementChild.textContent);
      const src = await plotly.toImage(figure, { format: "svg", width: 820, height: figure.layout.height ?? 450 });
      holder.replaceChildren(make("img", { src, alt: "" }));
    }
    if (page === frame.contentDocument) printer.disabled = false;
  }

  function show(page) {
    const { name, value, type, selectionStart, selectionEnd } = root.contains(document.activeElement) ? document.activeElement : {};
    for (const [part, html] of Object.entries(page.parts)) replace(part, html);
    fill(page.fields);
    const focused = name && [...root.querySelectorAll("[name]")].find((one) => one.name === name && (type !== "checkbox" || one.value === value));
    if (focused && focused !== document.activeElement) {
      focused.focus({ preventScroll: true });
      if (type === "text") focused.setSelectionRange(selectionStart, selectionEnd);
    }
    words = page.words;
    root.lang = page.lang;
    frame.title = printer.textContent = words.printing;
    sheet.hidden = !page.sheet;
    if (page.sheet !== sheetShown) {
      printer.disabled = true;
      frame.style.visibility = "hidden"; // it holds the last sheet until the next has loaded
      frame.srcdoc = sheetShown = page.sheet;
    }
  }

  function download([name, content]) {
    const href = URL.createObjectURL(new Blob([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))]));
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  async function exchange() {
    const message = { draft, actions: actions.slice(0, (sent = actions.length)), lost: [] };
    let page = await ask(message, showProgress);
    while (page.needs) {
      const content = contentOf(page.needs).get();
      if (content === undefined) message.lost.push(page.needs);
      page = await ask({ ...message, contents: content === undefined ? {} : { [page.needs]: content } }, showProgress);
    }
    draft = page.draft;
    actions = actions.slice(sent);
    sent = 0;
    keep();
    page.downloads.forEach(download);
    return page;
  }

  // An answer is shown only if nothing has been done since it was asked for.
  async function update() {
    if (isAsking || isComposing) return;
    isAsking = true;
    try {
      const opensSheet = actions.some(({ name }) => name?.startsWith("member."));
      let page;
      do page = await exchange();
      while (actions.length);
      show(page);
      wait.end();
      delete root.dataset.withdrawn;
      status.replaceChildren();
      if (opensSheet) sheet.scrollIntoView({ block: "start" });
    } catch (error) {
      sent = 0;
      wait.giveUp();
      status.textContent = `${words.withdrawn} (${error.message})`;
    }
    isAsking = false;
  }

  function act(action, pause = 0) {
    if ("value" in action && actions.length > sent && actions.at(-1).name === action.name) actions.pop();
    actions.push(action);
    keep();
    wait.begin();
    if (pause && !isAsking) wait.extend();
    clearTimeout(timer);
    timer = setTimeout(update, pause);
  }

  const readFile = (file) => new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result.split("base64,")[1] ?? ""), onerror: reject });
    reader.readAsDataURL(file);
  });

  async function add(chosen) {
    const files = {}, refused = [];
    const refuse = (why, file) => refused.push(why.replace("{limit}", LARGEST).replace("{name}", () => file.name));
    for (const file of chosen) {
      const label = `${Date.now()} ${Math.random()}`;
      try {
        if (file.size > LARGEST * 1e6) refuse(words.tooLarge, file);
        else contentOf(label).set(await readFile(file)), (files[file.name] = label);
      } catch {
        refuse(words.unread, file);
      }
    }
    refusal.hidden = !refused.length;
    refusal.textContent = refused.join(" ");
    if (!refused.length) act({ files }); // a schedule without its forces would be another job
  }

  root.addEventListener("input", ({ target }) => {
    if (!target.name) return;
    let value = target.type === "checkbox" ? target.checked : target.value;
    if (target.name === "checks") value = [...root.querySelectorAll("[name=checks]:checked")].map((box) => box.value);
    act({ name: target.name, value }, target.type === "text" ? PAUSE : 0);
  });
  root.addEventListener("click", ({ target, detail }) => {
    const { name, dataset } = target.closest("button") ?? {};
    const field = dataset?.field && [...root.querySelectorAll("input")].find((one) => one.name === dataset.field);
    if (field) {
      field.closest("details")?.setAttribute("open", "");
      field.focus();
    }
    if (name && detail < 2) act({ name }); // the second click of a double one does nothing
  });
  root.addEventListener("compositionstart", () => (isComposing = true));
  root.addEventListener("compositionend", () => {
    isComposing = false;
    if (actions.length) timer = setTimeout(update, PAUSE);
  });
  picker.addEventListener("change", async () => {
    await add([...picker.files]);
    picker.value = ""; // so that a file which has changed can be given again
  });
  frame.addEventListener("load", () => {
    frame.style.visibility = "";
    dressSheet();
  });
  printer.addEventListener("click", () => frame.contentWindow.print());

  show(first);
  if (!kept) {
    wait.end();
    return Promise.resolve();
  }
  root.dataset.withdrawn = "";
  root.inert = true; // its fields are not yet the draft's
  wait.begin();
  showProgress(words.reading);
  return update().finally(() => (root.inert = false));
};
