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
    tell(form, `${words.saved} ${file.name}`);
    list(form, words.blank, fieldsOf(form).filter((field) => !field.value.trim()));
    list(form, words.toCheck, fieldsOf(form).filter(isUnsure));
    warnOfUnsure(form);
  }

  // Adds a line to the verdict, with the symbol of each field.
  function list(form, opening, fields) {
    const questions = new Set(fields.map((field) => field.closest(".rcnb-question")));
    [...questions].forEach((question, index) => {
      const symbol = question.querySelector(".step p > :first-child").cloneNode(true);
      verdictOf(form).append(index ? ", " : `\n${opening} `, symbol);
    });
  }

  // The pattern is the library's. It reads all that matches, and some that does not.
  function isUnsure(field) {
    const text = field.value.normalize("NFKC").trim();
    return Boolean(text && field.dataset.sure) && !new RegExp(`^(?:${field.dataset.sure})$`).test(text);
  }

  function warnOfUnsure(form, beingTyped) {
    for (const field of fieldsOf(form).filter((one) => one !== beingTyped && isUnsure(one))) {
      const mark = field.closest(".rcnb-entry").querySelector(".rcnb-mark");
      if (!mark.dataset.kind) mark.textContent = verdictOf(form).dataset.unsure;
    }
  }

  const keptOf = new WeakMap(), undoOf = new WeakMap();

  // A graded handout has no paper, so it shares nothing with a practice sheet that has the same numbers.
  function keep(form) {
    const { file, paper, inputs, units } = problemOf(form), fields = fieldsOf(form);
    const key = ["answers", file?.heading.student, Boolean(paper), inputs, units, fields.map((field) => field.name)];
    const kept = rcnbKeep.fields(key, fields, () => clearMarks(form));
    keptOf.set(form, kept);
    if (!file || !kept.isNew()) return;
    try {
      const before = localStorage.getItem(`rcnb-answers-1 ${JSON.stringify([file.heading.student, inputs, units])}`);
      if (before) kept.write(fields.map((field) => JSON.parse(before)[field.name] ?? "")); // as 0.1.0 kept them
    } catch {} // a browser may refuse a page any storage
  }

  function start(form) {
    if (keptOf.has(form)) return;
    keep(form);
    if (problemOf(form).paper && !self.rcnbRuntime) {
      for (const button of form.querySelectorAll(".rcnb-check, .rcnb-show-solution")) button.hidden = true;
      tell(form, verdictOf(form).dataset.absent);
    }
  }

  function clear(form) {
    if (!fieldsOf(form).some((field) => field.value)) return; // a second click must not lose the way back
    undoOf.set(form, keptOf.get(form).discard());
    form.querySelector(".rcnb-undo-clear").hidden = false;
  }

  function undoClear(form) {
    undoOf.get(form)();
    form.querySelector(".rcnb-undo-clear").hidden = true;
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
  on("click", ".rcnb-clear", clear);
  on("click", ".rcnb-undo-clear", undoClear);
  // A warning on leaving a field would move the buttons from under the click that left it.
  on("input", ".rcnb-entry", (form, event) => {
    clearMarks(form);
    if (problemOf(form).file) warnOfUnsure(form, event.target);
  });
  on("rcnb-problem", ".rcnb-problem", start); // a form that came after the page
  on("focusin", ".rcnb-entry", () => self.rcnbRuntime?.start().catch(() => {})); // a check tells of a failure

  document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".rcnb-problem").forEach(start));
})();
