// Aids to reading: links that land on their target, signs of scrolling, a figure's buttons, and the
// reader's place in the sidebar.
(() => {
  // Open the folds around the address's target, or the fold that it is, and bring it to the top.
  function land() {
    const target = document.getElementById(location.hash.slice(1));
    if (!target) return;
    for (let e = target; (e = e.parentElement.closest("details")); ) e.open = true;
    const own = target.matches("details") ? [target] : target.querySelectorAll(":scope > details.hide, :scope.cell-pair details.hide");
    for (const fold of own) fold.open = true;
    target.scrollIntoView({ behavior: "instant" });
  }

  function markScrolling(box) {
    const hidden = box.scrollWidth - box.clientWidth;
    box.classList.toggle("scrolls", hidden > 2);
    box.classList.toggle("more-left", box.scrollLeft > 2);
    box.classList.toggle("more-right", hidden - box.scrollLeft > 2);
    if (hidden > 0) box.tabIndex = 0; // or a keyboard could not scroll it
    else box.removeAttribute("tabindex");
  }

  function watchScrolling() {
    const boxes = document.querySelectorAll("article :is(div.math, .pst-scrollable-table-container, pre)");
    // The sign changes a box's height, which must not happen while sizes are being reported.
    const sizes = new ResizeObserver((changes) =>
      requestAnimationFrame(() => changes.forEach((change) => markScrolling(change.target))),
    );
    for (const box of boxes) {
      markScrolling(box);
      sizes.observe(box);
      box.addEventListener("scroll", () => markScrolling(box), { passive: true });
    }
  }

  function enlarge(picture) {
    const dialog = document.createElement("dialog");
    dialog.className = "enlarged";
    dialog.setAttribute("aria-label", "The figure, enlarged");
    dialog.innerHTML = '<div tabindex="0"></div><button type="button" autofocus>Close</button>';
    dialog.style.setProperty("--shape", picture.width / picture.height);
    dialog.firstChild.append(picture.cloneNode());
    dialog.addEventListener("click", () => dialog.close());
    dialog.addEventListener("close", () => dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
  }

  function offerEnlarging() {
    for (const picture of document.querySelectorAll(".picture img")) {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Enlarge" });
      picture.closest(".picture").querySelector("p").prepend(button, " ");
      for (const control of [picture, button]) control.addEventListener("click", () => enlarge(picture));
    }
  }

  function offerCode() {
    for (const cell of document.querySelectorAll(".book-figure:has(.picture) + :is(.cell.tag_hide-input, .cell-pair)")) {
      // What computes for the figure comes first, and opens together with what draws it.
      const cells = cell.matches(".cell-pair") ? [...cell.children] : [cell];
      const folds = cells.map((each) => each.querySelector("details"));
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Code", ariaExpanded: false });
      const show = (open) => folds.forEach((fold) => (button.ariaExpanded = fold.open = open));
      button.addEventListener("click", () => show(!folds[0].open));
      for (const fold of folds) fold.addEventListener("toggle", () => show(fold.open));
      cell.previousElementSibling.querySelector(".picture p").append(" ", button);
      for (const each of cells) each.classList.add("linked");
    }
  }

  // On a phone the theme moves the sidebar into a dialog, where it has a size only once it is open.
  function showPlace() {
    const centre = ([{ target, contentRect }]) => {
      const here = target.querySelector("a.current")?.getBoundingClientRect();
      const box = target.getBoundingClientRect();
      if (!here || !contentRect.height || (here.top > box.top && here.bottom < box.bottom - 60)) return;
      target.scrollTo({ top: target.scrollTop + here.top - box.top - box.height / 2, behavior: "instant" });
    };
    for (const sidebar of document.querySelectorAll("#pst-primary-sidebar, #pst-primary-sidebar-modal")) {
      new ResizeObserver(centre).observe(sidebar);
    }
  }

  // Typesetting moves everything, so we land again, unless the reader has moved on or come back.
  let settled = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
  for (const kind of ["wheel", "touchmove", "keydown", "pointerdown"]) {
    addEventListener(kind, () => (settled = true), { once: true, passive: true });
  }
  addEventListener("hashchange", land);
  addEventListener("DOMContentLoaded", async () => {
    offerEnlarging();
    offerCode();
    showPlace();
    if (!settled) land();
    await window.MathJax?.startup?.promise;
    document.body.getBoundingClientRect(); // a layout, so that the formulas' fonts are asked for
    await document.fonts.ready;
    watchScrolling();
    if (!settled) land();
    document.documentElement.classList.add("laid-out");
  });
})();
