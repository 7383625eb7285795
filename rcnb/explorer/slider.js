// A slider that reports only what a pointer or a key did to it. Being shown a value or new ends reports nothing.

function makeSlider(moved, released) {
  const track = document.createElement("div");
  track.className = "rcnb-slider";
  track.tabIndex = 0;
  track.setAttribute("role", "slider");
  track.append(document.createElement("span"));
  const keys = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10, Home: -Infinity, End: Infinity };
  let scale, position, dragging = false;

  const valueAt = (steps) => Number((steps * scale.step).toPrecision(12));

  function place(steps) {
    position = Math.min(Math.max(steps, scale.first), scale.last);
    track.style.setProperty("--share", (position - scale.first) / (scale.last - scale.first || 1));
    track.setAttribute("aria-valuemin", valueAt(scale.first));
    track.setAttribute("aria-valuemax", valueAt(scale.last));
    track.setAttribute("aria-valuenow", valueAt(position));
  }

  function move(steps) {
    const before = position;
    place(steps);
    if (position !== before) moved(valueAt(position));
  }

  function follow(event) {
    const box = track.getBoundingClientRect();
    move(Math.round(scale.first + ((event.clientX - box.left) / box.width) * (scale.last - scale.first)));
  }

  // A finger that lands here may be scrolling the list, so a touch counts only once it has gone sideways.
  let start;
  track.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    track.setPointerCapture(event.pointerId);
    track.focus({ preventScroll: true }); // takes a value that is being typed first
    start = event;
    dragging = event.pointerType !== "touch";
    if (dragging) follow(event);
  });
  track.addEventListener("pointermove", (event) => {
    if (!start) return;
    dragging ||= Math.abs(event.clientX - start.clientX) > Math.max(6, Math.abs(event.clientY - start.clientY));
    if (dragging) follow(event);
  });
  track.addEventListener("pointerup", (event) => start && follow(event));
  track.addEventListener("lostpointercapture", () => {
    start = undefined;
    dragging = false;
    released();
  });
  track.addEventListener("keydown", (event) => {
    if (!(event.key in keys)) return;
    event.preventDefault();
    move(position + keys[event.key]);
  });
  track.addEventListener("keyup", released);

  function show(wanted) {
    if (dragging) return;
    // The ends follow the value, but not while this slider is what moves it.
    const isMover = scale && document.activeElement === track && valueAt(position) === wanted.value;
    if (isMover) return;
    scale = wanted;
    place(wanted.position);
  }

  return { node: track, show };
}
