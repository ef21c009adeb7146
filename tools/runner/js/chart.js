// Draw the reader's curves over the published ones. It loads when a figure is first redrawn.
import { scaleLinear, scaleLog } from "d3-scale";
import * as shape from "d3-shape";
import { drawn, element } from "./dom.js";

/** @import {Curve, Panel} from "./types.js" */

const MARGIN = { left: 58, right: 14, top: 26, bottom: 44 };
const MOST_MARKERS = 16;
const GREY = { stroke: "#b4b4b4", "stroke-width": 3.5, fill: "none", "stroke-linejoin": "round" };

/** @type {Record<string, string>} Matplotlib's names for lines and markers. */
const DASHES = { "--": "7 4", ":": "2 3", "-.": "8 3 2 3" };
/** @type {Record<string, [shape.SymbolType, number]>} A shape, and the angle to turn it by. */
const MARKERS = {
  s: [shape.symbolSquare, 0],
  D: [shape.symbolSquare, 45],
  d: [shape.symbolDiamond, 0],
  "^": [shape.symbolTriangle, 0],
  ">": [shape.symbolTriangle, 90],
  v: [shape.symbolTriangle, 180],
  "<": [shape.symbolTriangle, 270],
  "+": [shape.symbolCross, 0],
  P: [shape.symbolCross, 0],
  x: [shape.symbolCross, 45],
  X: [shape.symbolCross, 45],
  "*": [shape.symbolStar, 0],
};

/** @param {Curve} curve */
const stroke = ({ color, linestyle }) => ({ stroke: color, "stroke-width": 2, fill: "none", "stroke-dasharray": DASHES[linestyle] ?? "none" });

/**
 * @param {Curve} curve
 * @param {number} x
 * @param {number} y
 */
function marker({ marker, color, markerfacecolor }, x, y) {
  const [type, angle] = MARKERS[marker] ?? [shape.symbolCircle, 0];
  const d = shape.symbol(type, marker === "." ? 14 : 42)() ?? "";
  return marker && drawn("path", { d, transform: `translate(${x} ${y}) rotate(${angle})`, stroke: color, fill: ["+", "x"].includes(marker) ? color : markerfacecolor || color });
}

/**
 * @param {Panel} panel
 * @param {number[][][]} published
 * @param {number} width
 * @param {number} height
 */
function plot(panel, published, width, height) {
  const curves = panel.curves.map((curve) => {
    const known = curve.points.filter(([x, y]) => x !== null && y !== null);
    return { curve, points: /** @type {number[][]} */ (known.map(([x, y, low, high]) => [x, y, low ?? y, high ?? y])) };
  });
  const all = [...published.flat(), ...curves.flatMap(({ points }) => points)];
  /** @param {number[]} values */
  const extent = (values) => [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
  const [bottom, right] = [height - MARGIN.bottom, width - MARGIN.right];
  const across = extent(all.map((point) => point[0]));
  const x = (panel.xscale === "log" && across[0] > 0 ? scaleLog() : scaleLinear()).domain(across).range([MARGIN.left + 10, right - 6]);
  const y = scaleLinear(extent([0, ...all.flatMap((point) => point.slice(1))]), [bottom, MARGIN.top]).nice(6);

  /** @param {number[][]} points */
  const line = (points) => shape.line()(points.map((point) => [x(point[0]), y(point[1])])) ?? "";
  /** @param {number[][]} points */
  const band = (points) => line([...points.map((p) => [p[0], p[2]]), ...points.map((p) => [p[0], p[3]]).reverse()]);
  /** @type {(words: string, attributes: Record<string, string | number>) => Element} */
  const text = (words, attributes) => drawn("text", { "text-anchor": "middle", ...attributes }, words);
  /** @param {number} value */
  const number = (value) => String(+value.toPrecision(6)).replace("-", "−");
  // The reader's own ticks may end before the published curves do.
  const covered = panel.xticks.length && Math.max(...panel.xticks) >= 0.8 * across[1];
  const xticks = covered ? panel.xticks : x.ticks(width < 450 ? 5 : 8);
  const ends = curves.map(({ curve, points }) => `${curve.label.replace(/^_/, "")} ends at ${points.at(-1)?.[1].toPrecision(3)}`);

  return drawn(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `Your run. ${panel.title} ${panel.ylabel} against ${panel.xlabel}: ${ends.join(", ")}.` },
    ...xticks.flatMap((at) => [drawn("path", { d: `M${x(at)} ${MARGIN.top}V${bottom}`, stroke: "#e8e8e8" }), text(number(at), { x: x(at), y: bottom + 17 })]),
    ...y.ticks(6).flatMap((at) => [
      drawn("path", { d: `M${MARGIN.left} ${y(at)}H${right}`, stroke: "#e8e8e8" }),
      text(number(at), { x: MARGIN.left - 6, y: y(at) + 4, "text-anchor": "end" }),
    ]),
    drawn("path", { d: `M${MARGIN.left} ${MARGIN.top}V${bottom}H${right}`, stroke: "#222", fill: "none" }),
    text(panel.title, { x: (MARGIN.left + right) / 2, y: 16 }),
    text(panel.xlabel, { x: (MARGIN.left + right) / 2, y: height - 7 }),
    text(panel.ylabel, { transform: `translate(13 ${(MARGIN.top + bottom) / 2}) rotate(-90)` }),
    ...published.map((points) => drawn("path", { class: "published", d: line(points), ...GREY })),
    ...curves.flatMap(({ curve, points }) => [
      drawn("path", { d: band(points), fill: curve.color, opacity: 0.18 }),
      drawn("path", { class: "yours", d: line(points), ...stroke(curve) }),
      ...points.filter((_, i) => i % Math.ceil(points.length / MOST_MARKERS) === 0).map((point) => marker(curve, x(point[0]), y(point[1]))),
    ]),
  );
}

/** @param {Panel} panel */
function legend(panel) {
  const curves = new Map(panel.curves.map((curve) => [curve.label, curve]));
  /** @type {(label: string, look: Record<string, string | number>, mark?: Element | "") => Element} */
  const entry = (label, look, mark) => element("li", {}, drawn("svg", { viewBox: "0 0 34 14", "aria-hidden": "true" }, drawn("path", { d: "M0 7H34", ...look }), mark), label);
  const named = [...curves].filter(([label]) => label && !label.startsWith("_"));
  return element("ul", {}, ...named.map(([label, curve]) => entry(label, stroke(curve), marker(curve, 17, 7))), entry("The book's run", GREY));
}

globalThis.hpcodeChart = (panels, published, width) => {
  // Matplotlib has names for colours, such as "r" and "C1", that a browser would not draw at all.
  for (const curve of panels.flatMap((panel) => panel.curves)) if (!CSS.supports("color", curve.color)) curve.color = "#6A3D9A";
  const height = Math.max(270, Math.round(width * (panels.length > 1 ? 0.42 : 0.58)));
  const gaps = panels.some((panel) => panel.curves.some((curve) => curve.points.some(([x, y]) => x === null || y === null)));
  return [
    ...panels.flatMap((panel, i) => [plot(panel, published[i] ?? [], width, height), legend(panel)]),
    ...(gaps ? [element("p", {}, "Some of your values are NaN or infinite, and are not drawn.")] : []),
  ];
};
