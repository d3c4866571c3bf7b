// Draws the charts of each panel from its results. Names reach the document only as text nodes.
'use strict';

// Okabe and Ito's palette, and then Paul Tol's muted one. Each reclaimer also
// has a symbol, so that colour is never the only difference.
const STYLES = new Map([
  ['none', {color: '#999999', symbol: 'emptyCircle'}],
  ['immediate', {color: '#666666', symbol: 'emptyRoundRect'}],
  ['gc', {color: '#000000', symbol: 'emptyRect'}],
  ['epoch', {color: '#D55E00', symbol: 'circle'}],
  ['hazard', {color: '#0072B2', symbol: 'rect'}],
  ['hazard-fenced', {color: '#56B4E9', symbol: 'emptyDiamond'}],
  ['pass-the-buck', {color: '#CC79A7', symbol: 'diamond'}],
  ['anchor', {color: '#009E73', symbol: 'triangle'}],
  ['eras', {color: '#E69F00', symbol: 'emptyTriangle'}],
  ['epoch-hazard', {color: '#332288', symbol: 'roundRect'}],
  ['hyaline', {color: '#882255', symbol: 'arrow'}],
  ['ref-count', {color: '#999933', symbol: 'emptyCircle'}],
]);
const SPARE_COLORS = ['#117733', '#AA4499', '#DDCC77', '#44AA99', '#661100'];
const SYMBOLS = ['circle', 'triangle', 'rect', 'diamond', 'pin', 'arrow',
  'emptyCircle', 'emptyTriangle', 'emptyRect', 'emptyDiamond', 'emptyPin', 'emptyArrow'];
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

/**
 * Splits results into series by name. A reclaimer always has its colour. If the results have several
 * structures, the symbol tells those apart; otherwise it is the reclaimer's.
 */
