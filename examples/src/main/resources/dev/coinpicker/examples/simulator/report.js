"use strict";
const AUTO = getComputedStyle(document.documentElement).getPropertyValue("--auto").trim();
const OTHERS = ["#0072b2", "#009e73", "#7b5aa6", "#566070"];
const colourOf = (run, i = 0) => (run.algorithm === "auto" ? AUTO : OTHERS[i]);
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }).format;
const labels = (_, ticks) => ticks.map((tick) => (tick === null ? "" : compact(tick)));
const peak = (run) => Math.max(...run.poolSizes);

/** One small chart per algorithm, because twenty lines on one chart cannot be told apart. */
function multiples(figure, runs, points, [xTitle, yTitle], { x = {}, y = {}, xAxis = {}, bars = false, width = 236 }) {
  figure.hidden = runs.length === 0;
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

function costChart(figure, { runs, rows, feeFree }) {
  figure.hidden = feeFree;
  if (feeFree) return;
  const ranked = [...runs].sort((a, b) => a.costs.at(-1) - b.costs.at(-1));
  const baseline = runs.find((run) => run.algorithm === "bitcoinj-default");
  const others = ranked.filter((run) => run !== baseline);
  const shown = [...new Set([...others.slice(0, 3), ...others.filter((run) => run.algorithm === "auto")])];
  const relative = baseline && shown.length > 0;
  if (!relative && baseline) shown.push(baseline);
  figure.querySelector("p").textContent = "Fees so far plus the price of the coins held, in sat, for the cheapest algorithms"
    + (relative ? ", less the same for bitcoinj-default. Below zero is a saving." : ".");
  new uPlot({
    width: Math.min(1180, figure.clientWidth), height: 300, scales: { x: { time: false } },
    axes: [{ values: labels, label: "Row of the workload" }, { values: labels, size: 60, label: relative ? "Cost less bitcoinj's (sat)" : "Cost (sat)" }], legend: { live: false },
    series: [{}, ...shown.map((run, i) => ({ label: run.algorithm, stroke: colourOf(run, i), width: 2, points: { show: false } }))],
  }, [rows, ...shown.map((run) => run.costs.map((cost, i) => cost - (relative ? baseline.costs[i] : 0)))], figure.querySelector(".charts"));
}

function draw(section, workload) {
  const { runs, rows } = workload;
  const figure = (name) => section.querySelector("." + name);
  costChart(figure("cost"), workload);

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
  multiples(figure("inputs"), runs, (run) => [run.inputCounts.map((_, i) => i), run.inputCounts.map((count) => count || null)], ["Inputs", "Payments"], {
    bars: true, x: { range: [0, 41] }, y: { distr: 3, range: [0.1, 10 ** Math.ceil(Math.log10(most))] }, xAxis: { space: 30 },
  });
}

const workloads = JSON.parse(document.getElementById("data").textContent);
document.querySelectorAll("section").forEach((section, i) => draw(section, workloads[i]));
