// An answer is shown only with the inputs that it was computed from. Every page and widget waits for one through this.
//
// `node` is busy from `begin()` to `end()`. If the wait is long enough to mislead, `withdraw()` is called: it takes the
// answer away, and says why.
self.rcnbWait ??= (node, withdraw) => {
  const PATIENCE = 1200; // ms
  let timer, isOver = false;

  function giveUp() {
    clearTimeout(timer);
    isOver = true;
    withdraw();
  }

  return {
    giveUp,
    isOver: () => isOver,
    begin() {
      node.setAttribute("aria-busy", "true");
      timer ??= setTimeout(giveUp, PATIENCE);
    },
    // An answer has come, and a later one is on its way, as while a slider is dragged.
    extend() {
      clearTimeout(timer);
      timer = setTimeout(giveUp, PATIENCE);
    },
    end() {
      clearTimeout(timer);
      timer = undefined;
      isOver = false;
      node.setAttribute("aria-busy", "false");
    },
  };
};
