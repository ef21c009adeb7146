// Connects each explorer's sliders to the frames that were drawn when the book was built.
document.addEventListener("DOMContentLoaded", () => {
  for (const explorer of document.querySelectorAll(".explorer")) {
    const sliders = [...explorer.querySelectorAll("input[type=range]")];
    const picture = explorer.querySelector("img");
    const readouts = JSON.parse(explorer.dataset.readouts);
    const address = (frame) => `${explorer.dataset.frames}-${frame}.webp`;
    // Frames are numbered with the last slider running fastest.
    const current = () => sliders.reduce((n, s) => n * (Number(s.max) + 1) + s.valueAsNumber, 0);

    const update = () => {
      for (const slider of sliders) {
        const text = JSON.parse(slider.dataset.texts)[slider.valueAsNumber];
        slider.setAttribute("aria-valuetext", text);
        slider.nextElementSibling.textContent = text;
      }
      picture.src = address(current());
      explorer.querySelector(".readout").textContent = readouts[current()];
    };

    // A page loads one frame. The rest are fetched, nearest first, when a reader reaches for a slider.
    const fetched = [];
    const fetchAll = () => {
      if (fetched.length) return;
      const here = current();
      const frames = [...readouts.keys()].sort((a, b) => Math.abs(a - here) - Math.abs(b - here));
      for (const frame of frames) {
        fetched.push(Object.assign(new Image(), { fetchPriority: "low", src: address(frame) }));
      }
    };

    for (const slider of sliders) {
      slider.addEventListener("input", update);
      slider.addEventListener("focus", fetchAll);
      slider.addEventListener("pointerenter", fetchAll);
    }
    update();
  }
});
