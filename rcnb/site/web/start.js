// Runs rcnb in a worker, so that the page never freezes. No number is worked out in JavaScript.
//   await rcnbRuntime.call("rcnb.module.function", {keyword: value})
// With a function as a third argument, Python's function also gets the keyword `progress`, which calls it.
// The attribute data-rcnb of <html> tells how far it is: starting, alive or failed.
self.rcnbRuntime ??= (() => {
  const here = document.currentScript.src;

  // The files of a pack, by name. runtime.py has the format.
  async function unpack(text) {
    const letters = new TextEncoder().encode(text), words = new Uint32Array((letters.length - 1) / 5);
    const digits = Uint8Array.from({ length: 127 }, (_, code) => code - 40 - (code > 60) - (code > 92)); // no < or \
    for (let index = 0, at = 1; index < words.length; index++) {
      for (let place = 0; place < 5; place++) words[index] = Math.imul(words[index], 85) + digits[letters[at++]];
    }
    const packed = new Response(new Uint8Array(words.buffer, 0, words.byteLength - Number(text[0])));
    const buffer = await new Response(packed.body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
    const bytes = new Uint8Array(buffer), files = new Map();
    let at = bytes.indexOf(10) + 1;
    for (const [name, size] of JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)))) {
      files.set(name, bytes.subarray(at, at + size));
      at += size;
    }
    return files;
  }

  // The text of this function, with that of unpack, is the worker's script.
  function serve() {
    const base64 = (bytes) => bytes.toBase64?.() ?? btoa(Array.from(bytes, (code) => String.fromCharCode(code)).join(""));
    const module = (bytes) => import(`data:text/javascript;base64,${base64(bytes)}`);
    let answer;

    async function boot(packs) {
      const unpacking = unpack(packs.library), files = await unpack(packs.pyodide);
      self.fetch = async (url) =>
        new Response(files.get(`${url}`.split("/").pop()), { headers: { "Content-Type": "application/wasm" } });
      const [loader, core] = await Promise.all([module(files.get("pyodide.mjs")), module(files.get("pyodide.asm.mjs"))]);
      const pyodide = await loader.loadPyodide({
        indexURL: "memory://runtime/",
        createPyodideModule: core.default,
        lockFileContents: { info: { abi_version: "2026_0", arch: "wasm32" }, packages: {} },
        env: { PYTHONDONTWRITEBYTECODE: "1" },
      });
      for (const [name, bytes] of await unpacking) {
        const path = `/rcnb/${name}`;
        pyodide.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
        pyodide.FS.writeFile(path, bytes, { canOwn: true });
      }
      pyodide.runPython(pyodide.FS.readFile("/rcnb/rcnb/site/boot.py", { encoding: "utf8" }));
      answer = pyodide.pyimport("rcnb.site.calls").answer;
    }

    // Pyodide only warns where the browser cannot run it, and would wait for ever.
    const instantiate = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = (...given) =>
      instantiate(...given).catch((error) => {
        postMessage({ id: 0, error: `${error}` });
        throw error;
      });

    self.onmessage = async ({ data: { id, packs, name, keywords, isFollowed } }) => {
      const tell = isFollowed ? (progress) => postMessage({ id, progress }) : undefined;
      try {
        postMessage({ id, ...(packs ? await boot(packs) : JSON.parse(answer(name, keywords, tell))) });
      } catch (error) {
        postMessage({ id, error: `${error}` });
      }
    };
  }

  // A pack's text: from this page if it holds it, or else from the script of that name in `folder`.
  async function packText(name, folder = here) {
    if (!self.rcnbPacks?.[name] && document.readyState === "loading" && !folder) {
      await new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
    }
    if (!self.rcnbPacks?.[name]) {
      const script = Object.assign(document.createElement("script"), { src: new URL(`${name}.js`, folder) });
      await new Promise((resolve) => {
        script.onload = script.onerror = resolve;
        document.head.append(script);
      });
    }
    const text = self.rcnbPacks?.[name];
    if (!text) throw new Error(`${name}.js is missing`);
    delete self.rcnbPacks[name];
    return text;
  }

  const waiting = new Map();
  let worker, starting, count = 0;

  function ask(message, follow) {
    return new Promise((resolve, reject) => {
      waiting.set(count, { resolve, reject, follow });
      worker.postMessage({ id: count++, ...message });
    });
  }

  async function boot() {
    document.documentElement.dataset.rcnb = "starting";
    try {
      const [pyodide, library] = await Promise.all([packText("pyodide"), packText("library")]);
      // From a disk, Chromium starts no module worker from a blob, and WebKit imports none. All take data addresses.
      worker = new Worker(`data:text/javascript,${encodeURIComponent(`${unpack}\n(${serve})();`)}`, { type: "module" });
      worker.onmessage = ({ data }) => {
        const asker = waiting.get(data.id);
        if (data.progress) return asker?.follow(JSON.parse(data.progress));
        waiting.delete(data.id);
        if (data.error) asker?.reject(new Error(data.error));
        else asker?.resolve(data.result);
      };
      worker.onerror = (event) => waiting.forEach(({ reject }) => reject(new Error(event.message ?? "no worker")));
      await ask({ packs: { pyodide, library } });
      document.documentElement.dataset.rcnb = "alive";
    } catch (error) {
      document.documentElement.dataset.rcnb = "failed";
      throw error;
    }
  }

  const start = () => (starting ??= boot());

  async function call(name, keywords = {}, follow = undefined) {
    await start();
    return ask({ name, keywords: JSON.stringify(keywords), isFollowed: Boolean(follow) }, follow);
  }

  return { start, call, files: async (name) => unpack(await packText(name)) };
})();
