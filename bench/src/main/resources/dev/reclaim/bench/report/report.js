// Draws the charts of each panel from its results. Names reach the document only as text nodes.
'use strict';

// Okabe and Ito's palette for our reclaimers, and Paul Tol's muted one for any others. Each also
// has a symbol, so that colour is never the only difference.
const STYLES = new Map([
  ['none', {color: '#999999', symbol: 'emptyCircle'}],
  ['gc', {color: '#000000', symbol: 'emptyRect'}],
  ['epoch', {color: '#D55E00', symbol: 'circle'}],
  ['hazard', {color: '#0072B2', symbol: 'rect'}],
  ['hazard-fenced', {color: '#56B4E9', symbol: 'emptyDiamond'}],
  ['pass-the-buck', {color: '#CC79A7', symbol: 'diamond'}],
  ['anchor', {color: '#009E73', symbol: 'triangle'}],
  ['eras', {color: '#E69F00', symbol: 'emptyTriangle'}],
]);
const SPARE_COLORS = ['#332288', '#882255', '#999933', '#117733', '#DDCC77', '#AA4499'];
const DASHES = ['solid', [8, 4], [2, 3], [10, 3, 2, 3], [16, 4]];
const THROUGHPUT = 'throughput (million operations/s)';
const GARBAGE = 'unreclaimed nodes (log scale)';

const compact = new Intl.NumberFormat('en', {notation: 'compact', maximumSignificantDigits: 3});
const plain = new Intl.NumberFormat('en', {maximumSignificantDigits: 3});
const distinct = values => [...new Set(values)];
const greatest = values => values.reduce((a, b) => Math.max(a, b ?? 0), 0);
const millions = value => value / 1e6;
const slowest = result => millions(result.spread?.min ?? result.opsPerSecond);
const fastest = result => millions(result.spread?.max ?? result.opsPerSecond);
const threadsOf = result => `${result.threads} thread${result.threads === 1 ? '' : 's'}`;

function styleOf({reclaimer}) {
  if (!STYLES.has(reclaimer)) {
    STYLES.set(reclaimer, {color: SPARE_COLORS[STYLES.size % SPARE_COLORS.length], symbol: 'pin'});
  }
  return STYLES.get(reclaimer);
}

/** Returns a function that names a result by no more than tells it from the others. */
function namer(results) {
  const offHeap = distinct(results.filter(r => r.reclaimer !== 'gc').map(r => r.structure));
  return r => {
    if (r.reclaimer === 'gc') return r.structure;
    return offHeap.length > 1 ? `${r.structure}, ${r.scheme}` : r.scheme;
  };
}

/** Splits results into series by name. Those of one reclaimer share a colour and differ in dash. */
function group(results, nameOf) {
  const seen = [];
  return distinct(results.map(nameOf)).map(name => {
    const members = results.filter(r => nameOf(r) === name);
    const {color, symbol} = styleOf(members[0]);
    const nth = seen.filter(reclaimer => reclaimer === members[0].reclaimer).length;
    seen.push(members[0].reclaimer);
    const lineStyle = {width: 2, type: DASHES[nth % DASHES.length]};
    return {members, nth, look: {name, color, symbol, symbolSize: 10, lineStyle}};
  });
}

function axis(name, nameGap, options) {
  const nameTextStyle = {color: '#333'};
  return {name, nameGap, nameLocation: 'middle', nameTextStyle, type: 'value', ...options};
}

/** An axis from zero to a round number, which is the same in panels that stand side by side. */
function throughputAxis(most) {
  const top = 1.02 * most || 1;
  const power = 10 ** Math.floor(Math.log10(top));
  const interval = [0.2, 0.5, 1, 2].map(step => step * power).find(step => top / step <= 7);
  const max = Math.ceil(top / interval) * interval;
  return axis(THROUGHPUT, 48, {min: 0, max, interval, axisLabel: {formatter: plain.format}});
}

function garbageAxis(name, gap, least, most) {
  const min = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  const max = 10 ** Math.ceil(Math.log10(Math.max(min, most) * 1.2));
  return axis(name, gap, {type: 'log', min, max, axisLabel: {formatter: compact.format}});
}

/** Draws a bar from the slowest fork to the fastest. Each datum is [x, low, high, offset]. */
function whiskers(name, color, data) {
  const renderItem = (params, api) => {
    const [centre, low] = api.coord([api.value(0), api.value(1)]);
    const high = api.coord([api.value(0), api.value(2)])[1];
    const x = centre + api.value(3) * api.size([1, 0])[0];
    const points = [[x - 3, low], [x + 3, low], [x, low], [x, high], [x - 3, high], [x + 3, high]];
    return {type: 'polyline', shape: {points}, style: {stroke: color, fill: 'none', lineWidth: 1.5}};
  };
  const spread = data.filter(([, low, high]) => low < high);
  return {type: 'custom', name, renderItem, data: spread, encode: {x: 0, y: [1, 2]}, silent: true, z: 5};
}

