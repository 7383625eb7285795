// The answer, plot, drawing and working, as display.py words them. No number is worked out here.

const REST = 200; // ms
const PRINTED = [640, 300]; // px: the plot on paper, as explorer.css has it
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
  const margin = isNarrow ? { l: 52, r: 12, t: 4, b: 34 } : { l: 60, r: 14, t: 10, b: 44 };
  const fit = { ...layout, width, height, margin, legend, font: { size: isNarrow ? 10 : 12 } };
  if (isNarrow) fit.dragmode = false; // a finger scrolls the page
  if (height < 190) fit.showlegend = false; // or it would leave the curves no room
  return fit;
}

function makeDisplay(el, link) {
  el.innerHTML = `<div class="rcnb-answer" role="status"></div>
    <div class="rcnb-sheet" tabindex="0">
      <div class="rcnb-figures"><div class="rcnb-plot"></div><div class="rcnb-drawing"></div></div>
      <div class="rcnb-working"></div>
    </div>
    <div class="rcnb-tabs"></div>`;
  const part = (name) => el.querySelector(`.rcnb-${name}`);
  const [answer, sheet, plot, drawing, working, tabs] = ["answer", "sheet", "plot", "drawing", "working", "tabs"].map(part);
  let page, plotly, frame, isWaiting, size, plotted, resting, isNarrow = false;
  let instead; // what stands for an answer that is not that of the inputs shown

  answer.addEventListener("click", ({ target }) => target.dataset.do && link.send({ do: target.dataset.do }));

  // A narrow page has room for one of the three at a time.
  function choose(name) {
    el.dataset.tab = name;
    for (const tab of tabs.children) tab.setAttribute("aria-pressed", tab.name === name);
  }
  for (const name of ["plot", "drawing", "working"]) {
    tabs.append(Object.assign(document.createElement("button"), { name, type: "button", onclick: () => (choose(name), resized()) }));
  }
  choose("plot");

  function drawPlot(width, height) {
    const wanted = JSON.stringify(page.plot);
    if (wanted === plotted && size === `${width} ${height}`) return;
    size = undefined; // a plot that is hidden is drawn when it shows
    if (!page.plot || !plotly || !width) return;
    [plotted, size] = [wanted, `${width} ${height}`];
    const { data, layout } = JSON.parse(wanted); // a copy, as plotly writes into what it is given
    plotly.react(plot, data, fitted(layout, width, height), { displayModeBar: false });
  }

  function draw() {
    const [width, height] = page.plot && !sheet.hidden ? [plot.clientWidth, plot.clientHeight] : []; // before any change
    sheet.hidden = tabs.hidden = !page.plot;
    fill(answer, instead ?? page.answer + page.notices);
    for (const tab of tabs.children) {
      fill(tab, page.tabs[tab.name]);
      tab.hidden = !page[tab.name];
    }
    drawPlot(width ?? plot.clientWidth, height ?? plot.clientHeight);
    fill(drawing, page.drawing);
    while (!page.is_partial && working.children.length > page.working.length) working.lastChild.remove();
    page.working.forEach((html, index) => {
      fill(working.children[index] ?? working.appendChild(document.createElement("div")), html);
    });
    // While a slider moves, only the steps in view follow it. The others are blank until it rests.
    [...working.children].forEach((block, index) => block.classList.toggle("rcnb-behind", index >= page.working.length));
    clearTimeout(resting);
    if (page.is_partial) resting = setTimeout(() => link.isWaiting() || link.ask({ do: "whole" }), REST);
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

  function resized() {
    if (plot.clientWidth && `${plot.clientWidth} ${plot.clientHeight}` !== size) redraw();
    const wanted = el.dataset.tab === "working" && el.clientWidth < NARROW + 100;
    if (el.clientWidth && wanted !== isNarrow) link.ask({ do: "narrow", value: (isNarrow = wanted) });
  }
  const sizing = new ResizeObserver(resized);
  sizing.observe(plot);
  sizing.observe(el);
  const printing = () => page && drawPlot(...PRINTED);
  addEventListener("beforeprint", printing);
  addEventListener("afterprint", resized);

  return {
    show(next) {
      page = next;
      redraw();
    },
    // `why` is "typing" or "waiting". With none, the answer comes back.
    withdraw(why) {
      if (el.dataset.withdrawn === why) return;
      answer.style.minHeight = why === "typing" ? `${answer.offsetHeight}px` : ""; // so that the figures stay put
      if (why) el.dataset.withdrawn = why;
      else delete el.dataset.withdrawn;
      instead = { typing: `<p><strong class="rcnb-headline">…</strong> ${page.typing}</p>`, waiting: page.withdrawn }[why];
      fill(answer, instead ?? page.answer + page.notices);
    },
    blocksInView() {
      if (!working.offsetParent) return 0;
      const foot = sheet.getBoundingClientRect().bottom + 100; // px more, for steps that become shorter
      const first = [...working.children].findIndex((block) => block.getBoundingClientRect().top > foot);
      return first < 0 ? undefined : first;
    },
    usePlotly(loaded) {
      plotly = loaded;
      redraw();
    },
    close() {
      cancelAnimationFrame(frame);
      clearTimeout(resting);
      sizing.disconnect();
      removeEventListener("beforeprint", printing);
      removeEventListener("afterprint", resized);
      plotly?.purge(plot);
    },
  };
}
