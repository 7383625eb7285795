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

  const address = (link) => `${location.href.split("#")[0]}${link && "#"}${link}`;

  function setEntry(state, url) {
    try {
      history.replaceState(state, "", url);
    } catch {} // a sandboxed frame may not
  }

  // Safari lets a page write to the clipboard only during the click. So the write begins at once, with a promise.
  async function copy(promised) {
    try {
      const blob = promised.then((text) => new Blob([text], { type: "text/plain" }));
      await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
      return true;
    } catch {
      prompt("", await promised); // a page in an LMS, or on plain http, has no clipboard
      return false;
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

  // Each entry of the tab's history has a case of its own, which a reload and Back bring back.
  function explorer(holder, index) {
    const data = dataOf(holder), key = `${index}`, hasLink = data.start.buttons.length > 0;
    let view, plotly, entry, linking;

    async function open() {
      if (hasLink && !history.state?.rcnb) setEntry({ rcnb: Math.random().toString(36).slice(2) }, location.href);
      const mine = (entry = { id: hasLink ? (history.state?.rcnb ?? location.hash) : "" });
      const link = (hasLink && location.hash.slice(1)) || data.page.link;

      async function send(action) {
        const answer = call("site.explorers.act", { key, action });
        const copying = action.do === "copy" && copy(answer.then((page) => address(page.link)));
        const page = await answer;
        if (entry !== mine) return;
        const shown = (latest = copying ? { ...page, saved: "" } : page);
        view.show(shown);
        clearTimeout(linking); // browsers limit how often an address may change
        const setLink = () => entry === mine && history.state?.rcnb === mine.id && setEntry(history.state, address(page.link));
        if (hasLink && action.id) action.do === "slide" ? (linking = setTimeout(setLink, 250)) : setLink();
        if (action.do === "save") saveCopy(holder, { ...data, page: { ...page, answers: null, saved: "" } });
        if (copying && (await copying) && latest === shown && entry === mine) view.show(page);
      }

      // Until Python has read a link, the page holds another case than the link's, and shows none.
      let latest;
      holder.classList.toggle("site-waiting", link !== data.page.link);
      const started = call("site.explorers.start", { ...data.start, key, case: link });
      view?.close();
      view = mountExplorer(holder.querySelector("div"), send, data.page, rcnbKeep.inTab(`${location.pathname} ${key} ${mine.id}`));
      if (plotly) view.usePlotly(plotly);
      const page = await started;
      if (entry !== mine) return;
      view.show(page);
      holder.classList.remove("site-waiting");
    }

    if (hasLink) addEventListener("popstate", () => history.state?.rcnb === entry.id || open());
    return { opened: open(), usePlotly: (loaded) => view.usePlotly((plotly = loaded)) };
  }

  // One drawing is asked for at a time, and always for where the sliders are by then.
  function mechanism(holder) {
    const data = dataOf(holder), sliders = [...holder.querySelectorAll("input")], scene = holder.querySelector(".site-scene");
    const settings = () => JSON.stringify(Object.fromEntries(sliders.map((slider) => [slider.name, slider.valueAsNumber])));
    const wait = rcnbWait(scene, () => (scene.dataset.withdrawn = holder.dataset.withdrawn));
    let drawn, isDrawing = false;

    async function redraw() {
      if (isDrawing) return;
      isDrawing = true;
      while (drawn !== settings()) {
        drawn = settings();
        const next = document.createElement("div");
        next.innerHTML = await call("site.scenes.draw", { ...data, values: JSON.parse(drawn) });
        await Promise.allSettled([...next.querySelectorAll("img")].map((image) => image.decode())); // or it flickers
        next.querySelectorAll("img").forEach(markLarge);
        scene.replaceChildren(...next.childNodes);
        wait.extend();
      }
      isDrawing = false;
      wait.end();
      delete scene.dataset.withdrawn;
    }

    holder.addEventListener("input", ({ target }) => {
      target.nextElementSibling.value = target.value;
      wait.begin();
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
      place.querySelector(".rcnb-problem").dispatchEvent(new Event("rcnb-problem", { bubbles: true }));
      number.textContent = seed;
      holder.classList.remove("site-waiting");
    }

    holder.querySelector(".site-another").addEventListener("click", () => {
      location.hash = `problem=${(parseInt(wanted, 10) || 0) + 1}`;
    });
    addEventListener("hashchange", open);
    return open();
  }

  function job(holder) {
    const { papers, first } = dataOf(holder);
    const ask = (message, follow) => {
      follow(first.words.reading);
      return rcnbRuntime.call("rcnb.job.page.answer", { papers, message }, follow);
    };
    const mounted = mountJob(holder.querySelector("div"), first, ask, figures.then(() => Plotly), location.pathname);
    // An empty call has Python compile the reader while the files are being chosen.
    return Promise.all([mounted, call("job.page.answer", { papers, message: { draft: first.draft, actions: [] } })]);
  }

  // site.css does not let a phone shrink these.
  const markLarge = (image) => image.classList.toggle("site-large", image.naturalWidth > 520);
  for (const cell of all("main td:not(.rcnb-explorer *)")) cell.classList.toggle("site-wordy", /[\u3000-\u9fff]{5}/.test(cell.textContent));
  all("main img").forEach(markLarge);
  document.addEventListener("load", ({ target }) => target.localName === "img" && markLarge(target), true);

  root.dataset.page = "starting";
  const python = rcnbRuntime.start().catch(fail);
  const explorers = all(".site-explorer").map(explorer);
  const figures = loadFigures().then(() => explorers.forEach((one) => one.usePlotly(Plotly)), fail);
  const parts = [...explorers.map(({ opened }) => opened), ...all(".site-mechanism").map(mechanism), ...all(".site-problems").map(problems)];
  Promise.all([python, figures, ...parts, ...all(".site-job").map(job)]).then(() => (root.dataset.page = "alive"), () => {});
})();
