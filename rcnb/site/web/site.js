// Brings a page of `rcnb site` to life. Each part is first shown as it was built, and then asks Python for all else.
(() => {
  const root = document.documentElement, status = document.querySelector(".site-status");
  const headAsBuilt = document.head.cloneNode(true);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const dataOf = (node) => JSON.parse(node.querySelector("script[type='application/json']").textContent);

  // What is on the page no longer follows its controls, and site.css hides it.
  function fail(error) {
    root.dataset.page = "failed";
    status.querySelector(".site-reason").textContent = error.message;
    throw error;
  }
  const call = (name, keywords) => rcnbRuntime.call(`rcnb.${name}`, keywords).catch(fail);

  // plotly.js and the maths font. Python is asked for first, so that it starts in its worker meanwhile.
  async function loadFigures() {
    const files = await rcnbRuntime.files("figures");
    document.fonts.add(new FontFace("rcnb math", files.get("math.ttf").slice()));
    for (const name of ["plotly.min.js", "rcnb.js"]) {
      const src = URL.createObjectURL(new Blob([files.get(name)], { type: "text/javascript" }));
      await new Promise((onload, onerror) => document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror })));
      URL.revokeObjectURL(src);
    }
  }

  function setLink(link) {
    try {
      history.replaceState(null, "", `${location.href.split("#")[0]}${link && "#"}${link}`);
    } catch {} // a sandboxed frame may not
  }

  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      prompt("", text); // a page in an LMS, or on plain http, has no clipboard
    }
  }

  // This page as it was built, but opening at the present case.
  function saveCopy(holder, data) {
    const copied = root.cloneNode(false);
    const body = document.body.cloneNode(false);
    body.append(...all("body > :is(header, main, footer, script)").map((node) => node.cloneNode(true)));
    copied.append(headAsBuilt.cloneNode(true), body);
    delete copied.dataset.page;
    delete copied.dataset.rcnb;
    copied.querySelector(".site-explorer > div").replaceChildren();
    copied.querySelector(".site-explorer > script").textContent = JSON.stringify(data).replaceAll("<", "\\u003c");
    const href = URL.createObjectURL(new Blob(["<!DOCTYPE html>\n", copied.outerHTML], { type: "text/html" }));
    Object.assign(document.createElement("a"), { href, download: holder.dataset.file }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  function explorer(holder, index) {
    const data = dataOf(holder), key = `${index}`, hasLink = data.start.buttons.length > 0;
    const view = mountExplorer(holder.querySelector("div"), send);
    let linking;

    function show(page) {
      view.show(page);
      clearTimeout(linking); // browsers limit how often an address may change
      if (hasLink) linking = setTimeout(setLink, 250, page.link);
    }

    async function send(action) {
      const page = await call("site.explorers.act", { key, action });
      show(page);
      if (action.do === "copy") copy(`${location.href.split("#")[0]}#${page.link}`);
      if (action.do === "save") saveCopy(holder, { ...data, page: { ...page, answers: null, saved: "" } });
    }

    // Until Python has read a link, the page holds another case than the link's, and shows none.
    async function open(link) {
      clearTimeout(linking);
      holder.classList.toggle("site-waiting", link !== data.page.link || root.dataset.page === "alive");
      const page = await call("site.explorers.start", { ...data.start, key, case: link });
      document.activeElement?.closest(".site-waiting") && document.activeElement.blur();
      view.show(page);
      holder.classList.remove("site-waiting");
    }

    view.show(data.page);
    if (hasLink) addEventListener("hashchange", () => open(location.hash.slice(1)));
    return { view, opened: open((hasLink && location.hash.slice(1)) || data.page.link) };
  }

  // One drawing is asked for at a time, and always for where the sliders are by then.
  function mechanism(holder) {
    const data = dataOf(holder), sliders = [...holder.querySelectorAll("input")], scene = holder.querySelector(".site-scene");
    const settings = () => JSON.stringify(Object.fromEntries(sliders.map((slider) => [slider.name, slider.valueAsNumber])));
    let drawn, isDrawing = false;

    async function redraw() {
      if (isDrawing) return;
      isDrawing = true;
      while (drawn !== settings()) {
        drawn = settings();
        const next = document.createElement("div");
        next.innerHTML = await call("site.scenes.draw", { ...data, values: JSON.parse(drawn) });
        await Promise.allSettled([...next.querySelectorAll("img")].map((image) => image.decode())); // or it flickers
        scene.replaceChildren(...next.childNodes);
      }
      isDrawing = false;
      scene.ariaBusy = "false";
    }

    holder.addEventListener("input", ({ target }) => {
      target.nextElementSibling.value = target.value;
      scene.ariaBusy = "true";
      redraw();
    });
    return redraw();
  }

  // The link holds the problem's number, so that a class can be sent to the same one.
  function problems(holder) {
    const data = dataOf(holder), place = holder.querySelector(".site-problem"), number = holder.querySelector(".site-number");
    const linked = () => new URLSearchParams(location.hash.slice(1)).get("problem") || data.seed;
    let wanted = data.seed;

    async function open() {
      if (wanted === linked()) return;
      const seed = (wanted = linked());
      holder.classList.add("site-waiting");
      const form = await call("exercises.form.drawn", { ...data, seed });
      if (seed !== wanted) return;
      place.innerHTML = form;
      number.textContent = seed;
      holder.classList.remove("site-waiting");
    }

    holder.querySelector(".site-another").addEventListener("click", () => {
      location.hash = `problem=${(parseInt(wanted, 10) || 0) + 1}`;
    });
    addEventListener("hashchange", open);
    return open();
  }

  root.dataset.page = "starting";
  const python = rcnbRuntime.start().catch(fail);
  const explorers = all(".site-explorer").map(explorer);
  const figures = loadFigures().then(() => explorers.forEach(({ view }) => view.usePlotly(Plotly)), fail);
  const parts = [...explorers.map(({ opened }) => opened), ...all(".site-mechanism").map(mechanism), ...all(".site-problems").map(problems)];
  Promise.all([python, figures, ...parts]).then(() => (root.dataset.page = "alive"), () => {});
})();