/** Bars for each reclaimer, in a cluster for each structure and thread count. */
function bars(results, valueOf, yAxis, withSpread) {
  const clusterOf = r => `${r.structure}\n${threadsOf(r)}`;
  const clusters = distinct(results.map(clusterOf));
  const widest = greatest(clusters.map(c => results.filter(r => clusterOf(r) === c).length));
  const width = 0.84 / Math.max(widest, 3);
  const offsetOf = result => {
    const cluster = results.filter(r => clusterOf(r) === clusterOf(result));
    return (cluster.indexOf(result) - (cluster.length - 1) / 2) * width;
  };
  const series = group(results, r => r.scheme).flatMap(({members, nth, look: {name, color}}) => {
    const at = r => clusters.indexOf(clusterOf(r));
    // A custom series, because ECharts' own bars keep a gap for each reclaimer that a cluster lacks.
    const renderItem = (params, api) => {
      const band = api.size([1, 0])[0];
      const [centre, top] = api.coord([api.value(0), api.value(1)]);
      const x = centre + (api.value(2) - width / 2) * band;
      const shape = {x, y: top, width: width * band - 1, height: api.coord([0, 0])[1] - top};
      return {type: 'rect', shape, style: {fill: color, opacity}};
    };
    const opacity = 1 / (1 + nth / 2);
    const data = members.map(r => [at(r), valueOf(r), offsetOf(r)]);
    const bar = {type: 'custom', name, itemStyle: {color, opacity}, renderItem, data, encode: {x: 0, y: 1}};
    const spread = members.map(r => [at(r), slowest(r), fastest(r), offsetOf(r)]);
    return withSpread ? [bar, whiskers(name, color === '#000000' ? '#888' : '#222', spread)] : [bar];
  });
  const axisLabel = {interval: 0, lineHeight: 15, rotate: clusters.length > 6 ? 30 : 0};
  const xAxis = axis('structure and threads', clusters.length > 6 ? 80 : 48, {type: 'category', data: clusters, axisLabel});
  return {xAxis, yAxis, series};
}

function byThreads(results, yAxis) {
  const counts = distinct(results.map(r => r.threads)).sort((a, b) => a - b);
  const series = group(results, namer(results)).flatMap(({members, look}) => {
    const at = r => counts.indexOf(r.threads);
    const data = members.map(r => [at(r), millions(r.opsPerSecond)]).sort((a, b) => a[0] - b[0]);
    const spread = members.map(r => [at(r), slowest(r), fastest(r), 0]);
    return [{type: 'line', ...look, data}, whiskers(look.name, look.color, spread)];
  });
  return {xAxis: axis('threads', 28, {type: 'category', data: counts}), yAxis, series};
}

function againstGarbage(results, all, yAxis) {
  const peaks = all.filter(r => r.peakUnreclaimed !== null).map(r => r.peakUnreclaimed);
  const several = distinct(results.map(r => r.threads)).length > 1;
  const series = group(results, namer(results)).map(({members, nth, look}) => ({
    type: 'scatter',
    ...look,
    symbolSize: 12 + 4 * nth,
    label: {show: several, position: 'right', formatter: point => `${point.value[2]}`},
    data: members.map(r => [Math.max(1, r.peakUnreclaimed), millions(r.opsPerSecond), r.threads]),
  }));
  const xAxis = garbageAxis(`peak ${GARBAGE}`, 28, Math.min(...peaks), greatest(peaks));
  return {xAxis, yAxis, series};
}

/** Returns the results that have a baseline, each with its extra time per operation in percent. */
function overheads(results) {
  return results
    .filter((r, index) => r.baseline !== index && r.opsPerSecond > 0)
    .map(r => {
      const {scheme, opsPerSecond} = results[r.baseline];
      return {...r, against: scheme, overhead: 100 * (opsPerSecond / r.opsPerSecond - 1)};
    });
}

function* comparisonCharts(results, panels) {
  const all = panels.flat();
  const yAxis = throughputAxis(greatest(all.map(fastest)));
  const spread = 'Whiskers run from the slowest fork to the fastest.';
  yield ['Throughput by reclaimer', spread, bars(results, r => millions(r.opsPerSecond), yAxis, true)];
  if (distinct(all.map(r => r.threads)).length > 1) {
    yield ['Throughput by thread count', spread, byThreads(results, yAxis)];
  }

  const costs = overheads(results);
  if (costs.length > 0) {
    const percents = panels.flatMap(overheads).map(r => r.overhead);
    const min = Math.floor(Math.min(0, ...percents) / 10) * 10;
    const max = Math.ceil(Math.max(1, ...percents) / 10) * 10;
    const extra = axis('extra time per operation (%)', 48, {min, max});
    const title = `Overhead against ${distinct(costs.map(r => r.against)).join(', ')}`;
    yield [title, 'Lower is better.', bars(costs, r => r.overhead, extra, false)];
  }
  const offHeap = results.filter(r => r.peakUnreclaimed !== null);
  if (offHeap.length > 0) {
    const note = 'Up and to the left is better. A number beside a point is its thread count.';
    yield ['Throughput against peak garbage', note, againstGarbage(offHeap, all, yAxis)];
  }
}

