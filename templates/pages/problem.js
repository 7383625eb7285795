// Carries what is typed in a problem's form to the library, and to a file. It marks nothing itself.
(() => {
  const problemOf = (form) => JSON.parse(form.dataset.problem);
  const fieldsOf = (form) => [...form.querySelectorAll(".rcnb-entry :is(input, select)")];
  const verdictOf = (form) => form.querySelector(".rcnb-verdict");

  // By step; a list where a step has a field for each segment.
  function answersOf(form) {
    const lists = new Map();
    for (const field of fieldsOf(form)) lists.set(field.name, [...(lists.get(field.name) ?? []), field.value]);
    return Object.fromEntries([...lists].map(([name, list]) => [name, list.length > 1 ? list : list[0]]));
  }

  function tell(form, text) {
    verdictOf(form).className = "rcnb-verdict";
    verdictOf(form).textContent = text;
  }

  function clearMarks(form) {
    for (const mark of form.querySelectorAll(".rcnb-mark")) {
      mark.textContent = "";
      delete mark.dataset.kind;
    }
    tell(form, "");
  }

  // The library's result, or undefined when the page has said why there is none.
  async function ask(form, name, more) {
    const words = verdictOf(form).dataset, { paper, inputs, lang, units } = problemOf(form);
    if (!self.rcnbRuntime) return tell(form, words.absent);
    tell(form, words.waiting);
    try {
      return await rcnbRuntime.call(`rcnb.exercises.form.${name}`, { paper, inputs, lang, units, ...more });
    } catch (error) {
      return tell(form, `${words.failed} ${error.message}`);
    }
  }

  async function check(form) {
    const answers = answersOf(form), found = await ask(form, "check", { answers });
    if (!found) return;
    if (JSON.stringify(answers) !== JSON.stringify(answersOf(form))) return check(form); // typed in the meantime
    form.querySelectorAll(".rcnb-mark").forEach((mark, index) => {
      mark.dataset.kind = found.marks[index].kind;
      mark.textContent = found.marks[index].kind === "blank" ? "" : found.marks[index].words;
    });
    verdictOf(form).innerHTML = found.verdict;
    verdictOf(form).classList.add(found.passed ? "rcnb-passed" : "rcnb-not-passed");
    verdictOf(form).scrollIntoView({ block: "nearest" });
  }

  async function toggleSolution(form) {
    const worked = form.querySelector(".rcnb-worked");
    if (worked.innerHTML) return worked.replaceChildren();
    const solution = await ask(form, "solution");
    if (!solution) return;
    tell(form, "");
    worked.innerHTML = solution;
  }

  function handIn(form) {
    const { file, inputs, units } = problemOf(form), words = verdictOf(form).dataset;
    const text = JSON.stringify({ ...file.heading, inputs, units, answers: answersOf(form) }, null, 1);
    const href = URL.createObjectURL(new Blob([`${text}\n`], { type: "application/json" }));
    Object.assign(document.createElement("a"), { href, download: file.name }).click();
    const blank = fieldsOf(form).filter((field) => !field.value.trim()).map((field) => field.name);
    tell(form, `${words.saved} ${file.name}${blank.length ? `\n${words.blank} ${blank.join(", ")}` : ""}`);
  }

  // A handout keeps what was typed, for the next time that it is opened in this browser.
  function storeKey(form) {
    const { file, inputs, units } = problemOf(form);
    return file && `rcnb-answers-1 ${JSON.stringify([file.heading.student, inputs, units])}`;
  }

  function remember(form) {
    try {
      if (storeKey(form)) localStorage.setItem(storeKey(form), JSON.stringify(answersOf(form)));
    } catch {} // a browser may refuse a page any storage
  }

  function recall(form) {
    try {
      const answers = JSON.parse(localStorage.getItem(storeKey(form))) ?? {};
      for (const field of fieldsOf(form)) field.value = answers[field.name] ?? "";
    } catch {}
  }

  function on(type, selector, act) {
    document.addEventListener(type, (event) => {
      const form = event.target.closest?.(selector)?.closest(".rcnb-problem");
      if (form) act(form, event);
    });
  }

  on("submit", ".rcnb-problem", (form, event) => {
    event.preventDefault();
    if (problemOf(form).paper) check(form);
  });
  on("click", ".rcnb-hand-in", handIn);
  on("click", ".rcnb-show-solution", toggleSolution);
  on("input", ".rcnb-entry", (form) => {
    clearMarks(form);
    remember(form);
  });
  on("focusin", ".rcnb-entry", () => self.rcnbRuntime?.start().catch(() => {})); // a check tells of a failure

  document.addEventListener("DOMContentLoaded", () => {
    for (const form of document.querySelectorAll(".rcnb-problem")) {
      if (storeKey(form)) recall(form);
      if (problemOf(form).paper && !self.rcnbRuntime) {
        for (const button of form.querySelectorAll(".rcnb-check, .rcnb-show-solution")) button.hidden = true;
        tell(form, verdictOf(form).dataset.absent);
      }
    }
  });
})();
