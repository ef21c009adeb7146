// To centre a numbered equation MathJax pads its left by the number's width, which a phone cannot spare.
if (window.MathJax && matchMedia("(max-width: 600px)").matches) {
  window.MathJax.chtml = { displayAlign: "left" };
}