function timeline(results, all, valueOf, yAxis, boundOf) {
  const dashed = {type: 'dashed', width: 1.5};
  // A line has a symbol on a few of its samples only, and not on the same ones as its neighbour.
  const points = (r, symbol) => r.timeline.map((sample, index) => ({
    value: [sample.seconds, valueOf(sample)],
    symbol: index % 40 === (5 + 6 * results.indexOf(r)) % 40 ? symbol : 'none',
  }));
  const series = group(results, namer(results)).flatMap(({members, look}) => members.map(r => ({
    type: 'line',
    ...look,
    data: points(r, look.symbol),
    markLine: {
      silent: true,
      symbol: 'none',
      lineStyle: dashed,
      label: {show: false},
      data: boundOf(r) === null ? [] : [{yAxis: Math.max(1, boundOf(r))}],
    },
  })));
  if (results.some(r => boundOf(r) !== null)) {
    const key = {name: 'bound', color: '#555', lineStyle: dashed, itemStyle: {opacity: 0}};
    series.push({type: 'line', ...key, data: []}); // For the legend only.
  }
  // A series of its own, so that the shading stays when the legend hides a reclaimer.
  const markArea = {
    silent: true,
    itemStyle: {color: 'rgba(0, 0, 0, 0.08)'},
    label: {position: 'insideBottom', color: '#555'},
    data: results[0].stalls.map(({start, end}) => [{name: 'stall', xAxis: start}, {xAxis: end}]),
  };
  const max = Math.ceil(10 * greatest(all.map(r => r.timeline.at(-1)?.seconds)) - 0.5) / 10;
  const xAxis = axis('time (s)', 28, {min: 0, max: max || 0.1, splitLine: {show: false}});
  return {xAxis, yAxis, series: [...series, {type: 'line', data: [], markArea}]};
}

function* stallCharts(results, panels) {
  const all = panels.flat();
  const samples = all.flatMap(r => r.timeline);
  const timed = results.filter(r => r.timeline.length > 0);
  const offHeap = timed.filter(r => r.peakUnreclaimed !== null);
  if (offHeap.length > 0) {
    const most = greatest([...samples.map(s => s.unreclaimed), ...all.map(r => r.bound)]);
    const least = samples.reduce((low, s) => Math.min(low, s.unreclaimed ?? low), most);
    const yAxis = garbageAxis(GARBAGE, 48, least, most);
    const note = 'One thread is parked in the shaded time. A level dashed line is the bound that a scheme promises.';
    const garbage = sample => Math.max(1, sample.unreclaimed);
    yield ['Garbage through a stall', note, timeline(offHeap, all, garbage, yAxis, r => r.bound)];
  }
  if (timed.length > 0) {
    const yAxis = throughputAxis(millions(greatest(samples.map(s => s.opsPerSecond))));
    const option = timeline(timed, all, sample => millions(sample.opsPerSecond), yAxis, () => null);
    yield ['Throughput through a stall', 'Of the threads that are not parked.', option];
  }
}

function draw(parent, [title, note, option]) {
  const add = (to, tag, textContent = '') =>
    to.appendChild(Object.assign(document.createElement(tag), {textContent}));
  const figure = add(parent, 'figure');
  add(add(figure, 'figcaption', title), 'small', note);
  const box = add(figure, 'div');
  const chart = echarts.init(box, null, {renderer: 'svg'});
  const names = distinct(option.series.map(series => series.name)).filter(Boolean);
  const formatter = point => `${point.seriesName}: ${plain.format(point.value[1])}`;
  chart.setOption({
    animation: false,
    legend: {data: names, top: 6, itemWidth: 22},
    tooltip: {renderMode: 'richText', formatter},
    grid: {left: 70, right: 24, bottom: option.xAxis.nameGap + 20},
    ...option,
  });
  // The legend wraps, so the room that it needs depends on the width.
  const legendWidth = names.reduce((sum, name) => sum + 38 + 6.5 * name.length, 0);
  new ResizeObserver(() => {
    if (box.clientWidth === 0) return; // Another chart is shown alone.
    chart.resize();
    chart.setOption({grid: {top: 18 + 24 * Math.ceil(legendWidth / box.clientWidth)}});
  }).observe(box);
}

for (const section of document.querySelectorAll('section')) {
  const parents = [...section.querySelectorAll('.charts')];
  const panels = parents.map(parent => JSON.parse(parent.dataset.results));
  panels.forEach((results, index) => {
    const charts = 'opsPerSecondDuringStall' in results[0] ? stallCharts : comparisonCharts;
    for (const chart of charts(results, panels)) draw(parents[index], chart);
  });
}

const alone = document.querySelectorAll('figure')[location.hash.match(/^#figure-(\d+)$/)?.[1] - 1];
if (alone) {
  document.body.replaceChildren(alone);
  document.body.className = 'alone';
}
