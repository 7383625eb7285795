// The menu and the title of `rcnb app`. The tab keeps the choice, for a reload.
async function render({ model, el }) {
  const feed = await feedOf(model), content = () => feed.get("content"), kept = rcnbKeep.inTab("app choice");
  el.innerHTML = '<div class="rcnb-menu"></div><div class="rcnb-title"></div>';
  const [menu, title] = el.children;
  const wait = rcnbWait(el, () => content().chosen && (title.innerHTML = content().withdrawn));

  function choose(label) {
    kept.set(label);
    if (label !== content().chosen) wait.begin();
    feed.send({ choose: label, locale: rcnbKeep.inTab("app locale").get() });
  }

  function show() {
    if (content().chosen === kept.get()) wait.end();
    title.innerHTML = content().head;
    content().labels.forEach(([label, words], index) => {
      menu.children[index].textContent = words;
      menu.children[index].setAttribute("aria-pressed", label === content().chosen);
    });
  }

  const labels = content().labels.map(([label]) => label);
  for (const label of labels) {
    menu.append(Object.assign(document.createElement("button"), { type: "button", onclick: () => choose(label) }));
  }
  feed.on("change:content", show);
  choose(labels.includes(kept.get()) ? kept.get() : labels[0]);
  show();
  return () => feed.off("change:content", show);
}
export default { render };
