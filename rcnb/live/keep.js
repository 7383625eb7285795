// What a person typed is kept in the browser until they discard it. Every page and widget keeps it through this.
self.rcnbKeep ??= (() => {
  const PREFIX = "rcnb-kept-1 "; // with the version of what is stored

  // A browser may refuse a page any storage. Then a value lasts as long as the page.
  function store(storageName) {
    const unstored = new Map();
    return (key) => ({
      get() {
        if (unstored.has(key)) return unstored.get(key);
        try {
          return JSON.parse(self[storageName].getItem(PREFIX + key)) ?? undefined;
        } catch {
          return undefined;
        }
      },
      set(value) {
        try {
          self[storageName].setItem(PREFIX + key, JSON.stringify(value));
          unstored.delete(key);
        } catch {
          unstored.set(key, value);
        }
      },
    });
  }

  const inTab = store("sessionStorage"), inBrowser = store("localStorage");

  // Keeps the inputs and menus of a form, and fills in what was kept. `changed` is called when it changes any of them.
  // Each field is stored alone, so a second tab cannot write over what it did not touch.
  function fields(key, nodes, changed = () => {}) {
    const places = nodes.map((node, index) => {
      const earlier = nodes.slice(0, index).filter((other) => other.name === node.name);
      return inBrowser(JSON.stringify([key, node.name, earlier.length]));
    });

    function recall() {
      let isChanged = false;
      nodes.forEach((node, index) => {
        const value = places[index].get();
        if (value === undefined || value === node.value) return;
        node.value = value;
        isChanged = true;
      });
      if (isChanged) changed();
    }

    function write(values) {
      places.forEach((place, index) => place.set(values[index]));
      recall();
    }

    nodes.forEach((node, index) => node.addEventListener("input", () => places[index].set(node.value)));
    for (const event of ["storage", "pageshow"]) addEventListener(event, () => nodes[0]?.isConnected && recall());
    recall();
    return {
      write,
      isNew: () => places.every((place) => place.get() === undefined),
      // Empties the fields, and gives the function that puts them back.
      discard() {
        const before = nodes.map((node) => node.value);
        write(nodes.map(() => ""));
        return () => write(nodes.map((node, index) => node.value || before[index]));
      },
    };
  }

  return { inTab, inBrowser, fields };
})();
