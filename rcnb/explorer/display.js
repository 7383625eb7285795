// The answer, plot, drawing and working, as display.py words them. No number is worked out here.

const NARROW = 420; // px: a plot under this width is on a phone

// A slider changes a formula's numbers and seldom its tags. Retyping those is far quicker than building it again.
function retype(node, before, after) {
  const [old, now] = [before, after].map((html) => html.split(/(<[^>]*>)/).filter(Boolean));
  const isText = (part) => part[0] !== "<", isPlain = (part) => isText(part) && !part.includes("&");
  if (old.length !== now.length || !now.every((part, i) => part === old[i] || (isText(old[i]) && isPlain(part)))) return false;
  const [oldTexts, texts] = [old, now].map((parts) => parts.filter(isText)), nodes = [];
  for (const walker = document.createTreeWalker(node, NodeFilter.SHOW_TEXT); walker.nextNode(); ) nodes.push(walker.currentNode);
  if (nodes.length !== texts.length) return false;
  texts.forEach((text, i) => text === oldTexts[i] || (nodes[i].data = text));
  return true;
}

const lastHtml = new WeakMap();

function fill(node, html) {
  const before = lastHtml.get(node) ?? "";
  if (before !== html && !retype(node, before, html)) node.innerHTML = html;
  lastHtml.set(node, html);
}

function fitted(layout, width, height) {
  const isNarrow = width < NARROW;
  const legend = { ...layout.legend, font: { size: isNarrow ? 10 : 11 }, itemwidth: 30, maxheight: 0.36 };
  const margin = isNarrow ? { l: 44, r: 12, t: 4, b: 34 } : { l: 60, r: 14, t: 10, b: 44 };
  const fit = { ...layout, width, height, margin, legend, font: { size: isNarrow ? 10 : 12 } };
  if (isNarrow) fit.dragmode = false; // a finger scrolls the page
  return fit;
}

function makeDisplay(el) {
  el.innerHTML = `<div class="rcnb-answer" role="status"></div>
    <div class="rcnb-sheet" tabindex="0">
      <div class="rcnb-figures"><div class="rcnb-plot"></div><div class="rcnb-drawing"></div></div>
      <div class="rcnb-working"></div>
    </div>
    <div class="rcnb-tabs"></div>`;
  const part = (name) => el.querySelector(`.rcnb-${name}`);
  const [answer, sheet, plot, drawing, working, tabs] = ["answer", "sheet", "plot", "drawing", "working", "tabs"].map(part);
  let page, plotly, frame, isWaiting, size;

  // A narrow page has room for one of the three at a time.
  function choose(name) {
    el.dataset.tab = name;
    for (const tab of tabs.children) tab.setAttribute("aria-pressed", tab.name === name);
  }
  for (const name of ["plot", "drawing", "working"]) {
    tabs.append(Object.assign(document.createElement("button"), { name, type: "button", onclick: () => choose(name) }));
  }
  choose("plot");

  function draw() {
    sheet.hidden = tabs.hidden = !page.plot;
    fill(answer, page.answer);
    for (const tab of tabs.children) {
      fill(tab, page.tabs[tab.name]);
      tab.hidden = !page[tab.name];
    }
    if (page.plot && plotly && plot.clientWidth) {
      size = `${plot.clientWidth} ${plot.clientHeight}`;
      const { data, layout } = structuredClone(page.plot); // plotly writes into what it is given
      plotly.react(plot, data, fitted(layout, plot.clientWidth, plot.clientHeight), { displayModeBar: false });
    }
    fill(drawing, page.drawing);
    while (working.children.length > page.working.length) working.lastChild.remove();
    page.working.forEach((html, index) => {
      fill(working.children[index] ?? working.appendChild(document.createElement("div")), html);
    });
  }

  // A change is drawn at once. Of those that follow within the same frame, only the last is.
  function redraw() {
    isWaiting = frame !== undefined;
    if (isWaiting || !page) return;
    frame = requestAnimationFrame(() => {
      frame = undefined;
      if (isWaiting) redraw();
    });
    draw();
  }

  const sizing = new ResizeObserver(() => {
    if (plot.clientWidth && `${plot.clientWidth} ${plot.clientHeight}` !== size) redraw();
  });
  sizing.observe(plot);

  return {
    show(next) {
      page = next;
      redraw();
    },
    usePlotly(loaded) {
      plotly = loaded;
      redraw();
    },
    close() {
      cancelAnimationFrame(frame);
      sizing.disconnect();
      plotly?.purge(plot);
    },
  };
}
