// An explorer in a page. `send(action)` takes what the user did to actions.py, and `show(page)` brings what page.py says.
//
// A page that was worked out before the user's last action must not undo that action. So each action has a number, each
// page says which one it answers, and a control that still waits for its answer is left as the user set it.

function makeLink(send, explorer) {
  const sender = Math.random().toString(36).slice(2);
  let count = 0, unanswered = [], held; // `held` is a slider's latest move, kept back while an answer is on its way

  function post(action) {
    const numbered = { ...action, id: [sender, ++count] };
    unanswered.push(numbered);
    explorer.setAttribute("aria-busy", "true");
    send(numbered);
  }

  function flush() {
    const action = held;
    held = undefined;
    if (action) post(action);
  }

  return {
    flush,
    send(action) {
      const isMove = action.do === "slide";
      if (!isMove || held?.name !== action.name || held?.segment !== action.segment) flush();
      if (isMove && unanswered.length) held = action;
      else post(action);
    },
    heard(id) {
      if (id?.[0] === sender) unanswered = unanswered.filter((action) => action.id[1] > id[1]);
      if (!unanswered.length && !held) explorer.setAttribute("aria-busy", "false");
    },
    resume: () => unanswered.length || flush(),
    isPending: (how, name) => [...unanswered, held].some((action) => action?.do === how && action.name === name),
  };
}

function mountExplorer(el, send) {
  const top = element("div", "rcnb-bar rcnb-top"), segments = element("div", "rcnb-bar rcnb-segments"), groups = element("div");
  const buttons = element("div", "rcnb-bar"), saved = element("span", "rcnb-saved"), shown = element("div", "rcnb-display");
  const body = element("div", "rcnb-body", element("div", "rcnb-inputs", segments, groups), shown);
  const bottom = element("div", "rcnb-bar rcnb-bottom", buttons, saved);
  const explorer = element("div", "rcnb-explorer", element("div", "rcnb-frame", top, body, bottom));
  explorer.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys for itself
  saved.setAttribute("role", "status");
  el.replaceChildren(explorer);

  const link = makeLink(send, explorer), display = makeDisplay(shown);
  const showTop = makeBar(top, link), showSegments = makeBar(segments, link), showButtons = makeBar(buttons, link);
  const showGroups = makeList(groups, (group) => group.key, () => makeGroup(link));

  function show(page) {
    link.heard(page.answers);
    explorer.lang = page.lang;
    display.show(page);
    showTop(page.bar);
    showSegments(page.segments);
    showGroups(page.groups);
    showButtons(page.buttons ?? []);
    setText(saved, page.saved ?? "");
    bottom.hidden = !page.buttons;
    link.resume();
  }

  return { show, usePlotly: display.usePlotly, close: display.close };
}
