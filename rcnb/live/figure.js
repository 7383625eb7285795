// The view of SliderFigure. It watches the sliders in the page, so it knows when the kernel has not followed them.
async function render({ model, el }) {
  const feed = await feedOf(model), content = () => feed.get("content");
  const sliders = await Promise.all(Object.keys(content().drawn_at).map((id) => model.widget_manager.get_model(id)));
  const isFollowing = () => sliders.every((slider) => slider.get("index") === content().drawn_at[slider.model_id]);
  const wait = rcnbWait(el, () => {
    const words = Object.assign(document.createElement("p"), { className: "rcnb-withdrawn", role: "status" });
    words.textContent = `⚠ ${content().withdrawn}`;
    words.style.minHeight = `${el.firstElementChild?.offsetHeight ?? 0}px`; // so that the page does not jump
    el.replaceChildren(words);
  });

  function show() {
    if (isFollowing()) wait.end();
    else wait.extend();
    if (!wait.isOver()) el.innerHTML = content().html;
  }
  const moved = () => (isFollowing() ? show() : wait.begin());

  feed.on("change:content", show);
  for (const slider of sliders) slider.on("change:index", moved);
  show();
  return () => {
    wait.end();
    feed.off("change:content", show);
    for (const slider of sliders) slider.off("change:index", moved);
  };
}
export default { render };
