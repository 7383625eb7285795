// An explorer in a page. `send(action)` takes what the user did to actions.py, and `show(page)` brings what page.py says.
//
// A page that was worked out before the user's last action must not undo that action. So each action has a number, each
// page says which one it answers, and a control that still waits for its answer is left as the user set it.

// `changed` is called whenever the user has done something.
function makeLink(send, changed) {
  const sender = Math.random().toString(36).slice(2);
  let count = 0, unanswered = [], isClosed = false;
  let held; // a slider's latest move, kept back while an answer is on its way
  let draft; // what is being typed

  // For what changes no input, and so needs no waiting for.
  function ask(action) {
    try {
      if (!isClosed) send(action);
    } catch {} // the kernel is gone, which the wait will tell
  }

  function post(action) {
    const numbered = { ...action, id: [sender, ++count] };
    unanswered.push(numbered);
    ask(numbered);
  }

  function flush() {
    const action = held;
    held = undefined;
    if (action) post(action);
  }

  return {
    ask,
    flush,
    send(action) {
      const isMove = action.do === "slide";
      if (!isMove || held?.name !== action.name || held?.segment !== action.segment) flush();
      if (isMove && unanswered.length) held = action;
      else post(action);
      if (!isClosed) changed();
    },
    draft(action) {
      draft = action;
      if (!isClosed) changed();
    },
    // Whether the page answers one of ours.
    heard(id) {
      const before = unanswered.length;
      if (id?.[0] === sender) unanswered = unanswered.filter((action) => action.id[1] > id[1]);
      return unanswered.length < before;
    },
    resume: () => unanswered.length || flush(),
    close: () => (isClosed = true),
    pending: () => [...unanswered, held, draft].filter(Boolean),
    isWaiting: () => Boolean(unanswered.length || held),
    isTyping: () => draft?.do === "type",
    isPending: (how, name) => [...unanswered, held].some((action) => action?.do === how && action.name === name),
  };
}

// `here` is where this explorer is kept for a reload, if nothing else outlives the page. It has `get` and `set`.
function mountExplorer(el, send, first, here) {
  const top = element("div", "rcnb-bar rcnb-top"), view = element("div", "rcnb-bar rcnb-view");
  const segments = element("div", "rcnb-bar rcnb-segments"), groups = element("div");
  const buttons = element("div", "rcnb-bar"), saved = element("span", "rcnb-saved"), shown = element("div", "rcnb-display");
  const body = element("div", "rcnb-body", element("div", "rcnb-inputs", segments, groups), shown);
  const bottom = element("div", "rcnb-bar rcnb-bottom", buttons, saved);
  const explorer = element("div", "rcnb-explorer", element("div", "rcnb-frame", top, view, body, bottom));
  explorer.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys for itself
  saved.setAttribute("role", "status");
  el.replaceChildren(explorer);

  const sendWithView = (action) => send(action.do === "slide" ? { ...action, blocks_in_view: display.blocksInView() } : action);
  const link = makeLink(sendWithView, acted), display = makeDisplay(shown, link), wait = rcnbWait(explorer, withdraw);
  const [showTop, showView, showSegments, showButtons] = [top, view, segments, buttons].map((bar) => makeBar(bar, link));
  const showGroups = makeList(groups, (group) => group.key, () => makeGroup(link));
  const lastTime = rcnbKeep.inBrowser(`explorer ${first.model}`);
  let page, isTouched = false, isEdited = false;

  function withdraw() {
    const isResuming = link.isPending("resume");
    explorer.classList.toggle("rcnb-resuming", isResuming); // its inputs are not yet the user's
    if (wait.isOver()) display.withdraw("waiting");
    else display.withdraw(link.isTyping() ? "typing" : undefined);
  }

  // At once, and with what Python has not yet heard, as the page may be left at any moment.
  function keep() {
    if (link.isPending("resume")) return;
    const stored = { kept: page.kept, pending: link.pending() };
    if (isTouched) here?.set(stored);
    if (isEdited) lastTime.set(stored);
  }

  function acted() {
    isTouched = true;
    isEdited ||= link.pending().some((action) => ["type", "slide", "undo", "redo"].includes(action.do));
    if (link.isWaiting()) wait.begin();
    setText(saved, "");
    withdraw();
    keep();
  }

  function show(next) {
    page = next;
    const isAnswer = link.heard(page.answers);
    if (!link.isWaiting()) wait.end();
    else if (isAnswer) wait.extend();
    explorer.lang = page.lang;
    display.show(page);
    withdraw();
    showTop(page.bar);
    showView(page.view);
    showSegments(page.segments);
    showGroups(page.groups);
    showButtons(page.buttons ?? []);
    setText(saved, link.isWaiting() ? "" : (page.saved ?? ""));
    bottom.hidden = !page.buttons;
    link.resume();
    keep();
  }

  const stored = here?.get(), earlier = lastTime.get();
  show(first);
  if (stored) link.send({ do: "resume", value: stored });
  if (earlier && !stored) link.ask({ do: "offer", value: earlier });

  function close() {
    link.close();
    wait.end();
    display.close();
  }
  return { show, usePlotly: display.usePlotly, close };
}
