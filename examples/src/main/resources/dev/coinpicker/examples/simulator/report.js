"use strict";
const AUTO = getComputedStyle(document.documentElement).getPropertyValue("--auto").trim();
const OTHERS = ["#0072b2", "#009e73", "#7b5aa6", "#566070"];
const colourOf = (run, i = 0) => (run.algorithm === "auto" ? AUTO : OTHERS[i]);
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }).format;
const labels = (_, ticks) => ticks.map((tick) => (tick === null ? "" : compact(tick)));
const peak = (run) => Math.max(...run.poolSizes);

/** One small chart per algorithm, because twenty lines on one chart cannot be told apart. */
function multiples(figure, runs, points, [xTitle, yTitle], { x = {}, y = {}, xAxis = {}, bars = false }) {
  figure.hidden = runs.length === 0;
  const room = figure.closest("section").clientWidth;
  const width = Math.floor(room / Math.max(2, Math.floor(room / 236)));
  for (const run of runs) {
    const colour = colourOf(run);
    const style = bars
      ? { paths: uPlot.paths.bars({ size: [0.9] }), fill: colour, width: 0 }
      : { stroke: colour, fill: colour + "22" };
    const axis = { values: labels, font: "11px sans-serif", grid: { width: 1 }, ticks: { size: 3 }, gap: 2, labelFont: "11px sans-serif", labelSize: 14 };
    new uPlot({
      title: run.algorithm, width, height: 136, legend: { show: false }, cursor: { show: false },
      scales: { x: { time: false, ...x }, y: { range: (_, min, max) => [0, Math.max(1, max)], ...y } },
      axes: [{ ...axis, label: xTitle, size: 20, ...xAxis }, { ...axis, label: yTitle, size: 34, space: 22 }],
      series: [{}, { ...style, points: { show: false } }],
    }, points(run), figure.querySelector(".charts"));
  }
}

/** The series come in the order of the ranking, so the first is the answer. */
function savingChart(figure, { savings, rows }) {
  const [best] = savings;
  const line = (run, i) => ({ label: run.algorithm, stroke: colourOf(run, i), width: i === 0 ? 3 : 1.5, points: { show: rows.length === 1 } });
  const edge = { class: "edge", stroke: "transparent", points: { show: false } };
  new uPlot({
    width: figure.clientWidth, height: 300, scales: { x: { time: false } }, legend: { live: false }, cursor: { show: false },
    axes: [{ values: labels, label: "Row of the workload" }, { values: labels, size: 54, label: "Saving (sat)" }],
    series: [{}, ...savings.map(line), edge, edge],
    bands: [{ series: [savings.length + 1, savings.length + 2], fill: colourOf(best) + "22" }],
  }, [rows, ...savings.map((run) => run.mean), best.high, best.low], figure.querySelector(".charts"));
}

function draw(section, workload) {
  const { runs, rows } = workload;
  const figure = (name) => section.querySelector("." + name);
  section.querySelectorAll(".charts").forEach((charts) => charts.replaceChildren());
  if (!workload.feeFree) savingChart(figure("cost"), workload);

  const median = runs.map(peak).sort((a, b) => a - b)[(runs.length - 1) >> 1];
  const isApart = (run) => run.algorithm === "highest-value-first" || peak(run) > 5 * median;
  for (const [name, group] of [["pool", runs.filter((run) => !isApart(run))], ["apart", runs.filter(isApart)]]) {
    multiples(figure(name), group, (run) => [rows, run.poolSizes], ["Row", "Coins"], { y: { range: [0, Math.max(1, ...group.map(peak))] } });
  }

  // The x axis counts powers of ten.
  const decade = (bin) => ((bin + 0.5) / 4) * Math.log10(2);
  const used = runs.flatMap((run) => run.valueBins.flatMap((count, bin) => (count > 0 ? [decade(bin)] : [])));
  multiples(figure("values"), used.length ? runs : [], (run) => [run.valueBins.map((_, bin) => decade(bin)), run.valueBins], [workload.feeFree ? "Value (tokens)" : "Value (sat)", "Coins"], {
    bars: true, x: { range: [Math.floor(Math.min(...used)), Math.ceil(Math.max(...used))] },
    xAxis: { incrs: [1, 2, 4], space: 30, values: (_, ticks) => ticks.map((power) => compact(10 ** power)) },
  });

  const most = Math.max(10, ...runs.flatMap((run) => run.inputCounts));
  multiples(figure("inputs"), runs, (run) => [run.inputCounts.map((_, i) => i), run.inputCounts.map((count) => count || null)], ["Inputs", "Transactions"], {
    bars: true, x: { range: [0, 41] }, y: { distr: 3, range: [0.1, 10 ** Math.ceil(Math.log10(most))] }, xAxis: { space: 30 },
  });
}

const workloads = JSON.parse(document.getElementById("data").textContent);
let drawnAt = 0;
function drawAll() {
  if (drawnAt === document.body.clientWidth) return;
  drawnAt = document.body.clientWidth;
  document.querySelectorAll("section").forEach((section, i) => draw(section, workloads[i]));
}
// On a phone, the next workload's ranking would be dozens of screens down.
if (matchMedia("(max-width: 1000px)").matches) document.querySelectorAll("details").forEach((details) => (details.open = false));
drawAll();
addEventListener("resize", drawAll);