function group(results, nameOf) {
  const structures = distinct(results.map(r => r.structure));
  const seen = [];
  return distinct(results.map(nameOf)).map(name => {
    const members = results.filter(r => nameOf(r) === name);
    const {reclaimer, structure} = members[0];
    const {color, symbol: own} = styleOf(members[0]);
    const symbol = structures.length > 1 ? SYMBOLS[structures.indexOf(structure) % SYMBOLS.length] : own;
    const nth = seen.filter(other => other.reclaimer === reclaimer).length;
    const twins = seen.filter(other => other.reclaimer === reclaimer && other.symbol === symbol).length;
    seen.push({reclaimer, symbol});
    const lineStyle = {width: 2, type: DASHES[nth % DASHES.length]};
    return {members, nth, twins, look: {name, color, symbol, symbolSize: 10, lineStyle}};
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
function bars(results, yAxis) {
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
    const data = members.map(r => [at(r), millions(r.opsPerSecond), offsetOf(r)]);
    const bar = {type: 'custom', name, itemStyle: {color, opacity}, renderItem, data, encode: {x: 0, y: 1}};
    const spread = members.map(r => [at(r), slowest(r), fastest(r), offsetOf(r)]);
    return [bar, whiskers(name, color === '#000000' ? '#888' : '#222', spread)];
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
  const series = group(results, namer(results)).map(({members, twins, look}) => ({
    type: 'scatter',
    ...look,
    symbolSize: 12 + 5 * twins,
    label: {show: several, position: 'right', formatter: point => `${point.value[2]}`},
    data: members.map(r => [Math.max(1, r.peakUnreclaimed), millions(r.opsPerSecond), r.threads]),
  }));
  const xAxis = garbageAxis(`peak ${GARBAGE}`, 28, Math.min(...peaks), greatest(peaks));
  return {xAxis, yAxis, series};
}

/** An axis with a row for each result, the first at the top. */
function rowsAxis(results) {
  const several = distinct(results.map(r => r.threads)).length > 1;
  const nameOf = namer(results);
  const data = results.map(r => nameOf(r) + (several ? `, ${threadsOf(r)}` : ''));
  return {type: 'category', data, inverse: true, axisLabel: {interval: 0}, axisLine: {onZero: false}};
}

/** A point and an interval for each result's ratio. A point is hollow if its interval includes 1. */
function ratios(results, ratioOf) {
  const isClose = ({low, high}) => low !== null && low <= 1 && 1 <= high;
  const data = results.map((r, row) => ({
    value: [ratioOf(r).ratio, row],
    symbol: isClose(ratioOf(r)) ? 'emptyCircle' : 'circle',
    itemStyle: {color: styleOf(r).color, opacity: 1},
  }));
  const renderItem = (params, api) => {
    const points = [0, 1].map(end => api.coord([api.value(end), api.value(2)]));
    return {type: 'polyline', shape: {points}, style: {stroke: '#555', fill: 'none', lineWidth: 1.5}};
  };
  const ends = results.map((r, row) => [ratioOf(r).low, ratioOf(r).high, row]).filter(([low]) => low !== null);
  const intervals = {type: 'custom', renderItem, data: ends, encode: {x: [0, 1], y: 2}, silent: true, clip: true};
  const markLine = {silent: true, symbol: 'none', label: {show: false}, lineStyle: {color: '#222'}, data: [{xAxis: 1}]};
  // A very wide interval runs off the chart, so that it does not squeeze the others.
  const points = [1, ...results.map(r => ratioOf(r).ratio)];
  const least = Math.max(Math.min(...points) / 1.5, Math.min(...points, ...ends.map(end => end[0])));
  const most = Math.min(Math.max(...points) * 1.5, Math.max(...points, ...ends.map(end => end[1])));
  const steps = most - least > 2 ? 1 : 10;
  const range = {min: Math.floor(least * steps - 0.1) / steps, max: Math.ceil(most * steps + 0.1) / steps};
  const xAxis = axis('ratio of throughput', 28, {...range, min: Math.max(0, range.min)});
  return {xAxis, yAxis: rowsAxis(results), series: [intervals, {type: 'scatter', symbolSize: 11, data, markLine, z: 5}]};
}

/** A row for each result, with a bar for each of the parts, given as [name, colour, valueOf]. */
function rows(results, xAxis, parts, stack) {
  const series = parts
    .filter(([, , valueOf]) => results.some(r => valueOf(r) !== null))
    .map(([name, color, valueOf]) => ({
      type: 'bar', name, color, stack, barMaxWidth: 24, barGap: 0,
      data: results.map((r, row) => [valueOf(r), row]),
    }));
  return {xAxis, yAxis: rowsAxis(results), series};
}

function* overheadChart(results) {
  const costs = results.filter(r => r.overheadNanos);
  const part = (r, name) => r.overheadNanos[name] === null ? null : Math.max(0, r.overheadNanos[name]);
  const parts = [
    ['protection', '#37474F', r => part(r, 'protection')],
    ['reclamation', '#A7B6BE', r => part(r, 'reclamation')],
    ['protection and reclamation', '#6F838C', r => part(r, 'protection') === null ? part(r, 'total') : null],
  ];
  const note = 'The baseline protects nothing and reuses nodes at once. A cost that measures below zero has no bar.';
  if (costs.length > 0) {
    yield ['Overhead against the baseline', note, rows(costs, axis('extra time per operation (ns)', 28), parts, 'cost')];
  }
}

function* comparisonCharts(results, panels) {
  const all = panels.flat();
  const yAxis = throughputAxis(greatest(all.map(fastest)));
  const spread = results.some(r => slowest(r) < fastest(r)) ? 'Whiskers run from the slowest fork to the fastest.' : '';
  yield ['Throughput by reclaimer', spread, bars(results, yAxis)];

  const against = results.flatMap(r => r.ratios).find(ratio => !['none', 'immediate'].includes(ratio.against))?.against;
  const ratioOf = r => r.ratios.find(ratio => ratio.against === against);
  const compared = results.filter(ratioOf);
  if (compared.length > 0) {
    const hasIntervals = compared.some(r => ratioOf(r).low !== null);
    const note = hasIntervals ? 'Lines are confidence intervals. A hollow point cannot be told apart from 1.' : '';
    yield [`Throughput against ${against}`, note, ratios(compared, ratioOf)];
  }
  const several = distinct(all.map(r => r.threads)).length > 1;
  if (several) {
    yield ['Throughput by thread count', spread, byThreads(results, yAxis)];
  }
  yield* overheadChart(results);
  const offHeap = results.filter(r => r.peakUnreclaimed !== null);
  if (offHeap.some(r => r.peakUnreclaimed > 0)) {
    const note = `Up and to the left is better.${several ? ' A number beside a point is its thread count.' : ''}`;
    yield ['Throughput against peak garbage', note, againstGarbage(offHeap, all, yAxis)];
  }
}

function timeline(results, all, valueOf, yAxis, boundOf) {
  const dashed = {type: 'dashed', width: 1, opacity: 0.7};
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
  const offHeap = results.filter(r => r.timeline.length > 0 && r.peakUnreclaimed !== null);
  if (offHeap.length > 0) {
    // Nodes of any length are better weighed than counted.
    const inBytes = offHeap.every(r => r.valueBytes !== null && r.peakUnreclaimedBytes !== null);
    const garbage = sample => inBytes ? sample.unreclaimedBytes : sample.unreclaimed;
    const boundOf = r => inBytes ? r.boundBytes : r.bound;
    const most = greatest([...samples.map(garbage), ...all.map(boundOf)]);
    const least = samples.reduce((low, s) => Math.min(low, garbage(s) ?? low), most);
    const yAxis = garbageAxis(inBytes ? 'unreclaimed bytes (log scale)' : GARBAGE, 48, least, most);
    const bounds = offHeap.some(r => boundOf(r) !== null) ? ' A level dashed line is the bound that a scheme promises.' : '';
    const option = timeline(offHeap, all, sample => Math.max(1, garbage(sample)), yAxis, boundOf);
    yield ['Garbage through a stall', `The stall is the shaded time.${bounds}`, option, 'wide'];
  }
  const rate = field => r => r[field] === null ? null : millions(r[field]);
  const phases = [
    ['before', '#CFD8DC', rate('opsPerSecond')],
    ['during the stall', '#263238', rate('opsPerSecondDuringStall')],
    ['after', '#90A4AE', rate('opsPerSecondAfterStall')],
  ];
  const xAxis = {...throughputAxis(greatest(phases.flatMap(([, , valueOf]) => all.map(valueOf)))), nameGap: 28};
  yield ['Throughput through a stall', 'Of the threads that are not stalled.', rows(results, xAxis, phases)];
}

function draw(parent, [title, note, option, className = '']) {
  const add = (to, tag, textContent = '') =>
    to.appendChild(Object.assign(document.createElement(tag), {textContent}));
  const figure = add(parent, 'figure');
  add(add(figure, 'figcaption', title), 'small', note);
  const box = add(figure, 'div');
  figure.className = className;
  const rowCount = option.yAxis.data?.length;
  if (rowCount) box.style.height = `${Math.max(14, 7 + 2 * rowCount)}rem`;
  const chart = echarts.init(box, null, {renderer: 'svg'});
  const names = distinct(option.series.map(series => series.name)).filter(Boolean);
  const formatter = point => rowCount
    ? `${option.yAxis.data[point.value[1]]}: ${plain.format(point.value[0])}`
    : `${point.seriesName}: ${plain.format(point.value[1])}`;
  chart.setOption({
    animation: false,
    legend: {data: names, top: 6, itemWidth: 22},
    tooltip: {renderMode: 'richText', formatter},
    grid: rowCount
      ? {left: 8, right: 24, bottom: 28, containLabel: true}
      : {left: 70, right: 24, bottom: option.xAxis.nameGap + 20},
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
